// Tells a file's format from its first bytes. Its name decides only where they leave doubt.

import { InputError } from "../util/errors.js";
import { parseNumber } from "./cursor.js";
import { asUtf8, bytesSource, readBytes, type Source } from "./source.js";

export type InputFormat =
  "json" | "glb" | "ply" | "binary-stl" | "text-stl" | "triangles" | "obj" | "off" | "xyz" | "zip" | "gzip";

export const HEAD_BYTES = 4096;
export const STL_HEADER_BYTES = 84;
export const STL_FACET_BYTES = 50;

const BY_BLENDER = "import it into Blender and export glTF";
const BY_CAD = "open it in FreeCAD and export STL, 3MF or glTF";

/** How each begins, what it is, and what to do about it. */
const FOREIGN: [RegExp, string, string?][] = [
  [/^\x89PNG|^\xff\xd8\xff|^GIF8|^RIFF.{4}WEBP/s, "a picture"],
  [/^7z\xbc\xaf|^Rar!|^BZh\d1AY|^\xfd7zXZ|^\(\xb5\/\xfd/, "an archive", "unpack it first"],
  [/^Kaydara FBX|^; FBX/, "an FBX file", `run \`assimp export in.fbx out.glb\`, or ${BY_BLENDER}`],
  [/^BLENDER/, "a Blender file", "export glTF from Blender"],
  [/^\s*ISO-10303/, "a STEP file", BY_CAD],
  [/^.{72}S[ 0]{6}1\s/, "an IGES file", BY_CAD],
  [/^PXR-USDC|^#usda /, "a USD file", BY_BLENDER],
  [/^# \.PCD|^(#.*\s)?VERSION [\d.]+\s+FIELDS /, "a PCD point cloud", "run `pcl_pcd2ply in.pcd out.ply`"],
  [/^LASF/, "a LAS or LAZ point cloud", "run `pdal translate in.las out.ply`, or save it as PLY from CloudCompare"],
  [/^ASTM-E57/, "an E57 point cloud", "save it as PLY from CloudCompare"],
  [/^\s*(<.*)?<COLLADA/s, "a Collada file", "run `assimp export in.dae out.glb`"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer", "`git lfs pull` fetches its content"],
  [/^<(\?xml|!doctype|html)/i, "XML or HTML"],
];
const FORMATS_READ = "the formats that are read are OBJ, STL, PLY, glTF, 3MF, OFF, XYZ and JSON scenes";

export function detectFormat(head: Uint8Array, { name, size }: Source): InputFormat {
  const bytes = Buffer.from(head);
  if (size === 0) throw new InputError("the file is empty", { file: name });
  if (bytes.toString("latin1", 0, 4) === "glTF") return "glb";
  if (size >= STL_HEADER_BYTES && size === STL_HEADER_BYTES + STL_FACET_BYTES * bytes.readUInt32LE(80))
    return "binary-stl";
  if (bytes.toString("latin1", 0, 3) === "\x1f\x8b\x08") return "gzip";
  if (bytes.toString("latin1", 0, 4) === "PK\x03\x04") return "zip";
  const whole = Buffer.from(readBytes(asUtf8(bytesSource(name, head)))).toString("latin1");
  if (/^\s*ply\s/i.test(whole)) return "ply";
  const foreign = FOREIGN.find(([pattern]) => pattern.test(whole));
  if (foreign) {
    const [, what, remedy] = foreign;
    const advice = remedy ? `, which is not read; ${remedy}` : `; ${FORMATS_READ}`;
    throw new InputError(`this is ${what}${advice}`, { file: name });
  }

  const extension = /\.(\w+)(\.gz)?$/i.exec(name)?.[1].toLowerCase() ?? "";
  const isStl = extension === "stl";
  const text = whole.replace(/^(\s|#.*)*/, "");
  const isBinary = (whole.match(/[^\t-\r -\xff]/g)?.length ?? 0) > whole.length / 50;
  if (isBinary && (isStl || /^solid/i.test(text))) return "binary-stl";
  if (isBinary) throw new InputError("this is not a model or a scene in any format that is read", { file: name });
  if (/^solid/i.test(text)) return "text-stl";
  if (/^(ST)?[CN]{0,2}4?n?OFF(?![a-z])/i.test(text)) return "off";
  if (/^(v[nt]?|[fogs]|mtllib|usemtl)\s/.test(text)) return "obj";
  const isJson = /^jsonc?$/.test(extension);
  if (!isJson && !/^[[{]/.test(text) && isCloud(text, extension)) return "xyz";
  if (/^([[{]|\/[/*])/.test(text) && !(extension === "obj" && text.startsWith("/"))) return "json";
  if (/^[-+]?[\d.]/.test(text)) return isJson ? "json" : "triangles";
  return isStl ? "text-stl" : isJson || extension === "gltf" ? "json" : "obj";
}

/** Rows of three or nine numbers between blanks are a list of triangles, unless the file's name says otherwise. */
function isCloud(text: string, extension: string): boolean {
  if (/^(xyz\w*|pts)$/.test(extension)) return true;
  const [row] = text.split(/[\r\n#]/, 1);
  if (/^\W*x\W+y\W+z\b/i.test(row)) return !/^\s*\{/m.test(text);
  if (!/^"?[-+]?[\d.]/.test(row)) return extension === "csv";
  const words = row.trim().split(/\s+/);
  if (words.some((word) => Number.isNaN(parseNumber(word)))) return row.split(/[,;|]/).length >= 3;
  return extension !== "tri" && words.length > 3 && (words.length === 6 || words.length % 3 !== 0);
}
