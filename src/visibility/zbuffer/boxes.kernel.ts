// Sets up triangles for scan conversion, four at a time: the box of samples around each, and its edge functions there.
//
// A sample is covered when all three edge functions are at least 0. An edge that is neither a top nor a left edge
// has 1 subtracted, so a sample on an edge that two triangles share goes to exactly one of them.

import { ScreenQuad } from "../../camera/view/batch.kernel";
import { firstPixel, highest, lastPixel, lowest } from "../../camera/view/setup.kernel";
import { lane0, lane1, mul, splat, sub, whole } from "../../kernel/lanes/simd.kernel";
import { next } from "../../kernel/memory.kernel";
import { Set64 } from "../sets.kernel";
import { BoxQuad, ZBuffer } from "./buffer.kernel";

// Up to this size in 1/256 pixel, edge functions stay below 2^31, and testing the whole box beats finding spans.
const SMALL_WIDTH = 24 << 8;
const SMALL_HEIGHT = 128 << 8;

/** Finds the box of each triangle of the batch, and which are large. Returns those that have a sample in the band. */
export function findBoxes(buffer: ZBuffer, sample: i32): Set64 {
  const batch = buffer.batch;
  const view = batch.screen.view;
  const offsetX = lane0(view.sampleOffset(sample));
  const offsetY = lane1(view.sampleOffset(sample));
  const rowBytes = whole((view.samples * view.pitch) << 2);
  const origin = whole(i32(buffer.depths) + ((sample * view.pitch) << 2));
  const centreX = splat(f32(view.width) * 0.5);
  const centreY = splat(f32(view.height) * 0.5);
  let areEmpty: u64 = 0;
  let areLarge: u64 = 0;
  let box = buffer.boxes;
  for (let quad = batch.quads, end = batch.endQuad, k: u64 = 0; quad !== end; quad = next<ScreenQuad>(quad), k += 4) {
    const xs = quad.xs;
    const ys = quad.ys;
    const left = lowest(xs.x, xs.y, xs.z);
    const right = highest(xs.x, xs.y, xs.z);
    const top = lowest(ys.x, ys.y, ys.z);
    const bottom = highest(ys.x, ys.y, ys.z);
    const isWide = i32x4.gt_s(i32x4.sub(right, left), whole(SMALL_WIDTH));
    areLarge |= u64(i32x4.bitmask(v128.or(isWide, i32x4.gt_s(i32x4.sub(bottom, top), whole(SMALL_HEIGHT))))) << k;
    const column = firstPixel(left, offsetX);
    const row = i32x4.max_s(firstPixel(top, offsetY), lane1(buffer.first));
    const lastColumns = i32x4.sub(i32x4.min_s(lastPixel(right, offsetX), lane0(buffer.last)), column);
    const lastRows = i32x4.sub(i32x4.min_s(lastPixel(bottom, offsetY), lane1(buffer.last)), row);
    areEmpty |= u64(i32x4.bitmask(v128.or(lastColumns, lastRows))) << k;
    const rowStarts = i32x4.add(origin, i32x4.mul(i32x4.sub(row, lane1(buffer.first)), rowBytes));
    box.starts = i32x4.add(rowStarts, i32x4.shl(column, 2));
    box.heights = i32x4.add(i32x4.mul(lastRows, rowBytes), rowBytes);
    box.lastColumns = lastColumns;
    const x = i32x4.add(i32x4.shl(column, 8), offsetX);
    const y = i32x4.add(i32x4.shl(row, 8), offsetY);
    box.x = sub(mul(f32x4.convert_i32x4_s(x), splat(1 / 256.0)), centreX);
    box.y = sub(mul(f32x4.convert_i32x4_s(y), splat(1 / 256.0)), centreY);
    setEdge(box, 0, xs.x, ys.x, xs.y, ys.y, x, y);
    setEdge(box, 1, xs.y, ys.y, xs.z, ys.z, x, y);
    setEdge(box, 2, xs.z, ys.z, xs.x, ys.x, x, y);
    box = next<BoxQuad>(box);
  }
  buffer.largeTriangles = areLarge;
  return ~areEmpty & (u64.MAX_VALUE >> (64 - batch.count));
}

/** @inline */
function setEdge(box: BoxQuad, k: usize, fromX: v128, fromY: v128, toX: v128, toY: v128, x: v128, y: v128): void {
  const dx = i32x4.sub(toX, fromX);
  const dy = i32x4.sub(toY, fromY);
  const edge = i32x4.sub(i32x4.mul(dx, i32x4.sub(y, fromY)), i32x4.mul(dy, i32x4.sub(x, fromX)));
  v128.store(changetype<usize>(box.edges) + 16 * k, i32x4.add(edge, biasOf(dx, dy)));
  v128.store(changetype<usize>(box.perColumn) + 16 * k, i32x4.shl(i32x4.sub(fromY, toY), 8));
  v128.store(changetype<usize>(box.perRow) + 16 * k, i32x4.shl(dx, 8));
}

/** −1 where dy > 0, or dy = 0 and dx < 0. @inline */
export function biasOf(dx: v128, dy: v128): v128 {
  return i32x4.gt_s(dy, i32x4.shr_s(dx, 31));
}
