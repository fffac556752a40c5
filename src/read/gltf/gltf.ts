// glTF 2.0 and GLB. @gltf-transform/core decodes the document; the files that it names are found here, under our rules.

import {
  type GLTF,
  type Camera as GltfCamera,
  type JSONDocument,
  Logger,
  type Node,
  WebIO,
} from "@gltf-transform/core";
import { type Affine, IDENTITY, inOrder, quaternionRotation, scaling, translation } from "../../math/affine.js";
import { add, length, normalize, scale, type Vec3 } from "../../math/vec3.js";
import type { Camera } from "../../options/camera.js";
import type { SceneObject } from "../../scene/scene.js";
import { InputError, messageOf } from "../../util/errors.js";
import { parseJson } from "../json.js";
import { isUrl } from "../paths.js";
import type { Model, Reading } from "../reading.js";
import { decodeText, readBytes, UnreadableFile } from "../source.js";
import { checkGltf } from "./checks.js";
import { gltfMaterials } from "./materials.js";
import { meshOf } from "./primitives.js";

const [JSON_CHUNK, BINARY_CHUNK] = [0x4e4f534a, 0x004e4942];
const BINARY_NAME = "@glb.bin";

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
  const { value } = await parseJson(decodeText(chunks.get(JSON_CHUNK) ?? new Uint8Array(0)).replace(/\0+$/, ""), file);
  return readGltf(value, file, reading, chunks.get(BINARY_CHUNK));
}

export async function readGltf(value: unknown, file: string, reading: Reading, binary?: Uint8Array): Promise<Model> {
  try {
    const json = value as GLTF.IGLTF;
    const resources = gatherResources(json, file, reading, binary);
    if (reading.options.isSurvey) return { objects: [] };
    checkGltf(json, resources, BINARY_NAME, file);
    // This class of reader has no access to files, and is given everything, so it fetches nothing.
    const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
    const root = (
      await io.readJSON({
        json: { ...json, asset: { version: "2.0" }, extensionsRequired: [], animations: [] },
        resources,
      })
    ).getRoot();
    const materials = await gltfMaterials(root.listMaterials(), json, file, reading);
    const meshes = new Map(
      root
        .listMeshes()
        .map((mesh) => [mesh, mesh.listPrimitives().flatMap((primitive) => meshOf(primitive, materials, file) ?? [])]),
    );

    const objects: SceneObject[] = [];
    let camera: Camera | undefined;
    const tops =
      (root.getDefaultScene() ?? root.listScenes()[0])?.listChildren() ??
      root.listNodes().filter((node) => !node.getParentNode());
    const matrices = new Map(root.listNodes().map((node, index) => [node, json.nodes?.[index].matrix]));
    const stack = tops.map((node): [Node, Affine] => [node, IDENTITY]).reverse();
    for (let next = stack.pop(); next; next = stack.pop()) {
      const [node, parent] = next;
      const worldFromModel = inOrder(localTransform(node, matrices.get(node)), parent);
      const [own, lens] = [node.getMesh(), node.getCamera()];
      for (const mesh of (own && meshes.get(own)) || []) objects.push({ mesh, worldFromModel });
      camera ??= lens ? cameraOf(lens, worldFromModel) : undefined;
      for (const child of node.listChildren().reverse()) stack.push([child, worldFromModel]);
    }
    if (objects.length === 0) throw new InputError("the scene has no meshes", { file });
    return { objects, camera };
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`this is not valid glTF (${messageOf(error)})`, { file });
  }
}

/** Gives each buffer and image a plain name, under which its bytes are listed. A missing image is left with none. */
function gatherResources(
  json: GLTF.IGLTF,
  file: string,
  reading: Reading,
  binary?: Uint8Array,
): JSONDocument["resources"] {
  const resources: Record<string, Uint8Array> = binary ? { [BINARY_NAME]: new Uint8Array(binary) } : {};
  for (const [index, resource] of [...(json.buffers ?? []), ...(json.images ?? [])].entries()) {
    const { uri } = resource;
    if (uri === undefined) continue;
    resource.uri = `resource-${index}`;
    resources[resource.uri] = new Uint8Array(0);
    try {
      const name = isUrl(uri) || /%(?![\da-f]{2})/i.test(uri) ? uri : decodeURIComponent(uri);
      const bytes = uri.startsWith("data:")
        ? Buffer.from(uri.slice(uri.indexOf(",") + 1), "base64")
        : reading.open(reading.find(file, name), readBytes);
      resources[resource.uri] = new Uint8Array(bytes);
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      if (index < (json.buffers?.length ?? 0)) throw new InputError(error.asReference, { file });
      reading.warnOfMissing(error, { file });
    }
  }
  return resources as JSONDocument["resources"];
}

/** A matrix is taken as it is written, since taking it apart would lose a shear and call for trigonometry. */
function localTransform(node: Node, matrix: number[] | undefined): Affine {
  if (matrix) return IDENTITY.map((_, at) => matrix[4 * (at & 3) + (at >> 2)]);
  return inOrder(scaling(node.getScale()), quaternionRotation(node.getRotation()), translation(node.getTranslation()));
}

function cameraOf(lens: GltfCamera, matrix: Affine): Camera | undefined {
  const [up, back, eye] = [1, 2, 3].map((column): Vec3 => [matrix[column], matrix[4 + column], matrix[8 + column]]);
  const target = add(eye, scale(normalize(back), -(length(eye) || 1)));
  const isPerspective = lens.getType() === "perspective";
  const span = isPerspective ? (lens.getYFov() * 180) / Math.PI : 2 * lens.getYMag();
  if (![...target, ...normalize(up)].every(Number.isFinite) || !(span > 0 && span < (isPerspective ? 179 : 1e30)))
    return undefined;
  return isPerspective ? { eye, target, up, fov: span } : { eye, target, up, projection: "orthographic", height: span };
}
