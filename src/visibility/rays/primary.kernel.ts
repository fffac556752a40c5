// Visibility by one ray through each sample. The rays of a tile walk the hierarchy together, as one frustum, and enter
// a box if any of them does (Wald, Boulos and Shirley 2007).

import { generateRays, RayLanes } from "../../camera/view/ray-lanes.kernel";
import { View } from "../../camera/view/view.kernel";
import { Leaf, Node } from "../../geometry/bvh/bvh.kernel";
import { castRay, searchedTo, Tracer } from "../../geometry/bvh/traverse.kernel";
import { BandRing } from "../../kernel/bands.kernel";
import { add, lane0, lane1, mul, splat } from "../../kernel/lanes/simd.kernel";
import { floatLane, recordAt, setInt } from "../../kernel/memory.kernel";
import { Bytes, Ints } from "../../kernel/types.kernel";
import { aimFrustum, childrenInside, distancesTo, Frustum } from "./frustum.kernel";
import { meetLeaf, quadsEntering, RayQuad, startQuad } from "./packet.kernel";

/** A tile is two quads wide. */
const TILE = 8;
export const TILE_QUADS = 16;
/** Tiles are first tried this many columns at a time, since much of a picture is often empty. */
const BLOCK = 32;

/** One thread's ray casting. */
@unmanaged
export class RayCaster {
  view: View;
  tracer: Tracer;
  frustum: Frustum;
  /** The frustum's own, of RAY_STACK_BYTES. An entry is a node and its child's lane, and then that child's distance. */
  stack: Bytes;
  rays: RayLanes;
  quads: RayQuad;
  /** A byte for each quad. */
  masks: Bytes;
  idRing: BandRing;
  /** For each band, the nodes that its rays and frusta visited. */
  bandVisits: Ints;
  /** If wanted, the nodes that each pixel's ray visits. Every ray then goes alone. */
  pixelVisits: Ints;
  /** The current tile's first column and row, its number of quads, and its sample. */
  left: i32;
  top: i32;
  quadCount: i32;
  sample: i32;
}

export function castBand(caster: RayCaster, band: i32, _previous: i32): i32 {
  const view = caster.view;
  const top = view.top(band);
  const bottom = top + view.rows(band);
  const rowBytes = usize(view.samples * view.pitch) << 2;
  const ids = caster.idRing.at(band);
  memory.fill(ids, 0, usize(view.rows(band)) * rowBytes);
  caster.tracer.visits = 0;
  let isMet = false;
  for (let block = 0; block < view.width; block += BLOCK) {
    aimFrustum(caster.frustum, view, block, top, block + BLOCK, bottom);
    if (!caster.pixelVisits && !walk(caster, true)) continue;
    isMet = true;
    for (caster.top = top; caster.top < bottom; caster.top += TILE) {
      caster.quadCount = 2 * min(TILE, bottom - caster.top);
      for (caster.left = block; caster.left < min(view.width, block + BLOCK); caster.left += TILE)
        castTile(caster, ids + usize(caster.top - top) * rowBytes + (usize(caster.left) << 2), rowBytes);
    }
  }
  setInt(caster.bandVisits, band, caster.tracer.visits);
  return i32(isMet);
}

function castTile(caster: RayCaster, ids: usize, rowBytes: usize): void {
  const view = caster.view;
  aimFrustum(caster.frustum, view, caster.left, caster.top, caster.left + TILE, caster.top + (caster.quadCount >> 1));
  for (caster.sample = 0; caster.sample < view.samples; caster.sample++) {
    if (caster.pixelVisits) startRays(caster);
    else if (!walk(caster, false)) return;
    const line = ids + (usize(caster.sample * view.pitch) << 2);
    for (let index = 0; index < caster.quadCount; index++) {
      const quad = recordAt<RayQuad>(caster.quads, index);
      const found = i32x4(quad.ray(0).id, quad.ray(1).id, quad.ray(2).id, quad.ray(3).id);
      v128.store(line + usize(index >> 1) * rowBytes + 16 * usize(index & 1), found);
    }
  }
}

