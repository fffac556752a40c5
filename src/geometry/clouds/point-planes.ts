// The plane that a cloud has at each of its points.

import { cross, normalize, type Vec3 } from "../../math/vec3.js";
import { NEIGHBOURS, type Neighbourhoods } from "./neighbours.js";

/** A point takes a neighbour's plane only if it fits this many times better than its own. */
const CLEARLY = 8;

/** The unit normal of each, either way round. Beside a sharp edge it is that of one face, not a mean of the two. */
export function planesOf({ points, nearest }: Neighbourhoods): Float64Array {
  const fitted = new Float64Array(points.length);
  const errors = new Float64Array(points.length / 3);
  const offPlane = (point: number, other: number): number => {
    let height = 0;
    for (let k = 0; k < 3; k++) height += (points[3 * other + k] - points[3 * point + k]) * fitted[3 * point + k];
    return height * height;
  };
  for (let point = 0; point < errors.length; point++) {
    fitted.set(planeAt(points, nearest, point), 3 * point);
    for (let at = NEIGHBOURS * point; at < NEIGHBOURS * (point + 1) && nearest[at] >= 0; at++)
      errors[point] += offPlane(point, nearest[at]);
  }
  const planes = new Float64Array(points.length);
  for (let point = 0; point < errors.length; point++) {
    let best = point;
    let least = errors[point] / CLEARLY;
    for (let at = NEIGHBOURS * point; at < NEIGHBOURS * (point + 1) && nearest[at] >= 0; at++) {
      const error = errors[nearest[at]] + offPlane(nearest[at], point);
      if (error >= least) continue;
      best = nearest[at];
      least = error;
    }
    for (let k = 0; k < 3; k++) planes[3 * point + k] = fitted[3 * best + k];
  }
  return planes;
}

/** By least squares, through a point and its neighbours. */
function planeAt(points: Float64Array, nearest: Int32Array, point: number): Vec3 {
  // biome-ignore format: the sums of the offsets, and of their products
  let count = 1, sx = 0, sy = 0, sz = 0, xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0;
  for (let at = NEIGHBOURS * point; count <= NEIGHBOURS && nearest[at] >= 0; at++, count++) {
    const x = points[3 * nearest[at]] - points[3 * point];
    const y = points[3 * nearest[at] + 1] - points[3 * point + 1];
    const z = points[3 * nearest[at] + 2] - points[3 * point + 2];
    sx += x;
    sy += y;
    sz += z;
    xx += x * x;
    xy += x * y;
    xz += x * z;
    yy += y * y;
    yz += y * z;
    zz += z * z;
  }
  const a: Vec3 = [xx - (sx * sx) / count, xy - (sx * sy) / count, xz - (sx * sz) / count];
  const b: Vec3 = [a[1], yy - (sy * sy) / count, yz - (sy * sz) / count];
  const c: Vec3 = [a[2], b[2], zz - (sz * sz) / count];
  // The covariance's adjugate is nearly the normal times itself, so its largest row lies along the normal.
  const [x, y, z] = [cross(b, c), cross(c, a), cross(a, b)];
  const largest = Math.max(x[0], y[1], z[2]);
  return largest > 0 ? normalize(largest === x[0] ? x : largest === y[1] ? y : z) : [0, 1, 0];
}
