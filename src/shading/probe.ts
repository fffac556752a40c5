import { allocate } from "../kernel/heap.js";
import { bind, call } from "../kernel/kernel.js";
import { quadBytes } from "../kernel/layout.js";

export const MOST_PROBES = 1024;

/** Asks the shader for a surface's colour at any points of the picture. Create it inside the frame's heap scope. */
export class Probe {
  /** The latest answers, as 0xRRGGBB. */
  readonly colors: Int32Array = allocate(Int32Array, MOST_PROBES);
  private readonly xs = allocate(Float32Array, MOST_PROBES).fill(0);
  private readonly ys = allocate(Float32Array, MOST_PROBES).fill(0);

  constructor() {
    bind({ quads: allocate(Uint8Array, quadBytes(1)) });
  }

  put(index: number, x: number, y: number): void {
    this.xs[index] = x;
    this.ys[index] = y;
  }

  shade(id: number, count: number): void {
    call("shadePoints", id, this.xs, this.ys, count, this.colors);
  }

  colorAt(id: number, x: number, y: number): number {
    this.put(0, x, y);
    this.shade(id, 1);
    return this.colors[0];
  }
}
