import type { View } from "../../camera/view/view.js";
import type { Kernel } from "../../kernel/kernel.js";
import { type Display, loops, type Shader } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import type { LitScene } from "../scene.js";
import { createShader } from "../shader.js";

export const MOST_PROBES = 1024;

/** Asks the shader for a surface's colour at any points of the picture. */
export class Probe {
  /** The latest answers, as 0xRRGGBB. */
  readonly colors: Int32Array;
  private readonly kernel: Kernel;
  private readonly shader: Struct<Shader>;
  private readonly display: Struct<Display>;
  private readonly xs: Float32Array;
  private readonly ys: Float32Array;

  constructor(lit: LitScene, view: View) {
    const { arena } = view;
    this.kernel = arena.kernel;
    this.shader = createShader({ ...lit, features: { ...lit.features, isSupersampled: false } }, view);
    this.display = lit.display;
    this.colors = arena.allocate(Int32Array, MOST_PROBES);
    this.xs = arena.zeros(Float32Array, MOST_PROBES);
    this.ys = arena.zeros(Float32Array, MOST_PROBES);
  }

  shade(id: number, count: number): void {
    this.kernel.call(loops.shadePoints, this.shader, this.display, id, this.xs, this.ys, count, this.colors);
  }

  /** That of the first of a few points that were last shaded. */
  get opacity(): number {
    return this.kernel.call(loops.firstOpacity, this.shader);
  }

  put(index: number, x: number, y: number): void {
    this.xs[index] = x;
    this.ys[index] = y;
  }

  colorAt(id: number, x: number, y: number): number {
    this.put(0, x, y);
    this.shade(id, 1);
    return this.colors[0];
  }
}
