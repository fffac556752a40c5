// A PNG file's image data is rows of samples. Each row is filtered, which leaves its differences from a prediction, and has
// the filter's number in front; then all are deflated. This undoes both.

import { inflated, inflating } from "../../host/zlib.js";
import type { Arena } from "../../kernel/arena.js";
import { loops, SCANLINE_SLACK } from "../../kernel/records.js";
import { copyTo } from "../../util/bytes.js";
import { damaged, deflatedDataOf, type Png } from "./chunks.js";

/** Evenly spaced pixels, whose rows are filtered as a picture of their own. */
export interface Pass {
  readonly left: number;
  readonly top: number;
  readonly across: number;
  readonly down: number;
  readonly columns: number;
  readonly rows: number;
  /** Where its rows begin among the scanlines' bytes, and how many bytes each has with its filter's. */
  readonly start: number;
  readonly pitch: number;
}

/** For each pass, its first pixel and its steps across and down. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];
const ONE_PASS = [[0, 0, 1, 1]];
const PIECE_BYTES = 4 << 20;
/** The engine changes to its optimised code only between calls. */
const BYTES_PER_CALL = 64 << 10;
/** Some writers leave a little more data than the rows need. */
const MOST_EXCESS_BYTES = 1 << 20;
const BAD_DATA = "its image data is not valid";

export class Scanlines {
  readonly png: Png;
  readonly passes: readonly Pass[];
  /** On the heap. Rows are unfiltered where they lie, and keep their filter's byte. */
  readonly bytes: Uint8Array;
  private readonly arena: Arena;
  private readonly size: number;
  /** What the filters see above a pass's first row. */
  private readonly zeros: Uint8Array;
  private inflatedBytes = 0;
  private unfilteredBytes = 0;

  constructor(png: Png, arena: Arena) {
    this.png = png;
    this.arena = arena;
    this.passes = passesOf(png);
    this.size = this.passes.reduce((sum, { rows, pitch }) => sum + rows * pitch, 0);
    this.bytes = arena.allocate(Uint8Array, this.size + SCANLINE_SLACK);
    this.zeros = arena.zeros(Uint8Array, Math.max(...this.passes.map(({ pitch }) => pitch)) + SCANLINE_SLACK);
  }

  decode(): this {
    const deflated = deflatedDataOf(this.png);
    try {
      this.add(inflated(deflated, this.size, this.size + MOST_EXCESS_BYTES));
    } catch (error) {
      throw explained(error);
    }
    return this.whole();
  }

  /** The same, while another thread inflates. The arena may be released as soon as `isWanted` turns false. */
  async decodeAside(isWanted: () => boolean): Promise<this> {
    try {
      for await (const piece of inflating(deflatedDataOf(this.png), PIECE_BYTES)) {
        if (!isWanted()) return this;
        this.add(piece);
      }
    } catch (error) {
      throw explained(error);
    }
    return this.whole();
  }

  private add(piece: Uint8Array): void {
    const room = Math.max(0, this.size - this.inflatedBytes);
    copyTo(this.bytes, piece.subarray(0, room), this.inflatedBytes);
    this.inflatedBytes += piece.length;
    if (this.inflatedBytes > this.size + MOST_EXCESS_BYTES) throw damaged(BAD_DATA);
    for (const pass of this.passes) this.unfilterWholeRows(pass);
  }

  private unfilterWholeRows({ start, rows, pitch }: Pass): void {
    const { bytes, png } = this;
    const pixelBytes = Math.ceil((png.samples * png.depth) / 8);
    const end = Math.min(start + rows * pitch, this.inflatedBytes);
    for (let at = this.unfilteredBytes; at >= start && at + pitch <= end; at = this.unfilteredBytes) {
      const count = Math.min(Math.floor((end - at) / pitch), Math.ceil(BYTES_PER_CALL / pitch));
      const above = at === start ? this.zeros : bytes.subarray(at - pitch);
      if (!this.arena.kernel.call(loops.unfilterRows, bytes.subarray(at), above, count, pitch, pixelBytes))
        throw damaged("a row names no filter");
      this.unfilteredBytes += count * pitch;
    }
  }

  private whole(): this {
    if (this.inflatedBytes < this.size) throw damaged("its rows are not all there");
    return this;
  }
}

function explained(error: unknown): unknown {
  const { code } = error as NodeJS.ErrnoException;
  return code === "Z_DATA_ERROR" || code === "ERR_BUFFER_TOO_LARGE" ? damaged(BAD_DATA) : error;
}

function passesOf({ width, height, samples, depth, isInterlaced }: Png): Pass[] {
  const passes: Pass[] = [];
  let start = 0;
  for (const [left, top, across, down] of isInterlaced ? ADAM7 : ONE_PASS) {
    const [columns, rows] = [Math.ceil((width - left) / across), Math.ceil((height - top) / down)];
    if (columns <= 0 || rows <= 0) continue;
    const pitch = 1 + Math.ceil((columns * samples * depth) / 8);
    passes.push({ left, top, across, down, columns, rows, start, pitch });
    start += rows * pitch;
  }
  return passes;
}
