// A shadow map's depths in fewer bits, with none lost, and with any of them still to be had directly.
//
// A surface's depths are nearly linear across a small tile, and so are their floats' bits, read as integers. A tile is
// kept as a plane and what each texel adds to it, in as many bits as the greatest needs. The integers wrap, so this is
// exact however badly the plane fits.

import { whole } from "../../../kernel/lanes/simd.kernel";
import { next, recordAt, slot } from "../../../kernel/memory.kernel";
import { Bytes } from "../../../kernel/types.kernel";
import { EMPTY_DEPTH_BYTE } from "../../../visibility/zbuffer/buffer.kernel";

/** A tile is 32 groups of four texels, so each bit of its residuals takes one vector. */
export const DEPTH_TILE_WIDTH = 16;
export const DEPTH_TILE_HEIGHT = 8;
const SLOPE_FRACTION_BITS = 6;
/** Four rows of eight depths. */
export const DEPTH_WINDOW_BYTES = 128;
export const DEPTH_WINDOW_LINE_BYTES = 32;

@unmanaged
export class DepthTile {
  base: i32;
  perColumn: i32;
  perRow: i32;
  /** 64 times the index of its first vector of residuals, plus the number of bits in each residual. */
  extent: i32;

  /** The plane's rise from the tile's corner to each of four texels in a row. */
  @inline rise(column: i32, row: i32): v128 {
    const across = i32x4.mul(whole(this.perColumn), i32x4(0, 1, 2, 3));
    return i32x4.shr_s(i32x4.add(across, whole(this.perColumn * column + this.perRow * row)), SLOPE_FRACTION_BITS);
  }
}

@unmanaged
export class PackedDepths {
  /** How many vectors of residuals have been given out. Threads take them in any order. */
  vectorCount: i32;
  /** Each lane is a stream of bits, for every fourth column. */
  residuals: Bytes;
  tiles: DepthTile;
  tilesAcross: i32;
  /** There is nothing outside these rows. */
  firstRow: i32;
  rowCount: i32;

  @inline tileAt(column: i32, row: i32): DepthTile {
    const index = (u32(row - this.firstRow) / DEPTH_TILE_HEIGHT) * this.tilesAcross + u32(column) / DEPTH_TILE_WIDTH;
    return recordAt<DepthTile>(this.tiles, index);
  }
}

/** Packs one row of tiles, whose depths begin at `first`. */
export function packTiles(packed: PackedDepths, row: i32, first: usize, lineBytes: usize): void {
  const end = first + usize(packed.tilesAcross) * 4 * DEPTH_TILE_WIDTH;
  let count = 0;
  for (let at = first, tile = packed.tileAt(0, row); at < end; at += 4 * DEPTH_TILE_WIDTH, tile = next<DepthTile>(tile))
    count += fitTile(tile, at, lineBytes);
  let vector = atomic.add<i32>(changetype<usize>(packed), count, offsetof<PackedDepths>("vectorCount"));
  for (
    let at = first, tile = packed.tileAt(0, row);
    at < end;
    at += 4 * DEPTH_TILE_WIDTH, tile = next<DepthTile>(tile)
  ) {
    const bits = tile.extent;
    if (bits > 0) writeResiduals(tile, at, lineBytes, bits, slot(packed.residuals, vector));
    tile.extent |= vector << 6;
    vector += bits;
  }
}

