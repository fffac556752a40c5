import { channel } from "./drawing.js";

/** A triangle's three colours as one linear gradient: from corner `from` to the next, with the third `share` of the way. */
export interface Ramp {
  readonly from: number;
  readonly share: number;
  /** The largest change of a channel along it, and the largest error at the third corner. */
  readonly range: number;
  readonly error: number;
}

export function fitRamp(colors: ArrayLike<number>, at: number): Ramp {
  const step = (from: number, to: number, k: number): number =>
    channel(colors[at + (to % 3)], k) - channel(colors[at + from], k);
  const product = (from: number, to: number): number =>
    step(from, from + 1, 0) * step(from, to, 0) +
    step(from, from + 1, 1) * step(from, to, 1) +
    step(from, from + 1, 2) * step(from, to, 2);
  let from = 0;
  for (let corner = 1; corner < 3; corner++) if (product(corner, corner + 1) > product(from, from + 1)) from = corner;
  const share = product(from, from + 2) / (product(from, from + 1) || 1);
  let range = 0;
  let error = 0;
  for (let k = 0; k < 3; k++) {
    range = Math.max(range, Math.abs(step(from, from + 1, k)));
    error = Math.max(error, Math.abs(step(from, from + 2, k) - share * step(from, from + 1, k)));
  }
  return { from, share, range, error };
}

export function meanColor(colors: ArrayLike<number>, from: number, to: number): number {
  let mean = 0;
  for (let k = 0; k < 3; k++) {
    let sum = 0;
    for (let at = from; at < to; at++) sum += channel(colors[at], k);
    mean = (mean << 8) | Math.round(sum / (to - from));
  }
  return mean;
}

export function levelsApart(a: number, b: number): number {
  return Math.max(
    Math.abs(channel(a, 0) - channel(b, 0)),
    Math.abs(channel(a, 1) - channel(b, 1)),
    Math.abs(channel(a, 2) - channel(b, 2)),
  );
}
