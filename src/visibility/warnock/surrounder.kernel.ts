// What a triangle that surrounds one of Warnock's regions hides there.

import { intAt, setInt } from "../../kernel/memory.kernel";
import { Band } from "../band.kernel";
import { fromCentre, NEARNESS_ROUNDING, ScreenTriangle } from "../triangle.kernel";
import { QUADRANT_BITS } from "./quadrants.kernel";

/** Drops each triangle that is behind the surrounder's at the box's corners, or at its own. Returns the list's end. */
export function dropHidden(band: Band, lists: usize, surrounder: ScreenTriangle, box: v128, from: i32, to: i32): i32 {
  const view = band.screen.view;
  const left = f64(fromCentre(i32x4.extract_lane(box, 0), view.width));
  const top = f64(fromCentre(i32x4.extract_lane(box, 1), view.height));
  const right = f64(fromCentre(i32x4.extract_lane(box, 2), view.width));
  const bottom = f64(fromCentre(i32x4.extract_lane(box, 3), view.height));
  const widest = max(-left, right);
  const tallest = max(-top, bottom);
  let kept = from;
  for (let at = from; at < to; at++) {
    const entry = intAt(lists, at);
    const other = band.triangle(entry >>> QUADRANT_BITS);
    const a = f64(surrounder.a) - f64(other.a);
    const b = f64(surrounder.b) - f64(other.b);
    const c = f64(surrounder.c) - f64(other.c);
    const sizes =
      (f64(abs(surrounder.a)) + f64(abs(other.a))) * widest +
      (f64(abs(surrounder.b)) + f64(abs(other.b))) * tallest +
      (f64(abs(surrounder.c)) + f64(abs(other.c)));
    const needed = NEARNESS_ROUNDING * sizes - c;
    let isHidden = lesser(a * left, a * right) + lesser(b * top, b * bottom) > needed;
    if (a === 0 && b === 0 && c === 0) isHidden = changetype<usize>(surrounder) < changetype<usize>(other);
    else if (!isHidden) isHidden = leastAtCorners(other, a, b, view.width, view.height) > needed;
    setInt(lists, kept, entry);
    kept += i32(!isHidden);
  }
  return kept;
}

/** The least of a·x + b·y at a triangle's corners. @inline */
function leastAtCorners(triangle: ScreenTriangle, a: f64, b: f64, width: i32, height: i32): f64 {
  let least: f64 = Infinity;
  for (let k = 0; k < 3; k++) {
    const corner = triangle.edge(k);
    const x = fromCentre(i32x4.extract_lane(corner, 0), width);
    least = lesser(least, a * x + b * fromCentre(i32x4.extract_lane(corner, 1), height));
  }
  return least;
}

/** Unlike `min`, this does not branch. @inline */
function lesser(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}