/** Slopes the plane by the corners, and lowers it until no texel is under it. Returns the bits that a residual needs. */
function fitTile(tile: DepthTile, first: usize, lineBytes: usize): i32 {
  const lastLine = first + usize(DEPTH_TILE_HEIGHT - 1) * lineBytes;
  const corner = load<i32>(first);
  const diagonal = load<i32>(lastLine, 4 * (DEPTH_TILE_WIDTH - 1)) - corner;
  const otherDiagonal = load<i32>(first, 4 * (DEPTH_TILE_WIDTH - 1)) - load<i32>(lastLine);
  tile.perColumn = ((diagonal + otherDiagonal) << (SLOPE_FRACTION_BITS - 1)) / (DEPTH_TILE_WIDTH - 1);
  tile.perRow = ((diagonal - otherDiagonal) << (SLOPE_FRACTION_BITS - 1)) / (DEPTH_TILE_HEIGHT - 1);
  let low = whole(0);
  let high = low;
  for (let row = 0, line = first; row < DEPTH_TILE_HEIGHT; row++, line += lineBytes) {
    for (let column = 0; column < DEPTH_TILE_WIDTH; column += 4) {
      const residuals = residualsOf(tile, corner, line, column, row);
      low = i32x4.min_s(low, residuals);
      high = i32x4.max_s(high, residuals);
    }
  }
  const least = leastOf(low);
  tile.base = corner + least;
  tile.extent = 32 - clz(~leastOf(v128.not(high)) - least);
  return tile.extent;
}

function writeResiduals(tile: DepthTile, first: usize, lineBytes: usize, bits: i32, to: usize): void {
  let pending = whole(0);
  let filled = 0;
  for (let row = 0, line = first; row < DEPTH_TILE_HEIGHT; row++, line += lineBytes) {
    for (let column = 0; column < DEPTH_TILE_WIDTH; column += 4) {
      const residuals = residualsOf(tile, tile.base, line, column, row);
      pending = v128.or(pending, i32x4.shl(residuals, filled));
      filled += bits;
      if (filled < 32) continue;
      v128.store(to, pending);
      to += 16;
      filled -= 32;
      pending = filled > 0 ? i32x4.shr_u(residuals, bits - filled) : whole(0);
    }
  }
}

/** @inline */
function residualsOf(tile: DepthTile, base: i32, line: usize, column: i32, row: i32): v128 {
  return i32x4.sub(i32x4.sub(v128.load(line + (usize(column) << 2)), whole(base)), tile.rise(column, row));
}

/** @inline */
function leastOf(lanes: v128): i32 {
  const pairs = i32x4.min_s(lanes, v128.shuffle<i32>(lanes, lanes, 2, 3, 0, 1));
  return min(i32x4.extract_lane(pairs, 0), i32x4.extract_lane(pairs, 1));
}

/** Unpacks the 4×4 depths that begin at a texel into a window, and returns where the first of them is. */
export function unpackSquare(packed: PackedDepths, column: i32, row: i32, window: usize): usize {
  for (let left = column & ~3, to = window; left < column + 4; left += 4, to += 16) {
    for (let down = 0; down < 4; down++)
      v128.store(to + usize(down) * DEPTH_WINDOW_LINE_BYTES, unpackGroup(packed, left, row + down));
  }
  return window + (usize(column & 3) << 2);
}

/** @inline */
function unpackGroup(packed: PackedDepths, column: i32, row: i32): v128 {
  if (u32(row - packed.firstRow) >= u32(packed.rowCount)) return i8x16.splat(EMPTY_DEPTH_BYTE);
  const tile = packed.tileAt(column, row);
  const bits = tile.extent & 63;
  if (bits === 0 && (tile.perColumn | tile.perRow) === 0) return whole(tile.base);
  const x = column & (DEPTH_TILE_WIDTH - 1);
  const y = row & (DEPTH_TILE_HEIGHT - 1);
  const start = ((y * DEPTH_TILE_WIDTH + x) >> 2) * bits;
  const at = slot(packed.residuals, (tile.extent >> 6) + (start >> 5));
  // A shift's count is taken modulo 32, so one that may be 32 is made in two steps.
  const stream = v128.or(i32x4.shr_u(v128.load(at), start), i32x4.shl(i32x4.shl(v128.load(at, 16), 1), ~start));
  const residuals = v128.and(stream, whole(i32((u64(1) << bits) - 1)));
  return i32x4.add(i32x4.add(residuals, whole(tile.base)), tile.rise(x, y));
}
