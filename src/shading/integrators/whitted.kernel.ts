// Recursive ray tracing (Whitted 1980): a hit on a mirror or glass leaves a reflected and a refracted path behind it.

import { add, mul, scalar, splat } from "../../kernel/lanes/simd.kernel";
import { largest3, scaled } from "../../kernel/lanes/vec3.kernel";
import { floatLane } from "../../kernel/memory.kernel";
import { Vector } from "../../kernel/types.kernel";
import { SurfaceInteraction } from "../interaction.kernel";
import { fresnel, reflect, refract } from "../materials/specular.kernel";
import { FAINTEST, Path, Paths } from "./paths.kernel";

/** Finds both directions for four hits. Returns false if none of them is a mirror or glass. */
export function prepareSplit(paths: Paths, hit: SurfaceInteraction): bool {
  const material = paths.shader.materialOf(hit);
  if (!v128.any_true(v128.or(material.mirror.largest(), material.transmission.largest()))) return false;
  reflect(hit, paths.reflected, paths.refracted);
  refract(hit, material, paths.refracted);
  paths.reflectance = fresnel(hit, material);
  return true;
}

export function split(
  paths: Paths,
  path: Path,
  point: Vector,
  hit: SurfaceInteraction,
  lane: i32,
  throughput: v128,
): void {
  const material = paths.materialOf(path);
  const share = floatLane(paths.reflectance, lane);
  const back = mul(throughput, add(material.mirror.lane(0), splat(share * scalar(material.transmission.largest()))));
  const through = scaled(mul(throughput, material.transmission.lane(0)), 1 - share);
  if (largest3(back) > FAINTEST) paths.bounce(path, point, hit, lane, paths.reflected, back);
  if (largest3(through) > FAINTEST)
    paths.bounce(path, point, hit, lane, paths.refracted, through).medium = paths.mediumBeyond(path);
}
