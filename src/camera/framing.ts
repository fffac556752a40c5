// Places a camera whose direction is known so that its subject just fills the picture.

import type { Basis } from "../math/axes.js";
import { add, combine, dot, scale, type Vec3 } from "../math/vec3.js";
import type { Extent } from "./extent.js";

export interface Axes extends Basis {
  /** For a line of sight that is not square to the picture: how far right and up a point appears to move with its depth. */
  readonly shear?: readonly [number, number];
  /** For pixels that are not square: how far across the picture a unit to the right appears, and a unit up. */
  readonly stretch?: number;
  readonly skew?: number;
}

/** The vectors that measure where a point is across and up the picture, and the line of sight, of unit depth. */
export function sheared({ right, up, forward, shear: [x, y] = [0, 0], stretch, skew = 0 }: Axes): {
  across: Vec3;
  upwards: Vec3;
  sight: Vec3;
} {
  return {
    across: stretch ? combine([stretch, skew, x], right, up, forward) : add(right, scale(forward, x)),
    upwards: add(up, scale(forward, y)),
    sight: combine([stretch ? (skew * y - x) / stretch : -x, -y, 1], right, up, forward),
  };
}

/** The eye for a view that spreads `tanX` and `tanY` to each side. A target, if given, stays in the middle. */
export function framePerspective(
  subject: Extent,
  axes: Axes,
  target: Vec3 | undefined,
  tanX: number,
  tanY: number,
): Vec3 {
  const { forward } = axes;
  const { across: right, upwards: up, sight } = sheared(axes);
  // Two opposite sides of the view pyramid, pushed in until they touch, meet at the nearest possible eye.
  const touch = (across: Vec3, spread: number): { offset: number; depth: number } => {
    const high = subject.support(add(across, scale(forward, -spread)));
    const low = subject.support(add(scale(across, -1), scale(forward, -spread)));
    const offset = target ? dot(target, across) : (high - low) / 2;
    return { offset, depth: Math.min(offset - high, -offset - low) / spread };
  };
  const spreads = [subject.fill * tanX, subject.fill * tanY];
  const fits = [touch(right, spreads[0]), touch(up, spreads[1])];
  const front = -subject.support(scale(forward, -1));
  const depth = Math.min(fits[0].depth, fits[1].depth, front - subject.radius / 100);

  // In the other direction there is room to spare. Narrowing that pair until it meets at the eye centres the model.
  const middle = Math.max(dot(subject.centre, forward), front);
  const offsets = [right, up].map((across, k) => {
    for (let step = 0; step < 2 && !target && fits[k].depth > depth && fits[k].depth < middle; step++) {
      spreads[k] *= (middle - fits[k].depth) / (middle - depth);
      fits[k] = touch(across, spreads[k]);
    }
    return fits[k].offset;
  });
  return combine([offsets[0], offsets[1], depth], axes.right, axes.up, sight);
}

export function frameParallel(subject: Extent, axes: Axes, target: Vec3 | undefined): Vec3 {
  const { across: right, upwards: up, sight } = sheared(axes);
  const [x, y] = [right, up].map((across) =>
    target ? dot(target, across) : (subject.support(across) - subject.support(scale(across, -1))) / 2,
  );
  return combine([x, y, dot(subject.centre, axes.forward) - 2 * subject.radius], axes.right, axes.up, sight);
}

/** Half the height of a parallel view from `eye` that holds everything. */
export function fitHeight(subject: Extent, axes: Axes, eye: Vec3, aspect: number): number {
  const [halfWidth, halfHeight] = halfExtents(subject, axes, eye);
  return Math.max(halfWidth / aspect, halfHeight, subject.radius * 1e-9) / subject.fill;
}

/** How far the geometry reaches from the middle of a parallel view, across and up. */
export function halfExtents(subject: Extent, axes: Axes, eye: Vec3): number[] {
  const { across: right, upwards: up } = sheared(axes);
  return [right, up].map((across) =>
    Math.max(subject.support(across) - dot(eye, across), subject.support(scale(across, -1)) + dot(eye, across)),
  );
}
