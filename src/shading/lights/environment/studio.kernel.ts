// Paints a photographer's studio as a panorama: soft boxes in a grey room.

import { Lanes3 } from "../../../kernel/lanes/lanes.kernel";
import { add, atLeast, div, isPositive, mad, mix, mul, saturate, splat, sub } from "../../../kernel/lanes/simd.kernel";
import { recordAt } from "../../../kernel/memory.kernel";
import { Lanes } from "../../../kernel/types.kernel";
import { Panorama } from "./panorama.kernel";

/** A rectangle that faces the middle of the room from a distance of 1. */
@unmanaged
export class SoftBox {
  centre: Lanes3;
  /** Along each side, and as long as 1 over half of it. */
  across: Lanes3;
  along: Lanes3;
  radiance: Lanes3;
  /** 1 over the share of the way to the middle in which its edge fades. */
  sharpness: Lanes;
}

@unmanaged
export class Studio {
  /** The room's radiance straight down, just under and over the horizon, and straight up. */
  floor: Lanes;
  farFloor: Lanes;
  wall: Lanes;
  ceiling: Lanes;
  boxes: SoftBox;
  boxCount: i32;
  /** Scratch. */
  direction: Lanes3;
  light: Lanes3;
}

export function paintStudioRow(studio: Studio, to: Panorama, row: i32): void {
  const direction = studio.direction;
  const light = studio.light;
  for (let column = 0; column < to.width; column += 4) {
    to.findDirections(column, row, direction);
    const below = mix(studio.farFloor, studio.floor, smooth(mul(direction.y, splat(-1.4))));
    const above = mix(studio.wall, studio.ceiling, smooth(direction.y));
    light.fill(mix(below, above, smooth(mad(direction.y, splat(5), splat(0.5)))));
    for (let index = 0; index < studio.boxCount; index++)
      addBox(recordAt<SoftBox>(studio.boxes, index), direction, light);
    to.setTexels(column, row, light);
  }
}

/** @inline */
function addBox(box: SoftBox, direction: Lanes3, light: Lanes3): void {
  const ahead = atLeast(direction.dot(box.centre), splat(1e-6));
  const x = f32x4.abs(direction.dot(box.across));
  const y = f32x4.abs(direction.dot(box.along));
  if (!v128.any_true(isPositive(sub(ahead, f32x4.pmax(x, y))))) return;
  light.setMoved(
    light,
    box.radiance,
    mul(profile(div(x, ahead), box.sharpness), profile(div(y, ahead), box.sharpness)),
  );
}

/** A diffuser is brightest before its lamp, and dims towards its edge at 1. @inline */
function profile(offset: Lanes, sharpness: Lanes): Lanes {
  const within = saturate(offset);
  const edge = smooth(mul(sub(splat(1), within), sharpness));
  return mul(edge, mad(mul(within, within), splat(-0.35), splat(1)));
}

/** @inline */
function smooth(value: Lanes): Lanes {
  const t = saturate(value);
  return mul(mul(t, t), sub(splat(3), add(t, t)));
}
