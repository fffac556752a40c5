import { cosDegrees, sinDegrees } from "./trig.js";
import { cross, dot, scale, type Vec3 } from "./vec3.js";

/** An affine transform: the top three rows of a 4×4 matrix, row by row. */
export type Affine = readonly number[];

export const IDENTITY: Affine = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

/** The transform that applies `steps` in order, the first one first. */
export function inOrder(...steps: Affine[]): Affine {
  return steps.reduce((before, after) =>
    IDENTITY.map((_, at) => {
      const row = at & ~3;
      const column = at & 3;
      const turned = after[row] * before[column] + after[row + 1] * before[4 + column];
      return turned + after[row + 2] * before[8 + column] + (column === 3 ? after[row + 3] : 0);
    }),
  );
}

export function translation([x, y, z]: Vec3): Affine {
  return [1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z];
}

export function scaling([x, y, z]: Vec3): Affine {
  return [x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0];
}

/** Turns about the fixed X axis, then Y, then Z. */
export function eulerRotation(degrees: Vec3): Affine {
  const [cx, cy, cz] = degrees.map(cosDegrees);
  const [sx, sy, sz] = degrees.map(sinDegrees);
  return inOrder(
    [1, 0, 0, 0, 0, cx, -sx, 0, 0, sx, cx, 0],
    [cy, 0, sy, 0, 0, 1, 0, 0, -sy, 0, cy, 0],
    [cz, -sz, 0, 0, sz, cz, 0, 0, 0, 0, 1, 0],
  );
}

/** A quaternion is x, y, z, w, of any length but 0. */
export function quaternionRotation([x, y, z, w]: readonly number[]): Affine {
  const s = 2 / (x * x + y * y + z * z + w * w);
  return [
    [1 - s * (y * y + z * z), s * (x * y - z * w), s * (x * z + y * w), 0],
    [s * (x * y + z * w), 1 - s * (x * x + z * z), s * (y * z - x * w), 0],
    [s * (x * z - y * w), s * (y * z + x * w), 1 - s * (x * x + y * y), 0],
  ].flat();
}

export function isMirrored(matrix: Affine): boolean {
  const [x, y, z] = rows(matrix);
  return dot(x, cross(y, z)) < 0;
}

/** The transform for normals: the inverse transpose up to a positive factor. It exists even for a flattening scale. */
export function normalTransform(matrix: Affine): Affine {
  const [x, y, z] = rows(matrix);
  const side = isMirrored(matrix) ? -1 : 1;
  return [cross(y, z), cross(z, x), cross(x, y)].flatMap((row) => [...scale(row, side), 0]);
}

function rows(m: Affine): Vec3[] {
  return [0, 4, 8].map((at) => [m[at], m[at + 1], m[at + 2]]);
}
