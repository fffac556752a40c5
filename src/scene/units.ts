// How long a scene's unit is, and what figures are given in.

import { MILLIMETRES_PER_UNIT, POINTS_PER_UNIT, type Unit } from "../options/lengths.js";
import type { Scene } from "./scene.js";

/** What one unit of a scene's coordinates comes to. */
export interface UnitLength {
  /** On paper, at full size. */
  readonly points: number;
  /** In the unit of the figures. */
  readonly figure: number;
}

/** `units` is that of the figures, and of the coordinates too if the scene has none of its own. */
export function unitLengthOf({ millimetres }: Pick<Scene, "millimetres">, { units }: { units: Unit }): UnitLength {
  if (millimetres === undefined) return { points: POINTS_PER_UNIT[units], figure: 1 };
  return { points: millimetres * POINTS_PER_UNIT.mm, figure: millimetres / MILLIMETRES_PER_UNIT[units] };
}
