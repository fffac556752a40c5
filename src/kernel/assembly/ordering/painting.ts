// Paints pieces of triangles from first to last, a band at a time and with no regard to depth.
// visibility/painting.ts says what a piece is.

import { BandRing } from "../core/bands";
import { intAt, setInt } from "../core/memory";
import { Floats, Ints } from "../core/types";
import { LISTED_ID, LISTED_WORDS } from "../raster/listing";
import { SUBPIXELS, View } from "../raster/view";
import { GrowingList } from "./list";
import { PieceOutline } from "./outline";

export const UNCUT = -1;
export const CUT_DOUBLES = 5;
/** A piece of a triangle with more rows than this is worth the finding of its own. */
const TALL = 16;
/** In pixels: far more than clipping can round. */
const CUT_SLACK = 0.01;

/** It keeps one side, 1 or −1, of the line a·x + b·y + c = 0, of what an earlier cut left. */
@unmanaged
class Cut {
  a: f64;
  b: f64;
  c: f64;
  side: f64;
  earlier: f64;
}

@unmanaged
export class PaintedPieces {
  view: View;
  /** The listed triangles. */
  listed: Floats;
  /** Each piece's listed triangle and latest cut. */
  triangles: GrowingList;
  latestCuts: GrowingList;
  cuts: GrowingList;

  @inline triangle(index: i32): usize {
    return this.listed + usize(index) * 4 * LISTED_WORDS;
  }

  @inline add(triangle: i32, latestCut: i32): void {
    this.triangles.push(triangle);
    this.latestCuts.push(latestCut);
  }

  cut(earlier: i32, a: f64, b: f64, c: f64, side: f64): i32 {
    const cuts = this.cuts;
    cuts.pushDouble(a);
    cuts.pushDouble(b);
    cuts.pushDouble(c);
    cuts.pushDouble(side);
    cuts.pushDouble(f64(earlier));
    return cuts.length - CUT_DOUBLES;
  }
}

/** The pieces that meet each band, in their order. */
@unmanaged
export class PieceBins {
  pieces: PaintedPieces;
  outline: PieceOutline;
  /** For each piece, its first band in the high half and the one after its last in the low half. */
  ranges: Ints;
  /** Each band's count, then its start, and once the bins are filled its end. */
  cursors: Ints;
  entries: Ints;
  /** For --explain: one more than the last piece to be painted at each pixel's first sample, in lines of ids. */
  lastPainted: Ints;
}

/** One thread's share of the painting. */
@unmanaged
export class PieceBrush {
  bins: PieceBins;
  idRing: BandRing;
}

/** Finds the bands of the pieces from..to, and counts each band's share. */
export function countPieces(bins: PieceBins, from: i32, to: i32): void {
  const pieces = bins.pieces;
  const view = pieces.view;
  for (let piece = from; piece < to; piece++) {
    const outline = bins.outline.loadTriangle(pieces.triangle(pieces.triangles.at(piece)));
    let at = pieces.latestCuts.at(piece);
    if (at !== UNCUT && outline.greatest(0, 1) - outline.least(0, 1) <= TALL) at = UNCUT;
    while (at !== UNCUT && 2 * outline.size <= outline.capacity) {
      const cut = changetype<Cut>(pieces.cuts.doubleAt(at));
      outline.keep(cut.side * cut.a, cut.side * cut.b, cut.side * cut.c + CUT_SLACK * (abs(cut.a) + abs(cut.b)));
      at = i32(cut.earlier);
    }
    const top = max(i32(floor(f64x2.extract_lane(outline.low(), 1) + 0.5 * view.height)), 0);
    const last = min(i32(floor(f64x2.extract_lane(outline.high(), 1) + 0.5 * view.height)), view.height - 1);
    const range = top > last ? 0 : ((top >> view.bandShift) << 16) | ((last >> view.bandShift) + 1);
    setInt(bins.ranges, piece, range);
    for (let band = range >> 16; band < (range & 0xffff); band++)
      setInt(bins.cursors, band, intAt(bins.cursors, band) + 1);
  }
}

export function binPieces(bins: PieceBins, from: i32, to: i32): void {
  for (let piece = from; piece < to; piece++) {
    const range = intAt(bins.ranges, piece);
    for (let band = range >> 16; band < (range & 0xffff); band++) {
      const at = intAt(bins.cursors, band);
      setInt(bins.entries, at, piece);
      setInt(bins.cursors, band, at + 1);
    }
  }
}

/** Leaves in each sample of a band the surface painted last. Returns 0, and writes nothing, if the band is empty. */
export function paintBand(brush: PieceBrush, band: i32, _previous: i32): i32 {
  const bins = brush.bins;
  const pieces = bins.pieces;
  const view = pieces.view;
  const from = band > 0 ? intAt(bins.cursors, band - 1) : 0;
  const to = intAt(bins.cursors, band);
  if (from === to) return 0;
  const ids = brush.idRing.at(band);
  const rowBytes = usize(view.samples * view.pitch) << 2;
  memory.fill(ids, 0, rowBytes * usize(view.rows(band)));
  for (let at = from; at < to; at++) {
    const piece = intAt(bins.entries, at);
    const id = intAt(pieces.triangle(pieces.triangles.at(piece)), LISTED_ID);
    for (let sample = 0; sample < view.samples; sample++)
      paintPiece(pieces, piece, band, sample, ids + (usize(sample * view.pitch) << 2), rowBytes, id);
    if (bins.lastPainted) {
      const lineBytes = usize(view.pitch) << 2;
      paintPiece(pieces, piece, band, 0, bins.lastPainted + usize(view.top(band)) * lineBytes, lineBytes, piece + 1);
    }
  }
  return 1;
}

