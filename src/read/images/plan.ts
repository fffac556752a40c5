import type { Arena } from "../../kernel/arena.js";
import type { Step } from "../../kernel/pool.js";
import type { Texels } from "../../scene/texture.js";

/** How the kernel is to decode an image's file. There is none for a rare kind of file, or for one with anything odd. */
export interface Plan {
  readonly width: number;
  readonly height: number;
  /** The texels will be in `arena`. */
  prepare(arena: Arena, scratch: Arena): Prepared;
}

export interface Prepared {
  /** Its result is whether the data was sound. */
  readonly step: Step;
  /** A check that the main thread can make while another runs the step. */
  isIntact?(): boolean;
  /** For after the step. It gives nothing if the file turns out to be at fault. */
  finish(): { texels: Texels; hasAlpha: boolean } | undefined;
}

export function greyPalette(): Uint8Array {
  return new Uint8Array(1024).map((_, at) => ((at & 3) === 3 ? 255 : at >> 2));
}
