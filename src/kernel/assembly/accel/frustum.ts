// The space that a tile's rays pass through: four planes, and an axis along which depth is measured.

import { Lanes3 } from "../core/lanes";
import { recordAt } from "../core/memory";
import { add, mul, splat } from "../core/simd";
import { Lanes, Mask } from "../core/types";
import { View } from "../raster/view";
import { Node } from "./bvh";

/** Far more than single precision can move a ray or a box, on a stage about 1 across. */
export const FRUSTUM_MARGIN: f32 = 1e-5;

/** The inside is where normal · point + offset ≥ 0. Each value is in all four lanes. */
@unmanaged
export class FrustumSide {
  normal: Lanes3;
  offset: Lanes;
}

@unmanaged
export class Frustum {
  axis: Lanes3;
  sides: FrustumSide;
}

/** Aims it through a rectangle, in pixels from the picture's top left. */
export function aimFrustum(frustum: Frustum, view: View, left: i32, top: i32, right: i32, bottom: i32): void {
  const camera = view.camera;
  const x = f64(left + right - view.width) * 0.5;
  const y = f64(top + bottom - view.height) * 0.5;
  setSide(recordAt<FrustumSide>(frustum.sides, 0), view, f64(left) - f64(view.width) * 0.5, 1, 0);
  setSide(recordAt<FrustumSide>(frustum.sides, 1), view, f64(right) - f64(view.width) * 0.5, -1, 0);
  setSide(recordAt<FrustumSide>(frustum.sides, 2), view, f64(top) - f64(view.height) * 0.5, 0, 1);
  setSide(recordAt<FrustumSide>(frustum.sides, 3), view, f64(bottom) - f64(view.height) * 0.5, 0, -1);
  const turn = f64(i32(camera.isPerspective));
  const dx = camera.ray.x + turn * (x * camera.rightStep.x + y * camera.downStep.x);
  const dy = camera.ray.y + turn * (x * camera.rightStep.y + y * camera.downStep.y);
  const dz = camera.ray.z + turn * (x * camera.rightStep.z + y * camera.downStep.z);
  const scale = 1 / sqrt(dx * dx + dy * dy + dz * dz);
  frustum.axis.set(splat(f32(dx * scale)), splat(f32(dy * scale)), splat(f32(dz * scale)));
}

/** The side on which the screen's x or y is `at`, and the inside is towards (inX, inY). @inline */
function setSide(side: FrustumSide, view: View, at: f64, inX: f64, inY: f64): void {
  const camera = view.camera;
  const clip = inX !== 0 ? camera.clipX : camera.clipY;
  const lean = camera.isPerspective ? at : 0;
  const x = clip.x - lean * camera.depth.x;
  const y = clip.y - lean * camera.depth.y;
  const z = clip.z - lean * camera.depth.z;
  const scale = (inX + inY) / sqrt(x * x + y * y + z * z);
  side.normal.set(splat(f32(x * scale)), splat(f32(y * scale)), splat(f32(z * scale)));
  side.offset = splat(f32((lean - at - camera.eye.dot(x, y, z)) * scale) + FRUSTUM_MARGIN);
}

/** The children of a node that no side has wholly outside. @inline */
export function childrenInside(frustum: Frustum, node: Node): Mask {
  const sides = frustum.sides;
  const across = f32x4.pmin(inset(sides, node), inset(recordAt<FrustumSide>(sides, 1), node));
  const down = f32x4.pmin(inset(recordAt<FrustumSide>(sides, 2), node), inset(recordAt<FrustumSide>(sides, 3), node));
  return v128.and(f32x4.ge(f32x4.pmin(across, down), splat(0)), i32x4.ne(node.children, i32x4.splat(0)));
}

/** How far inside a side each child's innermost corner is. @inline */
function inset(side: FrustumSide, node: Node): Lanes {
  const x = f32x4.pmax(mul(side.normal.x, node.low.x), mul(side.normal.x, node.high.x));
  const y = f32x4.pmax(mul(side.normal.y, node.low.y), mul(side.normal.y, node.high.y));
  const z = f32x4.pmax(mul(side.normal.z, node.low.z), mul(side.normal.z, node.high.z));
  return add(add(x, y), add(z, side.offset));
}

/** The depth of each child's nearest corner. @inline */
export function depthsOf(frustum: Frustum, node: Node): Lanes {
  const axis = frustum.axis;
  const x = f32x4.pmin(mul(axis.x, node.low.x), mul(axis.x, node.high.x));
  const y = f32x4.pmin(mul(axis.y, node.low.y), mul(axis.y, node.high.y));
  return add(add(x, y), f32x4.pmin(mul(axis.z, node.low.z), mul(axis.z, node.high.z)));
}
