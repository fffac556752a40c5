import { cosDegrees, sinDegrees } from "../math/trig.js";

/**
 * The midpoint algorithm for an ellipse or a circle around a pixel, with whole radii. Along the flatter part of each
 * quadrant it steps by columns and along the steeper by rows, and asks whether the midpoint of two pixels is inside.
 */
export function midpointEllipse(across: number, down: number, plot: (x: number, y: number) => void): void {
  const walk = (a: number, b: number, put: (u: number, v: number) => void): void => {
    // Four times the ellipse's function at (u, v − ½).
    let excess = a * a * (1 - 4 * b);
    for (let u = 0, v = b; u <= a && b * b * (u - 1) <= a * a * v; excess += 4 * b * b * (2 * u++ + 1)) {
      for (; excess > 0 && v > 0; v--) excess -= 8 * a * a * (v - 1);
      for (let k = 0; k < 4; k++) put(k & 1 ? -u : u, k & 2 ? -v : v);
    }
  };
  walk(across, down, plot);
  walk(down, across, (u, v) => plot(v, u));
}

/** Corners that stay within 0.01 of the true curve. The first is repeated at the end. */
export function ellipsePoints([x, y]: readonly number[], [across, down]: readonly number[]): number[] {
  const steps = 4 * Math.ceil(2 + 5.6 * Math.sqrt(Math.max(across, down)));
  return Array.from({ length: steps + 1 }, (_, step) => [
    x + across * cosDegrees((360 * step) / steps),
    y + down * sinDegrees((360 * step) / steps),
  ]).flat();
}
