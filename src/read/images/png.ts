import { PNG } from "pngjs";
import { inflatesTo } from "../../host/zlib.js";
import { InputError } from "../../util/errors.js";
import type { DeepImage } from "../../util/image.js";
import { LIMITS } from "../../util/limits.js";
import { chunksOf, hasZlibHeader } from "./png-chunks.js";

/** By colour type. */
const SAMPLES: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };

export function isPng(bytes: Uint8Array): boolean {
  return Buffer.from(bytes.subarray(0, 4)).toString("latin1") === "\x89PNG";
}

export function decodePng(bytes: Uint8Array, file: string, mostPixels: number = LIMITS.picturePixels): DeepImage {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (!isPng(bytes) || bytes.length < 33) throw new InputError("this is not a PNG file", { file });
  const [width, height] = [buffer.readUInt32BE(16), buffer.readUInt32BE(20)];
  if (width * height > mostPixels)
    throw new InputError(`at ${width}x${height} the picture is over the size limit`, { file });
  // Deflate cannot pack tighter than about 1,032 to 1.
  if (width * height === 0 || (width * height) / 8 > 1100 * bytes.length) {
    throw new InputError(`the PNG file cannot hold the ${width}x${height} pixels that it claims`, { file });
  }
  const damaged = (cause: string): InputError =>
    new InputError(`the PNG file is damaged or cut short (${cause})`, { file });
  const last = chunksOf(buffer).at(-1);
  if (last?.type !== "IEND") throw damaged("its chunks stop before its end");
  if (!hasEveryRow(buffer, width, height)) throw damaged("its rows are not all there");
  try {
    // pngjs refuses anything after the last chunk, where some programs leave data.
    const end = last.content.byteOffset - buffer.byteOffset + last.content.length + 4;
    const png = PNG.sync.read(buffer.subarray(0, end), { skipRescale: buffer[24] === 16 });
    const data = withKeyColor(png);
    if (buffer[24] !== 16) return { width, height, data };
    const deep = data as unknown as Uint16Array;
    return { width, height, deep, data: Uint8Array.from(deep, (value) => Math.round(value / 257)) };
  } catch {
    throw damaged("a chunk's content or checksum is wrong");
  }
}

/** pngjs blackens the pixels that a colour key makes clear, but a material that ignores alpha shows their colour. */
function withKeyColor({ data, depth, transColor }: { data: Buffer; depth: number; transColor?: number[] }): Buffer {
  if (!transColor) return data;
  const [red, green = red, blue = red] = transColor.map((value) =>
    depth < 8 ? (255 * value) / ((1 << depth) - 1) : value,
  );
  const key = [red, green, blue];
  for (let at = 0; at < data.length; at += 4) if (data[at + 3] === 0) data.set(key, at);
  return data;
}

/** Unless a file is interlaced, pngjs takes whatever was in memory for the rows that its data does not give. */
function hasEveryRow(file: Buffer, width: number, height: number): boolean {
  const [depth, colorType, , , isInterlaced] = file.subarray(24, 29);
  if (isInterlaced || !(colorType in SAMPLES)) return true;
  const stream = Buffer.concat(chunksOf(file).flatMap(({ type, content }) => (type === "IDAT" ? [content] : [])));
  const rowBytes = 1 + Math.ceil((width * SAMPLES[colorType] * depth) / 8);
  return hasZlibHeader(stream) && inflatesTo(stream.subarray(2), rowBytes * height);
}
