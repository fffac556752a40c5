// Reads the chunks of a PNG file that has 8 bits to a sample and is not interlaced, for the kernel to decode.

import type { Arena } from "../../kernel/arena.js";
import type { Step } from "../../kernel/pool.js";
import { INFLATE_INTS, INFLATE_SLACK, Inflater, loops, PngDecoder } from "../../kernel/records.js";
import type { Texels } from "../../scene/texture.js";
import { copyTo } from "../../util/bytes.js";
import { LIMITS } from "../../util/limits.js";
import { createCrc } from "../../write/png/crc.js";
import { greyPalette } from "./kinds.js";
import { type Chunk, chunksOf, hasZlibHeader } from "./png-chunks.js";

/** How the kernel is to decode a file. There is none for a rare kind of file, or for one with anything odd. */
export interface Plan {
  readonly width: number;
  readonly height: number;
  /** The texels will be in `arena`. */
  prepare(arena: Arena, scratch: Arena): Prepared;
}

export interface Prepared {
  /** Its result is whether the data was sound. */
  readonly step: Step;
  /** A check that the main thread can make while another runs the step. */
  isIntact?(): boolean;
  /** For after the step. It gives nothing if the file turns out to be at fault. */
  finish(): { texels: Texels; hasAlpha: boolean } | undefined;
}

const SIGNATURE = "\x89PNG\r\n\x1a\n";
const INDEXED = 3;
/** By colour type. */
const TEXEL_BYTES: Record<number, number> = { 0: 1, 2: 3, [INDEXED]: 1, 6: 4 };
/** The chunks that mean something to pngjs, in the orders that are beyond doubt. A gamma changes nothing. */
const ORDER = /^IHDR(gAMA)?(PLTE(tRNS)?)?(IDAT)+IEND$/;
const TIGHTEST_DEFLATE = 1100;

export function planPng(bytes: Uint8Array): Plan | undefined {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks = file.toString("latin1", 0, 8) === SIGNATURE ? tellingChunksOf(file) : [];
  const contentOf = (wanted: string): Uint8Array | undefined => chunks.find(({ type }) => type === wanted)?.content;
  if (chunks[0]?.content.length !== 13 || !ORDER.test(chunks.map(({ type }) => type).join(""))) return undefined;
  const [width, height] = [file.readUInt32BE(16), file.readUInt32BE(20)];
  const [depth, colorType, ...methods] = file.subarray(24, 29);
  const [colors, alphas] = [contentOf("PLTE"), contentOf("tRNS")];
  const isPlain =
    file.toString("latin1", 12, 16) === "IHDR" &&
    depth === 8 &&
    colorType in TEXEL_BYTES &&
    !methods.some(Boolean) &&
    width * height > 0 &&
    width * height <= Math.min(LIMITS.texturePixels, TIGHTEST_DEFLATE * bytes.length) &&
    (contentOf("gAMA")?.length ?? 4) === 4 &&
    contentOf("IEND")?.length === 0 &&
    (colors?.length ?? 0) % 3 === 0 &&
    (colorType === INDEXED ? colors && colors.length <= 768 && 3 * (alphas?.length ?? 0) <= colors.length : !alphas);
  if (!isPlain) return undefined;
  const palette = colorType === INDEXED ? paletteOf(colors ?? [], alphas ?? []) : undefined;
  const image = { width, height, texelBytes: TEXEL_BYTES[colorType] };
  return { width, height, prepare: (arena, scratch) => prepare(image, chunks, palette, arena, scratch) };
}

/** Without the ancillary ones that pngjs skips. */
function tellingChunksOf(file: Buffer): Chunk[] {
  return chunksOf(file).filter(({ type }) => !(type.charCodeAt(0) & 32) || type === "gAMA" || type === "tRNS");
}

function paletteOf(colors: ArrayLike<number>, alphas: ArrayLike<number>): Uint8Array {
  return new Uint8Array((4 * colors.length) / 3).map((_, at) =>
    (at & 3) === 3 ? (alphas[at >> 2] ?? 255) : colors[at - (at >> 2)],
  );
}

function prepare(
  image: Pick<PngDecoder, "width" | "height" | "texelBytes">,
  chunks: readonly Chunk[],
  palette: Uint8Array | undefined,
  arena: Arena,
  scratch: Arena,
): Prepared {
  const { width, height, texelBytes } = image;
  const pitch = 1 + width * texelBytes;
  const rows = arena.allocate(Uint8Array, pitch * height + INFLATE_SLACK);
  const length = chunks.reduce((sum, { type, content }) => sum + (type === "IDAT" ? content.length : 0), 0);
  const stream = scratch.allocate(Uint8Array, length + INFLATE_SLACK);
  let filled = 0;
  const onHeap = chunks.map(({ type, content }) => {
    if (type !== "IDAT") return scratch.copy(Uint8Array, content);
    copyTo(stream, content, filled);
    filled += content.length;
    return stream.subarray(filled - content.length, filled);
  });
  const inflater = scratch.record(Inflater, {
    input: stream.subarray(2),
    inputEnd: stream.subarray(Math.max(2, length)),
    start: rows,
    end: rows.subarray(pitch * height),
    tables: scratch.allocate(Int32Array, INFLATE_INTS),
  });
  const occurring = palette || texelBytes === 4 ? scratch.zeros(Uint8Array, 256) : undefined;
  const decoder = scratch.record(PngDecoder, {
    ...image,
    inflater,
    occurring,
    zeros: scratch.zeros(Uint8Array, pitch),
  });
  return {
    step: { name: loops.decodePng, records: [decoder] },
    isIntact() {
      const crcOf = createCrc(scratch);
      return hasZlibHeader(stream) && chunks.every(({ type, crc }, at) => crcOf(type, onHeap[at]) === crc);
    },
    finish() {
      const lastBytes = [...(occurring?.keys() ?? [])].filter((byte) => occurring?.[byte]);
      if (palette && lastBytes.some((index) => 4 * index >= palette.length)) return undefined;
      return {
        texels: {
          data: rows.subarray(1),
          pitch,
          texelBytes,
          palette: texelBytes === 1 ? (palette ?? greyPalette()) : undefined,
        },
        hasAlpha: lastBytes.some((byte) => (palette ? palette[4 * byte + 3] : byte) < 255),
      };
    },
  };
}