/**
 * Scan-converts a piece by the top-left rule, above its triangle's middle corner and then below it.
 * Coordinates are multiples of 1/256 below 2^16, so the products are exact in a double, and so is each ceiling.
 */
function paintPiece(
  pieces: PaintedPieces,
  piece: i32,
  band: i32,
  sample: i32,
  lines: usize,
  step: usize,
  id: i32,
): void {
  const view = pieces.view;
  const firstX = f64(intAt(view.sampleOffsets, 2 * sample)) / SUBPIXELS - 0.5 * view.width;
  const firstY = f64(intAt(view.sampleOffsets, 2 * sample + 1)) / SUBPIXELS - 0.5 * view.height;
  const triangle = pieces.triangle(pieces.triangles.at(piece));
  const latestCut = pieces.latestCuts.at(piece);

  // From the top corner, the right side runs forwards through the corners and the left side backwards.
  let top = select<usize>(triangle + 8, triangle, cornerY(triangle + 8) < cornerY(triangle));
  top = select<usize>(triangle + 16, top, cornerY(triangle + 16) < cornerY(top));
  let leftFrom = top;
  let rightFrom = top;
  let leftTo = select<usize>(triangle + 16, top - 8, top === triangle);
  let rightTo = select<usize>(triangle, top + 8, top === triangle + 16);
  let row = max(view.top(band), i32(ceil(cornerY(top) - firstY)));
  const bottom = view.top(band) + view.rows(band);
  const width = f64x2.splat(f64(view.width));

  for (let half = 0; half < 2; half++) {
    const isLeftShorter = cornerY(leftTo) < cornerY(rightTo);
    const end = min(bottom, i32(ceil(cornerY(select<usize>(leftTo, rightTo, isLeftShorter)) - firstY)));
    // The left edge is in the first lane, and the right edge in the second.
    const x0 = f64x2(cornerX(leftFrom), cornerX(rightFrom));
    const y0 = f64x2(cornerY(leftFrom), cornerY(rightFrom));
    const dx = f64x2.sub(f64x2(cornerX(leftTo), cornerX(rightTo)), x0);
    const dy = f64x2.sub(f64x2(cornerY(leftTo), cornerY(rightTo)), y0);
    const down = f64x2.sub(f64x2.splat(firstY + row), y0);
    let across = f64x2.add(f64x2.mul(f64x2.sub(x0, f64x2.splat(firstX)), dy), f64x2.mul(down, dx));
    for (; row < end; row++) {
      let span = f64x2.ceil(f64x2.div(across, dy));
      if (latestCut !== UNCUT) span = withinCuts(span, pieces.cuts, latestCut, firstX, firstY + row);
      const columns = i32x4.trunc_sat_f64x2_s_zero(f64x2.pmin(f64x2.pmax(span, f64x2.splat(0)), width));
      const line = lines + usize(row - view.top(band)) * step;
      fillSpan(line, i32x4.extract_lane(columns, 0), i32x4.extract_lane(columns, 1), id);
      across = f64x2.add(across, dx);
    }
    if (isLeftShorter) {
      leftFrom = leftTo;
      leftTo = rightTo;
    } else {
      rightFrom = rightTo;
      rightTo = leftTo;
    }
  }
}

/** @inline */
function cornerX(corner: usize): f64 {
  return f64(load<f32>(corner));
}

/** @inline */
function cornerY(corner: usize): f64 {
  return f64(load<f32>(corner, 4));
}

/** Narrows a first column and the one after the last, at height y. A cut's line belongs to its positive side. @inline */
function withinCuts(whole: v128, cuts: GrowingList, latestCut: i32, firstX: f64, y: f64): v128 {
  let span = whole;
  for (let at = latestCut; at !== UNCUT; ) {
    const cut = changetype<Cut>(cuts.doubleAt(at));
    const rest = cut.b * y + cut.c;
    if (cut.a !== 0) {
      const column = f64x2.splat(ceil(-rest / cut.a - firstX));
      if (cut.a * cut.side > 0) span = v128.shuffle<f64>(f64x2.pmax(span, column), span, 0, 3);
      else span = v128.shuffle<f64>(span, f64x2.pmin(span, column), 0, 3);
    } else if (rest >= 0 !== cut.side > 0) span = f64x2.splat(0);
    at = i32(cut.earlier);
  }
  return span;
}

/** The last store may reach past the span, but puts back what was there. @inline */
function fillSpan(line: usize, left: i32, right: i32, id: i32): void {
  const ids = i32x4.splat(id);
  let at = line + (usize(left) << 2);
  let count = right - left;
  for (; count > 4; count -= 4, at += 16) v128.store(at, ids);
  v128.store(at, v128.bitselect(ids, v128.load(at), i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count))));
}
