// Recursive ray tracing (Whitted 1980): a hit on a mirror or glass leaves a reflected and a refracted path behind it.

import { add, mul, scalar, splat } from "../../kernel/lanes/simd.kernel";
import { largest3, scaled } from "../../kernel/lanes/vec3.kernel";
import { floatLane } from "../../kernel/memory.kernel";
import { SurfaceInteraction } from "../interaction.kernel";
import { fresnel, reflect, refract } from "../materials/specular.kernel";
import { FAINTEST, Path, Paths } from "./paths.kernel";

/** The interaction's lanes are `count` of the paths' hits, from `first`. */
export function splitAtMirrorsAndGlass(paths: Paths, hit: SurfaceInteraction, first: i32, count: i32): void {
  const material = paths.shader.materialOf(hit);
  if (!v128.any_true(v128.or(material.mirror.largest(), material.transmission.largest()))) return;
  reflect(hit, paths.reflected, paths.refracted);
  refract(hit, material, paths.refracted);
  const reflectance = fresnel(hit, material);
  for (let lane = 0; lane < count; lane++) {
    const path = paths.hit(first + lane);
    if (path.bounces < paths.shader.scene.mostBounces) split(paths, path, hit, lane, floatLane(reflectance, lane));
  }
}

function split(paths: Paths, path: Path, hit: SurfaceInteraction, lane: i32, reflectance: f32): void {
  const material = paths.materialOf(path);
  const throughput = scaled(path.throughput, floatLane(hit.opacity, lane));
  const offGlass = splat(reflectance * scalar(material.transmission.largest()));
  const back = mul(throughput, add(material.mirror.lane(0), offGlass));
  const through = scaled(mul(throughput, material.transmission.lane(0)), 1 - reflectance);
  if (largest3(back) > FAINTEST) paths.bounce(path, path.end(), hit, lane, paths.reflected, back);
  if (largest3(through) > FAINTEST)
    paths.bounce(path, path.end(), hit, lane, paths.refracted, through).medium = paths.mediumBeyond(path);
}
