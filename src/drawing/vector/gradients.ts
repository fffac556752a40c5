// Turns polygons into triangles with a colour at each corner, halving one only while the shader disagrees with the
// colours that a viewer would blend across it.

import { Paths } from "../../math/paths.js";
import { MOST_PROBES, type Probe } from "../../shading/probe.js";
import { IntList } from "../../util/arrays.js";
import { channel, type Gradients } from "../drawing.js";
import { fitRamp } from "../ramp.js";

/** In sRGB levels. */
const TOLERANCE = 2.5;
/** In pixels: the longest side that is never halved, and the distance between probes. */
const SHORTEST_SIDE = 1.5;
const PROBE_SPACING = 10;
const MOST_STEPS = Math.floor(Math.sqrt(2 * MOST_PROBES)) - 3;

export class GradientBuilder {
  private readonly paths = new Paths();
  private readonly colors = new IntList();
  private readonly probe: Probe;
  private readonly needsRamps: boolean;

  /** With `needsRamps`, each triangle must also do as one linear gradient. */
  constructor(probe: Probe, needsRamps: boolean) {
    this.probe = probe;
    this.needsRamps = needsRamps;
  }

  add(id: number, outline: Float64Array): void {
    const colorAt = (at: number): number => this.probe.colorAt(id, outline[at], outline[at + 1]);
    for (let at = 4; at < outline.length; at += 2) {
      const corners = [0, at - 2, at];
      this.refine(
        id,
        corners.map((k) => outline[k]),
        corners.map((k) => outline[k + 1]),
        corners.map(colorAt),
      );
    }
  }

  finish(): Gradients {
    return { kind: "gradients", paths: this.paths, colors: this.colors.items.subarray(0, this.colors.length) };
  }

  private refine(id: number, xs: number[], ys: number[], colors: number[]): void {
    const squares = xs.map(
      (x, k) => (xs[(k + 1) % 3] - x) * (xs[(k + 1) % 3] - x) + (ys[(k + 1) % 3] - ys[k]) * (ys[(k + 1) % 3] - ys[k]),
    );
    const from = squares.indexOf(Math.max(...squares));
    const longest = Math.sqrt(squares[from]);
    if (
      longest <= SHORTEST_SIDE ||
      this.fits(id, xs, ys, colors, Math.min(MOST_STEPS, 1 + Math.ceil(longest / PROBE_SPACING)))
    ) {
      for (let k = 0; k < 3; k++) {
        this.paths.addPoint(xs[k], ys[k]);
        this.colors.push(colors[k]);
      }
      this.paths.endPath();
      return;
    }
    const to = (from + 1) % 3;
    const [x, y] = [(xs[from] + xs[to]) / 2, (ys[from] + ys[to]) / 2];
    const color = this.probe.colorAt(id, x, y);
    for (const moved of [to, from]) this.refine(id, xs.with(moved, x), ys.with(moved, y), colors.with(moved, color));
  }

  /** Probes a lattice that divides each side into `steps`. */
  private fits(id: number, xs: number[], ys: number[], colors: number[], steps: number): boolean {
    if (this.needsRamps && fitRamp(colors, 0).error > TOLERANCE) return false;
    const { probe } = this;
    const [x, y] = [xs[0], ys[0]];
    const [ux, uy, vx, vy] = [xs[1] - x, ys[1] - y, xs[2] - x, ys[2] - y];
    let count = 0;
    for (let i = 0; i <= steps; i++) {
      for (let j = 0; i + j <= steps; j++)
        probe.put(count++, x + (ux * i + vx * j) / steps, y + (uy * i + vy * j) / steps);
    }
    probe.shade(id, count);
    for (let k = 0; k < 3; k++) if (!blends(probe.colors, colors, k, steps)) return false;
    return true;
  }
}

/** Whether one channel of a lattice is near the blend of the corners. Times `steps`, it is all in whole numbers. */
function blends(lattice: Int32Array, corners: number[], k: number, steps: number): boolean {
  const first = channel(corners[0], k);
  const alongI = channel(corners[1], k) - first;
  const alongJ = channel(corners[2], k) - first;
  const most = Math.floor(TOLERANCE * steps);
  for (let i = 0, at = 0; i <= steps; i++) {
    for (let j = 0; i + j <= steps; j++, at++)
      if (Math.abs((first - channel(lattice[at], k)) * steps + alongI * i + alongJ * j) > most) return false;
  }
  return true;
}
