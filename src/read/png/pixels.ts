// From unfiltered scanlines of any colour type, depth and interlacing to red, green, blue and alpha.

import { damaged, type Png } from "./chunks.js";
import type { Scanlines } from "./scanlines.js";

export const OUTSIDE_PALETTE = "a pixel names a colour that its palette lacks";

/** Fills `rgba` with a byte for each channel. If the file has 16 bits to a sample, it returns the same channels in full. */
export function unpackPixels({ png, passes, bytes }: Scanlines, rgba: Uint8Array): Uint16Array | undefined {
  const deep = png.depth === 16 ? new Uint16Array(rgba.length) : undefined;
  const unpackRow = png.palette ? lookUpRow : widenRow;
  for (const { left, top, across, down, columns, rows, start, pitch } of passes)
    for (let row = 0; row < rows; row++) {
      const first = 4 * ((top + row * down) * png.width + left);
      unpackRow(png, bytes.subarray(start + row * pitch + 1), columns, deep ?? rgba, first, 4 * across);
    }
  if (deep) for (let at = 0; at < deep.length; at++) rgba[at] = Math.round(deep[at] / 257);
  return deep;
}

type Channels = Uint8Array | Uint16Array;

/** Where a byte holds several pixels, the first has the highest bits. */
function lookUpRow(png: Png, row: Uint8Array, columns: number, to: Channels, first: number, step: number): void {
  const { depth, palette = [] } = png;
  for (let bit = 0, at = first; bit < columns * depth; bit += depth, at += step) {
    const entry = 4 * ((row[bit >>> 3] >> (8 - depth - (bit & 7))) & ((1 << depth) - 1));
    if (entry >= palette.length) throw damaged(OUTSIDE_PALETTE);
    for (let channel = 0; channel < 4; channel++) to[at + channel] = palette[entry + channel];
  }
}

/** A pixel of the key's colour keeps that colour, which a material that ignores alpha shows. */
function widenRow(png: Png, row: Uint8Array, columns: number, to: Channels, first: number, step: number): void {
  const { samples, depth, key = [] } = png;
  const [keyRed = -1, keyGreen = keyRed, keyBlue = keyRed] = key;
  const [isGrey, hasAlpha, opaque] = [samples < 3, samples % 2 === 0, (1 << depth) - 1];
  for (let sample = 0, at = first; sample < columns * samples; sample += samples, at += step) {
    const red = sampleAt(row, sample, depth);
    const green = isGrey ? red : sampleAt(row, sample + 1, depth);
    const blue = isGrey ? red : sampleAt(row, sample + 2, depth);
    const isKey = red === keyRed && green === keyGreen && blue === keyBlue;
    to[at] = red;
    to[at + 1] = green;
    to[at + 2] = blue;
    to[at + 3] = hasAlpha ? sampleAt(row, sample + samples - 1, depth) : isKey ? 0 : opaque;
  }
}

function sampleAt(row: Uint8Array, index: number, depth: number): number {
  return depth === 8 ? row[index] : (row[2 * index] << 8) | row[2 * index + 1];
}
