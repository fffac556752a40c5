// The shadings, by the names that `--shading` takes.

import { MaterialModel } from "../kernel/records.js";
import type { ShadingTraits } from "../scene/settings.js";

export interface ShadingEntry extends ShadingTraits {
  /** The kernel's material model. */
  readonly id: number;
}

export const SHADINGS = {
  flat: { id: MaterialModel.phong, interpolation: "flat", isLit: true },
  gouraud: { id: MaterialModel.phong, interpolation: "gouraud", isLit: true },
  phong: { id: MaterialModel.phong, interpolation: "smooth", isLit: true, takesPaths: true },
  blinn: { id: MaterialModel.blinn, interpolation: "smooth", isLit: true, takesPaths: true },
  unlit: { id: MaterialModel.unlit, interpolation: "smooth", isLit: false },
  pbr: { id: MaterialModel.pbr, interpolation: "smooth", isLit: true, takesPaths: true, isPhysical: true },
} satisfies Record<string, ShadingEntry>;

export type Shading = keyof typeof SHADINGS;

export function shadingNamed(name: string): ShadingEntry {
  return SHADINGS[name as Shading];
}
