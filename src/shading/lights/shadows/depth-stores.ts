// The two ways to keep some bands of a shadow map: as floats, or packed without loss. What is kept goes in `arena`.

import { bandSamples, forEachThread, type View } from "../../../camera/view/view.js";
import type { Arena } from "../../../kernel/arena.js";
import { Ring } from "../../../kernel/band-ring.js";
import {
  BandRing,
  DEPTH_TILE_HEIGHT,
  DEPTH_TILE_WIDTH,
  DEPTH_WINDOW_BYTES,
  DepthTile,
  MapPoints,
  PackedDepths,
  SHADOW_FILTER,
  type ShadowMap,
} from "../../../kernel/records.js";
import type { Struct } from "../../../kernel/struct.js";

interface DepthStore {
  readonly fields: Partial<ShadowMap>;
  /** Where each thread's Z-buffer draws. */
  readonly rings: readonly Struct<BandRing>[];
  /** Once the map is drawn, gives back the room that it did not need. */
  trim?(): void;
}

/** Bands are drawn in place, between two empty margins. */
export function plainStore(arena: Arena, view: View, firstBand: number, count: number): DepthStore {
  const margin = SHADOW_FILTER * view.pitch;
  const depths = arena.allocate(Float32Array, count * bandSamples(view) + 2 * margin);
  depths.fill(Number.NEGATIVE_INFINITY, 0, margin).fill(Number.NEGATIVE_INFINITY, -margin);
  const stride = 4 * bandSamples(view);
  const ring = view.arena.record(BandRing, { first: depths.subarray(margin), stride, count, firstBand });
  return {
    fields: {
      depths,
      topRow: firstBand * view.bandRows - SHADOW_FILTER,
      bottomRow: (firstBand + count) * view.bandRows,
    },
    rings: forEachThread(view, () => ring),
  };
}

/** Each thread packs a band before it draws the next. A map's side and its bands are whole numbers of tiles. */
export function packedStore(arena: Arena, view: View, firstBand: number, count: number): DepthStore {
  const rowCount = count * view.bandRows;
  const tilesAcross = view.width / DEPTH_TILE_WIDTH;
  const tiles = arena.roomFor(DepthTile, (tilesAcross * rowCount) / DEPTH_TILE_HEIGHT);
  const residuals = arena.allocate(Int32Array, view.width * rowCount);
  const packed = arena.record(PackedDepths, {
    residuals,
    tiles,
    tilesAcross,
    firstRow: firstBand * view.bandRows,
    rowCount,
  });
  return {
    fields: { packed },
    rings: forEachThread(view, () => Ring.withSlack(view.arena, 4 * bandSamples(view)).record),
    trim: () => arena.shrink(residuals, 16 * packed.get("vectorCount")),
  };
}

/** One thread's scratch for looking up either kind. */
export function createMapPoints(arena: Arena, count = 1): Struct<MapPoints> {
  return arena.roomFor(MapPoints, count).set({ windows: arena.allocate(Uint8Array, 4 * DEPTH_WINDOW_BYTES) });
}
