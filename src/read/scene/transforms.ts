// How a scene writes a transform, and what that comes to.

import * as v from "valibot";
import {
  type Affine,
  axisRotation,
  IDENTITY,
  inOrder,
  quaternionRotation,
  scaling,
  translation,
} from "../../math/affine.js";
import { normalize, scale, type Vec3 } from "../../math/vec3.js";
import * as is from "../../options/schemas.js";

const AXES: Record<string, Vec3> = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };
const rows = (size: number) =>
  v.pipe(
    v.array(is.listOf<readonly number[]>(is.anyNumber, size, `${size} numbers`), `${size} rows`),
    v.length(size, `${size} rows`),
  );
const amount = v.optional(is.anyNumber);

const ROTATIONS = {
  euler: v.strictObject({
    euler: is.vector,
    order: v.optional(v.picklist(["xyz", "xzy", "yxz", "yzx", "zxy", "zyx"])),
  }),
  axis: v.strictObject({ axis: is.direction, angle: is.anyNumber }),
  quaternion: v.strictObject({
    quaternion: v.pipe(
      is.listOf<readonly number[]>(is.anyNumber, 4, "four numbers"),
      v.check((xyzw) => xyzw.some((value) => Math.abs(value) > 1e-30), "four numbers that are not all 0"),
    ),
  }),
  matrix: v.strictObject({ matrix: rows(3) }),
};

export const transformEntries = {
  scale: v.optional(v.union([is.anyNumber, is.vector], "a number or three numbers")),
  shear: v.optional(v.strictObject({ xy: amount, xz: amount, yx: amount, yz: amount, zx: amount, zy: amount })),
  mirror: v.optional(v.union([v.picklist(["x", "y", "z"]), is.direction], '"x", "y", "z" or the normal of a plane')),
  rotate: v.optional(is.byKey(is.vector, ROTATIONS)),
  pivot: v.optional(is.vector),
  translate: v.optional(is.vector),
  matrix: v.optional(
    v.pipe(
      rows(4),
      v.check((all) => String(all[3]) === "0,0,0,1", "four rows of which the last is 0, 0, 0, 1"),
    ),
  ),
};

export const transformStep = v.strictObject(transformEntries);
export type TransformStep = v.InferInput<typeof transformStep>;

/** Scale, shear, mirror and rotate about the pivot; then translate; then the matrix. */
export function transformOf({
  scale: factor = 1,
  shear = {},
  mirror,
  rotate,
  pivot = [0, 0, 0],
  translate = [0, 0, 0],
  matrix,
}: TransformStep): Affine {
  const { xy = 0, xz = 0, yx = 0, yz = 0, zx = 0, zy = 0 } = shear;
  const normal = mirror && normalize(typeof mirror === "string" ? AXES[mirror] : mirror);
  return inOrder(
    translation(scale(pivot, -1)),
    scaling(typeof factor === "number" ? [factor, factor, factor] : factor),
    [1, xy, xz, 0, yx, 1, yz, 0, zx, zy, 1, 0],
    normal ? IDENTITY.map((value, at) => value - 2 * normal[at >> 2] * (normal[at & 3] ?? 0)) : IDENTITY,
    rotate ? rotationOf(rotate) : IDENTITY,
    translation(pivot),
    translation(translate),
    matrix ? matrix.slice(0, 3).flat() : IDENTITY,
  );
}

function rotationOf(rotation: NonNullable<TransformStep["rotate"]>): Affine {
  if ("axis" in rotation) return axisRotation(rotation.axis, rotation.angle);
  if ("quaternion" in rotation) return quaternionRotation(rotation.quaternion);
  if ("matrix" in rotation) return rotation.matrix.flatMap((row) => [...row, 0]);
  const { euler, order = "xyz" } = "euler" in rotation ? rotation : { euler: rotation };
  return inOrder(...[...order].map((letter) => axisRotation(AXES[letter], euler["xyz".indexOf(letter)])));
}
