// PostScript 3 and EPS, by the document structuring conventions.

import type { Drawing } from "../../drawing/drawing.js";
import type { Image } from "../../util/image.js";
import { decimal } from "../numbers.js";
import { deflatedChannels, type Embedder, pageMarks } from "./page-marks.js";

const OPERATORS = {
  m: "moveto",
  l: "lineto",
  h: "closepath",
  S: "stroke",
  f: "fill",
  "f*": "eofill",
  B: "gsave fill grestore stroke",
  rg: "setrgbcolor",
  RG: "setrgbcolor",
  w: "setlinewidth",
  J: "setlinecap",
  j: "setlinejoin",
  q: "gsave",
  Q: "grestore",
  W: "clip",
  n: "newpath",
  cm: "6 array astore concat",
};

export function writePostScript(drawing: Drawing, isEncapsulated: boolean): Uint8Array {
  const { width, height, title } = drawing;
  const size = `${decimal(width)} ${decimal(height)}`;
  const head = [
    `%!PS-Adobe-3.0${isEncapsulated ? " EPSF-3.0" : ""}`,
    "%%Creator: Frontmost",
    ...(title === undefined ? [] : [`%%Title: (${escapeText(title)})`]),
    `%%BoundingBox: 0 0 ${Math.ceil(width)} ${Math.ceil(height)}`,
    `%%HiResBoundingBox: 0 0 ${size}`,
    ...(isEncapsulated ? [] : [`%%DocumentMedia: Plain ${size} 0 () ()`]),
    "%%DocumentData: Clean7Bit",
    "%%LanguageLevel: 3",
    "%%Pages: 1",
    "%%EndComments",
    "%%BeginProlog",
    "/Frontmost 20 dict def Frontmost begin",
    ...Object.entries(OPERATORS).map(([name, body]) => `/${name} { ${body} } bind def`),
    "end",
    "%%EndProlog",
    ...(isEncapsulated ? [] : ["%%BeginSetup", `<< /PageSize [${size}] >> setpagedevice`, "%%EndSetup"]),
    "%%Page: 1 1",
    // The clip keeps the bounding box true where a line runs off the page.
    `save Frontmost begin 0 0 ${size} rectclip`,
  ];
  return Buffer.concat([
    Buffer.from(`${head.join("\n")}\n`, "latin1"),
    pageMarks(drawing, inline()),
    Buffer.from("\nend restore showpage\n%%Trailer\n%%EOF\n"),
  ]);
}

function inline(): Embedder {
  return {
    shading: (entries, data) => withData(`<< ${entries}\n/DataSource source /FlateDecode filter >> shfill`, data),
    picture(image) {
      const { width, height } = image;
      const { data, parameters } = deflatedChannels(onWhite(image), 0, 3);
      const layout = `/Width ${width} /Height ${height} /ImageMatrix [${width} 0 0 -${height} 0 ${height}]`;
      const dictionary = `<< /ImageType 1 ${layout}\n/BitsPerComponent 8 /Decode [0 1 0 1 0 1] /DataSource source ${parameters} /FlateDecode filter >>`;
      return withData(`/DeviceRGB setcolorspace ${dictionary} image`, data);
    },
  };
}

/** Runs operators that read `source`, which is the data that follows them, and then skips whatever they left of it. */
function withData(operators: string, data: Uint8Array): string {
  return `{ /source currentfile /ASCII85Decode filter def\n${operators} source flushfile } exec\n${ascii85(data)}~>`;
}

/** Each line begins with a space, so that none can look like a comment. */
function ascii85(data: Uint8Array): string {
  const text = Buffer.alloc(Math.ceil(data.length / 4) * 5 + Math.ceil(data.length / 60) * 2);
  let length = 0;
  for (let at = 0; at < data.length; at += 4) {
    if (at % 60 === 0) length += text.write(at ? "\n " : " ", length);
    let value = ((data[at] << 24) | (data[at + 1] << 16) | (data[at + 2] << 8) | data[at + 3]) >>> 0;
    for (let k = 4; k >= 0; k--, value = Math.floor(value / 85)) text[length + k] = 33 + (value % 85);
    length += Math.min(4, data.length - at) + 1;
  }
  return text.toString("latin1", 0, length);
}

/** PostScript has no alpha. */
function onWhite(image: Image): Image {
  return {
    ...image,
    data: image.data.map((value, at) => Math.round(255 - ((255 - value) * image.data[at | 3]) / 255)),
  };
}

/** A comment's line may have 255 characters. */
function escapeText(text: string): string {
  const bytes = Buffer.from(text).subarray(0, 60).toString("latin1");
  return bytes.replace(/[^ -~]|[()\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
}
