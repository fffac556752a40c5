// Finds the triangles that what a band already holds must hide, so that they need not be drawn.

import { nearnessBound } from "../../camera/view/depth-planes.kernel";
import { Screen } from "../../camera/view/screen.kernel";
import { firstPixel, highest, lastPixel, lowest } from "../../camera/view/setup.kernel";
import { View } from "../../camera/view/view.kernel";
import { intAt, setInt, vectorAt } from "../../kernel/memory.kernel";
import { ZBuffer } from "./buffer.kernel";

/** A group that is wider than this is scattered, and testing its triangles one by one is quicker. */
const GROUP_WIDTH = 96 << 8;

/** A tile is 4 pixels square. */
const TILE_SHIFT = 2;
/** Fewer back faces than this do not repay the tiles. */
const LEAST_FOR_TILES = 256;

/** Finds the farthest depth of each tile, which is one level of Greene's Z pyramid (1993). */
export function findTiles(view: View, buffer: ZBuffer, backFaces: i32): void {
  buffer.hasTiles = backFaces >= LEAST_FOR_TILES && view.pitch >= 16;
  if (!buffer.hasTiles) return;
  const lineBytes = usize(view.pitch) << 2;
  const rowBytes = usize(view.samples) * lineBytes;
  const end = buffer.depths + usize(i32x4.extract_lane(i32x4.sub(buffer.last, buffer.first), 1) + 1) * rowBytes;
  for (let top = buffer.depths, tiles = buffer.tiles; top < end; top += rowBytes << TILE_SHIFT, tiles += view.pitch) {
    const bottom = min(end, top + (rowBytes << TILE_SHIFT));
    for (let next: usize = 0; next < lineBytes; next += 64) {
      const column = min(next, lineBytes - 64);
      v128.store(tiles + (column >> TILE_SHIFT), farthestOfTiles(top + column, bottom, lineBytes));
    }
  }
}

/** @inline */
function farthestOfTiles(start: usize, end: usize, lineBytes: usize): v128 {
  let a = v128.load(start);
  let b = v128.load(start, 16);
  let c = v128.load(start, 32);
  let d = v128.load(start, 48);
  for (let at = start + lineBytes; at < end; at += lineBytes) {
    a = f32x4.pmin(a, v128.load(at));
    b = f32x4.pmin(b, v128.load(at, 16));
    c = f32x4.pmin(c, v128.load(at, 32));
    d = f32x4.pmin(d, v128.load(at, 48));
  }
  return leastOfPairs(leastOfPairs(a, b), leastOfPairs(c, d));
}

/** @inline */
function leastOfPairs(a: v128, b: v128): v128 {
  return f32x4.pmin(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
}

/** Takes out of a run of entries the triangles whose whole group is hidden, without a look at them. Returns its new end. */
export function dropHiddenGroups(screen: Screen, buffer: ZBuffer, from: i32, to: i32): i32 {
  const view = screen.view;
  const entries = screen.entries;
  const lowOffset = view.offsetBound(false);
  const highOffset = view.offsetBound(true);
  let end = from;
  let tested: usize = 0;
  let isKept = true;
  for (let at = from; at < to; at++) {
    const entry = intAt(entries, at);
    if (entry >= 0 && screen.groupBox(entry) !== tested) {
      tested = screen.groupBox(entry);
      const low = v128.load(tested);
      const high = v128.load(tested, 16);
      const isWide = i32x4.extract_lane(i32x4.sub(high, low), 0) > GROUP_WIDTH;
      isKept = isWide || !isHidden(view, buffer, low, high, lowOffset, highOffset);
    }
    setInt(entries, end, entry);
    end += i32(isKept) | i32(entry < 0);
  }
  return end;
}

/** The same, by each triangle's own box. */
export function dropHiddenTriangles(screen: Screen, buffer: ZBuffer, from: i32, to: i32): i32 {
  const view = screen.view;
  const entries = screen.entries;
  const triangles = view.geometry.triangles;
  const vertices = screen.vertices;
  const lowOffset = view.offsetBound(false);
  const highOffset = view.offsetBound(true);
  let end = from;
  for (let at = from; at < to; at++) {
    const entry = intAt(entries, at);
    const row = triangles + (usize(max(0, entry)) << 4);
    const a = vectorAt(vertices, load<i32>(row));
    const b = vectorAt(vertices, load<i32>(row, 4));
    const c = vectorAt(vertices, load<i32>(row, 8));
    if (entry < 0 || !isHidden(view, buffer, lowest(a, b, c), highest(a, b, c), lowOffset, highOffset))
      setInt(entries, end++, entry);
  }
  return end;
}

/** Whether every sample in a box holds something nearer than any triangle in the box can be. @inline */
function isHidden(view: View, buffer: ZBuffer, low: v128, high: v128, lowOffset: v128, highOffset: v128): bool {
  const first = i32x4.max_s(firstPixel(low, highOffset), buffer.first);
  const last = i32x4.min_s(lastPixel(high, lowOffset), buffer.last);
  const bound = nearnessBound(low, high);
  if (buffer.hasTiles && isHiddenByTiles(view, buffer, first, last, bound)) return true;
  const lineBytes = usize(view.pitch) << 2;
  const allLines = (i32x4.extract_lane(last, 1) - i32x4.extract_lane(first, 1) + 1) * view.samples;
  const start = buffer.depths + usize(i32x4.extract_lane(i32x4.sub(first, buffer.first), 1) * view.samples) * lineBytes;
  for (let column = i32x4.extract_lane(first, 0); column <= i32x4.extract_lane(last, 0); column += 4) {
    let at = start + (usize(column) << 2);
    let farthest = v128.load(at);
    for (let lines = allLines; --lines > 0; ) {
      at += lineBytes;
      farthest = f32x4.pmin(farthest, v128.load(at));
    }
    if (v128.any_true(f32x4.le(farthest, bound))) return false;
  }
  return true;
}

/** It has no loop to mispredict, and so answers only for a box of up to four tiles by three. @inline */
function isHiddenByTiles(view: View, buffer: ZBuffer, first: v128, last: v128, bound: v128): bool {
  const corners = i32x4.shr_s(
    i32x4.sub(v128.shuffle<i64>(first, last, 0, 2), v128.shuffle<i64>(buffer.first, buffer.first, 0, 0)),
    TILE_SHIFT,
  );
  const left = i32x4.extract_lane(corners, 0);
  const top = i32x4.extract_lane(corners, 1);
  const across = i32x4.extract_lane(corners, 2) - left;
  const down = i32x4.extract_lane(corners, 3) - top;
  if (u32(across | down | (down + 1)) > 3) return false;
  const pitch = view.pitch;
  const at = buffer.tiles + usize(top * pitch + (left << 2));
  const upper = f32x4.pmin(v128.load(at), v128.load(at + usize((down >> 1) * pitch)));
  const farthest = f32x4.pmin(upper, v128.load(at + usize(down * pitch)));
  return !(i32x4.bitmask(f32x4.le(farthest, bound)) & ((2 << across) - 1));
}