/** Takes the frustum through the hierarchy, from near to far. Returns whether it met a leaf. The rays wait for the first. */
function walk(caster: RayCaster, stopsAtLeaf: bool): bool {
  const bvh = caster.tracer.bvh;
  const bottom = caster.stack;
  let top = pushChildren(caster, 0, bottom);
  let isStarted = false;
  while (top > bottom) {
    top -= 8;
    const parent = recordAt<Node>(bvh.nodes, load<i32>(top) >> 2);
    const lane = load<i32>(top) & 3;
    const child = parent.child(lane);
    if (child > 0) {
      if (!isStarted || quadsEntering(caster.quads, caster.quadCount, parent, lane, 0))
        top = pushChildren(caster, child, top);
      continue;
    }
    if (stopsAtLeaf) return true;
    if (!isStarted) startRays(caster);
    isStarted = true;
    visitLeaf(caster, parent, lane);
  }
  return isStarted;
}

/** Stacks the children that the frustum meets, with the nearest on top. Returns the new top. @inline */
function pushChildren(caster: RayCaster, index: i32, first: usize): usize {
  const node = recordAt<Node>(caster.tracer.bvh.nodes, index);
  const inside = childrenInside(caster.frustum, node);
  const distances = distancesTo(caster.frustum, node);
  let top = first;
  caster.tracer.visits++;
  for (let lanes = inside; lanes; lanes &= lanes - 1, top += 8) {
    const distance = floatLane(distances, ctz(lanes));
    let at = top;
    for (; at > first && load<f32>(at - 4) < distance; at -= 8) store<u64>(at, load<u64>(at - 8));
    store<i32>(at, (index << 2) | ctz(lanes));
    store<f32>(at, distance, 4);
  }
  return top;
}

function startRays(caster: RayCaster): void {
  const view = caster.view;
  const offset = mul(f32x4.convert_i32x4_s(view.sampleOffset(caster.sample)), splat(1 / 256.0));
  for (let index = 0; index < caster.quadCount; index++) {
    const quad = recordAt<RayQuad>(caster.quads, index);
    const left = caster.left + 4 * (index & 1);
    const row = caster.top + (index >> 1);
    const columns = add(splat(f32(left)), f32x4(0, 1, 2, 3));
    const entering = generateRays(view, caster.rays, columns, row, lane0(offset), lane1(offset));
    const live = v128.and(entering, f32x4.lt(columns, splat(f32(view.width))));
    for (let lane = 0; lane < 4; lane++) {
      caster.rays.copyLaneTo(lane, quad.ray(lane));
      quad.ray(lane).reset(view.culled);
    }
    const limit = searchedTo(view.geometry, quad.ray(0));
    if (!startQuad(quad, caster.rays, live, limit) || caster.pixelVisits)
      castAlone(caster, quad, i32x4.bitmask(live), row * view.width + left);
  }
}

function castAlone(caster: RayCaster, quad: RayQuad, live: i32, firstPixel: i32): void {
  const tracer = caster.tracer;
  for (let lanes = live; lanes; lanes &= lanes - 1) {
    const before = tracer.visits;
    castRay(tracer, quad.ray(ctz(lanes)));
    if (caster.pixelVisits) setInt(caster.pixelVisits, firstPixel + ctz(lanes), tracer.visits - before);
  }
}

function visitLeaf(caster: RayCaster, parent: Node, lane: i32): void {
  const bvh = caster.tracer.bvh;
  const leaf = recordAt<Leaf>(bvh.leaves, ~parent.child(lane));
  caster.tracer.visits++;
  let quads = quadsEntering(caster.quads, caster.quadCount, parent, lane, caster.masks);
  for (; quads; quads &= quads - 1)
    meetLeaf(bvh.geometry, recordAt<RayQuad>(caster.quads, ctz(quads)), load<u8>(caster.masks + ctz(quads)), leaf);
}
