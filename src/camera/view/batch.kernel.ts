// A batch of projected triangles, which are set up four at a time. Each step is a short loop over the whole batch, so that
// its trips to memory and its chains of dependent steps overlap.

import { surfaceId } from "../../geometry/geometry.kernel";
import { Lanes3, Lanes4 } from "../../kernel/lanes/lanes.kernel";
import { whole } from "../../kernel/lanes/simd.kernel";
import { intAt, next, recordAt, setVector, slot, vectorAt } from "../../kernel/memory.kernel";
import { Ints, Lanes, Vector } from "../../kernel/types.kernel";
import { MOST_CORNERS, Screen } from "./screen.kernel";
import { facesThisWay } from "./setup.kernel";

/** A batch holds this many, so that a word has a bit for each. */
export const BATCH_TRIANGLES = 64;
/** With more than this, the fan of a clipped polygon might not fit. */
const MOST_WITH_ROOM = BATCH_TRIANGLES - (MOST_CORNERS - 2);

/** Four triangles, one to a lane. */
@unmanaged
export class ScreenQuad {
  ids: v128;
  /** Of the three corners, in 1/256 pixel. */
  xs: Lanes3;
  ys: Lanes3;
  /** The greatest and the least nearness of those. */
  nearest: Lanes;
  farthest: Lanes;
  /** (a, b, c) such that nearness = a·x + (b·y + c), with x and y in pixels from the picture's centre. */
  plane: Lanes3;
  /** In doubles, for the first two triangles and the last two: a normal, and its dot product with the way from the eye. */
  firstNormals: Lanes4;
  lastNormals: Lanes4;
}

/** One thread's scratch. */
@unmanaged
export class TriangleBatch {
  screen: Screen;
  /** For each triangle, the addresses of its screen vertices, in the order that makes its area positive, and its id. */
  members: Ints;
  quads: ScreenQuad;
  count: i32;

  @inline get hasRoom(): bool {
    return this.count <= MOST_WITH_ROOM;
  }

  @inline get endQuad(): ScreenQuad {
    return recordAt<ScreenQuad>(this.quads, (this.count + 3) >> 2);
  }

  @inline corner(index: i32, k: usize): v128 {
    return v128.load(load<usize>(slot(this.members, index) + (k << 2)));
  }

  @inline id(index: i32): i32 {
    return load<i32>(slot(this.members, index), 12);
  }

  @inline plane(index: i32): Vector {
    return recordAt<ScreenQuad>(this.quads, index >> 2).plane.lane(index & 3);
  }

  /** Adds a triangle, or the fan of a clipped polygon, as a bin names them. */
  @inline add(entry: i32, isBack: bool): void {
    if (entry < 0) addClipped(this, ~entry, isBack);
    else {
      const vertices = whole(i32(this.screen.vertices));
      const member = memberOf(this.screen.view.geometry.triangles, vertices, entry, isBack, cornerOrder(isBack));
      setVector(this.members, this.count++, member);
    }
  }
}

/** Empties the batch and fills it from one bin, up to `to` at most. Returns the first entry that it did not take. */
export function takeEntries(batch: TriangleBatch, from: i32, to: i32, isBack: bool): i32 {
  const screen = batch.screen;
  const entries = screen.entries;
  const members = batch.members;
  const triangles = screen.view.geometry.triangles;
  const vertices = whole(i32(screen.vertices));
  const order = cornerOrder(isBack);
  let at = from;
  for (const end = min(to, from + BATCH_TRIANGLES); at < end && intAt(entries, at) >= 0; at++)
    setVector(members, at - from, memberOf(triangles, vertices, intAt(entries, at), isBack, order));
  batch.count = at - from;
  for (; at < to && batch.hasRoom; at++) batch.add(intAt(entries, at), isBack);
  return at;
}

/** A front face's last two corners change places. @inline */
function cornerOrder(isBack: bool): v128 {
  const swap = v128.andnot(i32x4(0, 0x0c0c0c0c, 0x0c0c0c0c, 0), whole(-i32(isBack)));
  return v128.xor(i32x4(0x03020100, 0x07060504, 0x0b0a0908, 0x0f0e0d0c), swap);
}

/** @inline */
function memberOf(triangles: Ints, vertices: v128, triangle: i32, isBack: bool, order: v128): v128 {
  const addresses = i32x4.add(i32x4.shl(v128.swizzle(vectorAt(triangles, triangle), order), 4), vertices);
  return i32x4.replace_lane(addresses, 3, surfaceId(triangle, isBack));
}

function addClipped(batch: TriangleBatch, index: i32, isBack: bool): void {
  const polygon = batch.screen.polygon(index);
  const first = i32(polygon.corners);
  for (let k = 2; k < polygon.cornerCount; k++) {
    if (!facesThisWay(polygon.corner(0), polygon.corner(k - 1), polygon.corner(k), isBack)) continue;
    const member = i32x4(first, first + 16 * (k - 1), first + 16 * k, surfaceId(polygon.triangle, isBack));
    setVector(batch.members, batch.count++, v128.swizzle(member, cornerOrder(isBack)));
  }
}

/** Gives the quads their ids and corners. The lanes after the last triangle repeat it. */
export function gatherQuads(batch: TriangleBatch): void {
  let members = batch.members;
  for (let k = batch.count; k & 3; k++) setVector(members, k, vectorAt(members, k - 1));
  for (let quad = batch.quads, end = batch.endQuad; quad !== end; quad = next<ScreenQuad>(quad), members += 64) {
    const firstIds = v128.shuffle<i32>(v128.load(members), v128.load(members, 16), 2, 6, 3, 7);
    const lastIds = v128.shuffle<i32>(v128.load(members, 32), v128.load(members, 48), 2, 6, 3, 7);
    quad.ids = v128.shuffle<i64>(firstIds, lastIds, 1, 3);
    const a = gatherCorner(quad, members, 0);
    const b = gatherCorner(quad, members, 1);
    const c = gatherCorner(quad, members, 2);
    quad.nearest = f32x4.pmax(f32x4.pmax(a, b), c);
    quad.farthest = f32x4.pmin(f32x4.pmin(a, b), c);
  }
}

/** Returns their nearness. @inline */
function gatherCorner(quad: ScreenQuad, members: usize, k: usize): Lanes {
  const p = v128.load(load<usize>(members + 4 * k));
  const q = v128.load(load<usize>(members + 4 * k, 16));
  const r = v128.load(load<usize>(members + 4 * k, 32));
  const s = v128.load(load<usize>(members + 4 * k, 48));
  const first = v128.shuffle<i32>(p, q, 0, 4, 1, 5);
  const last = v128.shuffle<i32>(r, s, 0, 4, 1, 5);
  v128.store(changetype<usize>(quad.xs) + 16 * k, v128.shuffle<i64>(first, last, 0, 2));
  v128.store(changetype<usize>(quad.ys) + 16 * k, v128.shuffle<i64>(first, last, 1, 3));
  return v128.shuffle<i64>(v128.shuffle<i32>(p, q, 2, 6, 3, 7), v128.shuffle<i32>(r, s, 2, 6, 3, 7), 1, 3);
}
