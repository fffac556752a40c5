// Tells a file's format from its first bytes. Its name decides only where they leave doubt.

import { InputError } from "../util/errors.js";
import { asUtf8, bytesSource, readBytes, type Source } from "./source.js";

export type InputFormat = "json" | "glb" | "ply" | "binary-stl" | "text-stl" | "triangles" | "obj";

export const HEAD_BYTES = 4096;
export const STL_HEADER_BYTES = 84;
export const STL_FACET_BYTES = 50;

const FOREIGN: [RegExp, string][] = [
  [/^\x89PNG|^\xff\xd8\xff|^GIF8/, "a picture"],
  [/^PK[^ -~]|^.\x8b/, "a compressed archive"],
  [/^Kaydara FBX|^; FBX/, "an FBX file"],
  [/^BLENDER/, "a Blender file"],
  [/^ISO-10303/, "a STEP file"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer, whose content `git lfs pull` fetches"],
  [/^<(\?xml|!doctype|html)/i, "XML or HTML"],
  [/^[CN]*OFF\s/, "an OFF file"],
];

export function detectFormat(head: Uint8Array, { name, size }: Source): InputFormat {
  const bytes = Buffer.from(head);
  if (size === 0) throw new InputError("the file is empty", { file: name });
  if (bytes.toString("latin1", 0, 4) === "glTF") return "glb";
  if (size >= STL_HEADER_BYTES && size === STL_HEADER_BYTES + STL_FACET_BYTES * bytes.readUInt32LE(80))
    return "binary-stl";
  const whole = Buffer.from(readBytes(asUtf8(bytesSource(name, head)))).toString("latin1");
  if (/^\s*ply\s/i.test(whole)) return "ply";
  const foreign = FOREIGN.find(([pattern]) => pattern.test(whole));
  if (foreign)
    throw new InputError(`this is ${foreign[1]}; the formats that are read are OBJ, STL, PLY, glTF and JSON scenes`, {
      file: name,
    });

  const isStl = /\.stl$/i.test(name);
  const text = whole.replace(/^(\s|#.*)*/, "");
  const isBinary = (whole.match(/[^\t-\r -\xff]/g)?.length ?? 0) > whole.length / 50;
  if (isBinary && (isStl || /^solid/i.test(text))) return "binary-stl";
  if (isBinary) throw new InputError("this is not a model or a scene in any format that is read", { file: name });
  if (/^solid/i.test(text)) return "text-stl";
  if (/^([[{]|\/[/*])/.test(text) && !(/\.obj$/i.test(name) && text.startsWith("/"))) return "json";
  if (/^[-+]?[\d.]/.test(text)) return /\.jsonc?$/i.test(name) ? "json" : "triangles";
  if (/^(v[nt]?|[fogs]|mtllib|usemtl)\s/.test(text)) return "obj";
  return isStl ? "text-stl" : /\.(jsonc?|gltf)$/i.test(name) ? "json" : "obj";
}
