// Paints pieces of triangles from first to last, a band at a time and with no regard to depth.

import { BandRing } from "../core/bands";
import { intAt, setInt } from "../core/memory";
import { Ints } from "../core/types";
import { LISTED_ID } from "../raster/listing";
import { PieceOutline } from "./outline";
import { cornerY, PaintedPieces, PieceCut, UNCUT } from "./pieces";
import { PieceScanner } from "./scan";

/** A piece of a triangle with more rows than this is worth the finding of its own. */
const TALL = 16;
const BATCH = 64;
/** A cut has a pixel over this as slack: far more than clipping can round. */
export const CUT_SLACK_DIVISOR = 100;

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
  scanner: PieceScanner;
  idRing: BandRing;
}

/** Finds the bands of the pieces from..to, and counts each band's share. */
export function countPieces(bins: PieceBins, from: i32, to: i32): void {
  const pieces = bins.pieces;
  const view = pieces.view;
  for (let piece = from; piece < to; piece++) {
    if ((piece - from) % BATCH === 0) {
      for (let ahead = piece; ahead < min(piece + BATCH, to); ahead++)
        load<u8>(pieces.triangle(pieces.triangles.at(ahead)), 12);
    }
    const triangle = pieces.triangle(pieces.triangles.at(piece));
    let low = min(min(cornerY(triangle), cornerY(triangle + 8)), cornerY(triangle + 16));
    let high = max(max(cornerY(triangle), cornerY(triangle + 8)), cornerY(triangle + 16));
    if (high - low > TALL && pieces.latestCuts.at(piece) !== UNCUT) {
      const outline = outlineOf(pieces, piece, bins.outline);
      low = outline.least(0, 1);
      high = outline.greatest(0, 1);
    }
    const top = max(i32(floor(low + 0.5 * view.height)), 0);
    const last = min(i32(floor(high + 0.5 * view.height)), view.height - 1);
    const range = top > last ? 0 : ((top >> view.bandShift) << 16) | ((last >> view.bandShift) + 1);
    setInt(bins.ranges, piece, range);
    for (let band = range >> 16; band < (range & 0xffff); band++)
      setInt(bins.cursors, band, intAt(bins.cursors, band) + 1);
  }
}

/** A little more than the piece. */
function outlineOf(pieces: PaintedPieces, piece: i32, outline: PieceOutline): PieceOutline {
  outline.loadTriangle(pieces.triangle(pieces.triangles.at(piece)));
  for (let at = pieces.latestCuts.at(piece); at !== UNCUT && 2 * outline.size <= outline.capacity; ) {
    const cut = changetype<PieceCut>(pieces.cuts.doubleAt(at));
    outline.keep(
      cut.side * cut.a,
      cut.side * cut.b,
      cut.side * cut.c + (1 / f64(CUT_SLACK_DIVISOR)) * (abs(cut.a) + abs(cut.b)),
    );
    at = i32(cut.earlier);
  }
  return outline;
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
  const scanner = brush.scanner;
  scanner.top = view.top(band);
  scanner.bottom = scanner.top + view.rows(band);
  const ids = brush.idRing.at(band);
  const rowBytes = usize(view.samples * view.pitch) << 2;
  memory.fill(ids, 0, rowBytes * usize(view.rows(band)));
  for (let at = from; at < to; at++) {
    if ((at - from) % BATCH === 0) {
      for (let ahead = at; ahead < min(at + BATCH, to); ahead++) pieces.fetch(intAt(bins.entries, ahead));
    }
    const piece = intAt(bins.entries, at);
    const id = intAt(pieces.triangle(pieces.triangles.at(piece)), LISTED_ID);
    for (let sample = 0; sample < view.samples; sample++)
      scanner.paint(piece, sample, ids + (usize(sample * view.pitch) << 2), rowBytes, id);
    if (bins.lastPainted) {
      const lineBytes = usize(view.pitch) << 2;
      scanner.paint(piece, 0, bins.lastPainted + usize(view.top(band)) * lineBytes, lineBytes, piece + 1);
    }
  }
  return 1;
}
