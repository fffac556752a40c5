// Physically based glass and mirrors where no path is sampled. Glass shows what is behind it: straight behind for a
// rasteriser, and refracted for Whitted's rays, which also find what a smooth surface mirrors besides the sky.

import { castRay } from "../../../geometry/bvh/traverse.kernel";
import { isPositive, mul, saturate, splat, sub, whole } from "../../../kernel/lanes/simd.kernel";
import { largest3, scaled } from "../../../kernel/lanes/vec3.kernel";
import { floatLane, intLane } from "../../../kernel/memory.kernel";
import { FAINTEST, Path, Paths } from "../../integrators/paths.kernel";
import { hash } from "../../integrators/random.kernel";
import { SurfaceInteraction } from "../../interaction.kernel";
import { Integrator } from "../../scene.kernel";
import { crossGlass, keepToSide, SMOOTH } from "./sample.kernel";
import { surfaceOf } from "./surface.kernel";

/** A ray from the eye becomes this many at frosted glass, or fewer where the spread of its slopes is under a quarter. */
const FROSTED_RAYS: f32 = 12;
/** A mirrored ray stands for all of a lobe up to the first roughness, and for none from the second. */
const SHARP: f32 = 0.1;
export const BLURRED_PERCENT = 30;
const BLURRED = f32(f64(BLURRED_PERCENT) / 100);

/** Leaves the paths that go on from up to four hits. */
export function splitPhysically(paths: Paths, hit: SurfaceInteraction, first: i32, count: i32): void {
  const present = (1 << count) - 1;
  const glass = present & i32x4.bitmask(isPositive(surfaceOf(hit).transmittance.largest()));
  if (glass) passThroughGlass(paths, hit, first, glass);
  const smooth = present & i32x4.bitmask(f32x4.lt(surfaceOf(hit).facets.roughness, splat(BLURRED)));
  if (smooth && paths.shader.scene.integrator === Integrator.whitted) traceMirrors(paths, hit, first, smooth);
}

function passThroughGlass(paths: Paths, hit: SurfaceInteraction, first: i32, lanes: i32): void {
  const surface = surfaceOf(hit);
  const scene = paths.shader.scene;
  const pair = paths.shader.pair;
  const frosted = i32x4.bitmask(f32x4.ge(surface.roughness, splat(SMOOTH)));
  const splits = i32x4.trunc_sat_f32x4_s(
    f32x4.ceil(mul(saturate(mul(surface.facets.alphaT, splat(4))), splat(FROSTED_RAYS))),
  );
  for (let ray = 0, waiting = lanes; waiting; ray++) {
    pair.draw(i32x4.add(i32x4.mul(hit.sampleIndex, splits), whole(ray)), hash(hit.key, whole(8)));
    const passing = crossGlass(hit, pair, scene.integrator === Integrator.whitted, paths.refracted, paths.reflected);
    keepToSide(hit, paths.refracted, whole(-1));
    keepToSide(hit, paths.reflected, whole(0));
    for (let rest = waiting; rest; rest &= rest - 1) {
      const lane = ctz(rest);
      const path = paths.hit(first + lane);
      const isFrosted = ((frosted >> lane) & 1) !== 0;
      const rays = isFrosted && path.bounces === 0 ? intLane(splits, lane) : 1;
      if (ray + 1 === rays) waiting &= ~(1 << lane);
      const share = floatLane(hit.opacity, lane) / f32(rays);
      const throughput = mul(scaled(path.throughput, share), surface.transmittance.lane(lane));
      const bends = path.bounces < scene.mostBounces || (isFrosted && scene.integrator === Integrator.direct);
      const onward = bends ? floatLane(passing, lane) : f32(1);
      if (largest3(throughput) * (1 - onward) > FAINTEST)
        paths.bounce(path, path.end(), hit, lane, paths.reflected, scaled(throughput, 1 - onward));
      if (largest3(throughput) * onward * f32(rays) > FAINTEST)
        goThrough(paths, path, hit, lane, scaled(throughput, onward), bends);
    }
  }
}

/** Inside a solid, the far side must be found even if backs are culled. */
function goThrough(paths: Paths, path: Path, hit: SurfaceInteraction, lane: i32, throughput: v128, bends: bool): void {
  const onward = bends
    ? paths.bounce(path, path.end(), hit, lane, paths.refracted, throughput)
    : paths.goOn(path, f32x4.replace_lane(throughput, 3, 0));
  markCrossing(paths, path, onward, hit, lane);
  onward.culled = onward.seesBackground && !changetype<usize>(onward.medium) ? paths.shader.view.culled : 0;
}

/** Tells a path that has come through the glass what it is now inside, and whether it still comes from the eye. */
export function markCrossing(paths: Paths, path: Path, onward: Path, hit: SurfaceInteraction, lane: i32): void {
  if (floatLane(surfaceOf(hit).isSolid, lane) > 0) onward.medium = paths.mediumBeyond(path);
  onward.seesBackground = path.bounces === 0 || path.seesBackground;
}

/** The sky has been mirrored already, blurred as it should be. A ray that hits something takes its place. */
function traceMirrors(paths: Paths, hit: SurfaceInteraction, first: i32, lanes: i32): void {
  const surface = surfaceOf(hit);
  const sharpness = saturate(mul(sub(splat(BLURRED), surface.facets.roughness), splat(1 / (BLURRED - SHARP))));
  paths.reflected.setMirrored(hit.outgoing, surface.facets.normal);
  keepToSide(hit, paths.reflected, whole(0));
  for (let rest = lanes; rest; rest &= rest - 1) {
    const lane = ctz(rest);
    const path = paths.hit(first + lane);
    const share = f32x4.replace_lane(scaled(path.throughput, floatLane(mul(sharpness, hit.opacity), lane)), 3, 0);
    const throughput = mul(share, surface.specularAlbedo.lane(lane));
    if (path.bounces >= paths.shader.scene.mostBounces || largest3(throughput) <= FAINTEST) continue;
    const mirrored = paths.bounce(path, path.end(), hit, lane, paths.reflected, throughput);
    castRay(paths.tracer, mirrored);
    if (mirrored.id) paths.deposit(path, f32x4.neg(share), surface.mirroredSky.lane(lane));
    else paths.count--;
  }
}
