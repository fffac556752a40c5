// glTF 2.0 and GLB: the container, and the files that it names, which are found under our rules.

import type { GLTF } from "@gltf-transform/core";
import { InputError } from "../../util/errors.js";
import { parseJson } from "../json.js";
import { isUrl } from "../paths.js";
import type { Model, Reading } from "../reading.js";
import { decodeText, readBytes, UnreadableFile } from "../source.js";
import { percentDecoded } from "../uri.js";
import { checkGltf } from "./checks.js";
import { decodeDraco, decodeMeshopt, meshoptOf } from "./compression.js";
import { type Document, entryOf } from "./document.js";
import { tellOfExtensions } from "./extensions.js";
import { asGltfError } from "./faults.js";
import { gltfMaterials } from "./materials.js";
import { modelFrom } from "./model.js";

const [JSON_CHUNK, BINARY_CHUNK] = [0x4e4f534a, 0x004e4942];
const NOTHING = new Uint8Array(0);

export async function readGlb(bytes: Uint8Array, file: string, reading: Reading): Promise<Model> {
  const view = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks = new Map<number, Uint8Array>();
  if (bytes.length < 20 || view.readUInt32LE(8) > bytes.length) throw new InputError("the file is cut short", { file });
  if (view.readUInt32LE(4) !== 2)
    throw new InputError(`this is GLB version ${view.readUInt32LE(4)}; only version 2 is read`, { file });
  for (let at = 12; at + 8 <= view.readUInt32LE(8); at += 8 + view.readUInt32LE(at)) {
    if (at + 8 + view.readUInt32LE(at) > bytes.length)
      throw new InputError("a chunk is longer than the file", { file });
    chunks.set(view.readUInt32LE(at + 4), bytes.subarray(at + 8, at + 8 + view.readUInt32LE(at)));
  }
  const { value } = await parseJson(decodeText(chunks.get(JSON_CHUNK) ?? NOTHING).replace(/\0+$/, ""), file);
  return readGltf(value, file, reading, chunks.get(BINARY_CHUNK));
}

export async function readGltf(
  value: unknown,
  file: string,
  reading: Reading,
  binary = NOTHING as Uint8Array,
): Promise<Model> {
  try {
    const json = value as GLTF.IGLTF;
    // Before a missing buffer can end the reading, so that outputs are kept from these in any case.
    const files = (json.images ?? []).map(({ uri }) => (uri === undefined ? undefined : readImage(uri, file, reading)));
    const buffers = (json.buffers ?? []).map(({ uri }) =>
      uri === undefined ? binary : readBuffer(uri, file, reading),
    );
    if (reading.options.isSurvey) return { objects: [] };
    if (json.asset.version === undefined) throw new Error('asset needs "version"');
    if (!String(json.asset.version).startsWith("2."))
      throw new InputError(`this is glTF ${JSON.stringify(json.asset.version).slice(0, 20)}; only version 2 is read`, {
        file,
      });
    tellOfExtensions(json, file, reading);
    checkGltf(json, buffers, file);
    const views: Uint8Array[] = [];
    for (const view of json.bufferViews ?? []) {
      const packing = meshoptOf(view);
      const { buffer, byteOffset = 0, byteLength } = packing ?? view;
      const bytes = (buffers[buffer] ?? NOTHING).subarray(byteOffset, byteOffset + byteLength);
      views.push(packing ? await decodeMeshopt(packing, bytes) : bytes);
    }
    // An image is kept for as long as its scene is, and must not keep the whole file with it.
    const images = (json.images ?? []).map(({ bufferView }, index) =>
      bufferView === undefined ? (files[index] ?? NOTHING) : new Uint8Array(entryOf(views, bufferView, "buffer view")),
    );
    const document: Document = { json, file, views, images, arrays: new Map() };
    const materials = gltfMaterials(document, reading);
    await decodeDraco(document);
    return modelFrom(document, await materials(), reading);
  } catch (error) {
    throw asGltfError(error, value, file);
  }
}

function readBuffer(uri: string, file: string, reading: Reading): Uint8Array {
  try {
    return readUri(uri, file, reading);
  } catch (error) {
    throw error instanceof UnreadableFile ? new InputError(error.asReference, { file }) : error;
  }
}

function readImage(uri: string, file: string, reading: Reading): Uint8Array | UnreadableFile {
  try {
    return readUri(uri, file, reading);
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    return error;
  }
}

function readUri(uri: string, file: string, reading: Reading): Uint8Array {
  if (uri.startsWith("data:")) return Buffer.from(uri.slice(uri.indexOf(",") + 1), "base64");
  return reading.open(reading.find(file, isUrl(uri) ? uri : percentDecoded(uri)), readBytes);
}
