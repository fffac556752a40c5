import { BLACK, type LinearColor, WHITE } from "./color.js";

export interface Material {
  readonly name?: string;
  /** White if absent on a mesh with vertex colours, which multiply it; otherwise a blue grey. */
  readonly diffuse?: LinearColor;
  /** The diffuse colour if absent. */
  readonly ambient?: LinearColor;
  readonly specular?: LinearColor;
  readonly shininess?: number;
  readonly emission?: LinearColor;
}

export type FullMaterial = Required<Omit<Material, "name">>;

/** For faces that have no material at all. */
export const DEFAULT_MATERIAL: Material = { specular: [0.22, 0.22, 0.22], shininess: 28 };

const DEFAULT_DIFFUSE: LinearColor = [0.42, 0.5, 0.62];

export function withDefaults(material: Material, hasVertexColors: boolean): FullMaterial {
  const diffuse = material.diffuse ?? (hasVertexColors ? WHITE : DEFAULT_DIFFUSE);
  return {
    diffuse,
    ambient: material.ambient ?? diffuse,
    specular: material.specular ?? BLACK,
    shininess: material.shininess ?? 32,
    emission: material.emission ?? BLACK,
  };
}
