import { finishes, triangles } from "./bound";
import { MATERIAL_BITS } from "./geometry";
import { slot } from "./memory";

/** What a material has beyond the lighting equation, as shading/finishes.ts packs it. Lengths are in stage units. */
@unmanaged
export class Finish {
  diffuse: v128;
  specular: v128;
  emission: v128;
  mirror: v128;
  transmission: v128;
  absorption: v128;
  shininess: f32;
  opacity: f32;
  alphaCutoff: f32;
  bump: f32;
  ior: f32;
  halo: f32;
  /** How often light sampling picks a unit of its area, before dividing by the total. */
  power: f32;
  /** 1 if what is behind it can show. */
  isSheer: f32;
  diffuseMap: usize;
  emissionMap: usize;
  alphaMap: usize;
  normalMap: usize;
  bumpMap: usize;
}

/** @inline */
export function triangleOf(id: i32): i32 {
  return (id >> 1) - 1;
}

/** @inline */
export function finishOf(id: i32): Finish {
  return changetype<Finish>(finishes + usize(load<i32>(slot(triangles, triangleOf(id)), 12) & MATERIAL_BITS) * 160);
}
