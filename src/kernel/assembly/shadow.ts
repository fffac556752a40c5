// How much of a light reaches a point: by a shadow map (Williams 1978), or by a ray.

import { hasTransparency, isPathTraced, rays, shadowsByRay } from "./bound";
import { opacityAt, uvAt } from "./dress";
import { finishOf } from "./finish";
import { aimRay, castRay, hitPoint, passThrough, Ray, weighCorners } from "./ray";
import { add, dot3, mul, splat, sub } from "./simd";
import { onSphere, sphereUv } from "./sphere";
import { largest3, moved, scaled, unit3 } from "./vec3";

/** A light's view and its depths, as shading/shadow-maps.ts packs them. A light's maps are linked, finest first. */
@unmanaged
class ShadowMap {
  eye: v128;
  right: v128;
  down: v128;
  forward: v128;
  /** Texels to a unit: at unit depth for a perspective view, and everywhere for a parallel one. */
  scale: f32;
  /** 0 for a perspective view. */
  nearnessBase: f32;
  size: i32;
  pitch: i32;
  depths: usize;
  next: usize;
}

/** In texels. Lifting the point off its face by this much keeps the filter clear of the faces around it. */
const LIFT: f32 = 1.2;
const STEEPEST: f32 = 6;
const MOST_LAYERS = 256;
/** Ray tracing bends no shadow ray, so glass passes this share of what it transmits straight on. */
const GLASS_SHADOW: f32 = 0.85;

/** `face` is the surface's unit normal on the side that shows, and `toLight` a unit vector. */
export function lightReaching(point: v128, face: v128, toLight: v128, distance: f32, maps: usize): f32 {
  if (shadowsByRay) return lightAlongRay(point, face, toLight, distance);
  const share = lightInMaps(point, face, maps);
  // A map holds only the first surface, so where that may be sheer a ray decides.
  return share < 1 && hasTransparency ? max(share, lightAlongRay(point, face, toLight, distance)) : share;
}

export function lightAlongRay(point: v128, face: v128, toLight: v128, distance: f32): f32 {
  const ray = changetype<Ray>(rays);
  aimRay(ray, point, face, toLight);
  ray.takesAnyHit = !hasTransparency;
  let share: f32 = 1;
  for (let layer = 0; layer < MOST_LAYERS && share > 0; layer++) {
    ray.distance = distance;
    castRay(ray);
    if (!ray.id) return share;
    if (!hasTransparency) break;
    const finish = finishOf(ray.id);
    if (finish.alphaMap) weighCorners(ray);
    const uv = !finish.alphaMap
      ? point
      : ray.sphere
        ? sphereUv(onSphere(ray.sphere, hitPoint(ray)))
        : uvAt(ray.id, ray.w1, ray.w2);
    const glass: f32 = isPathTraced ? 0 : GLASS_SHADOW * largest3(finish.transmission);
    if (finish.halo === 0) share *= 1 - opacityAt(finish, uv, splat(0)) * (1 - glass);
    passThrough(ray);
  }
  return 0;
}

/** Percentage-closer filtering over 4×4 texels, each held against the receiver's own plane at that texel. */
function lightInMaps(point: v128, face: v128, first: usize): f32 {
  for (let map = changetype<ShadowMap>(first); changetype<usize>(map); map = changetype<ShadowMap>(map.next)) {
    const isParallel = map.nearnessBase > 0;
    const texel: f32 = (isParallel ? 1 : dot3(sub(point, map.eye), map.forward)) / map.scale;
    const fromEye = sub(moved(point, face, LIFT * texel), map.eye);
    const depth = dot3(fromEye, map.forward);
    const perUnit = isParallel ? map.scale : map.scale / depth;
    const x = dot3(fromEye, map.right) * perUnit + f32(map.size) / 2 - 1.5;
    const y = dot3(fromEye, map.down) * perUnit + f32(map.size) / 2 - 1.5;
    if (!(texel > 0 && min(x, y) >= 0 && max(x, y) < f32(map.size - 3))) continue;

    const facing = min<f32>(dot3(face, isParallel ? map.forward : unit3(fromEye)), -1 / STEEPEST);
    const perTexel: f32 = 1 / (facing * map.scale * (isParallel ? 1 : sqrt(dot3(fromEye, fromEye))));
    const own: f32 = (isParallel ? map.nearnessBase - depth : 1 / depth) * 1.000002 + 0.25 * abs(perTexel * facing);
    const fx = x - floor(x);
    const fy = y - floor(y);
    const limits = moved(splat(own), sub(f32x4(-1, 0, 1, 2), splat(fx)), dot3(face, map.right) * perTexel);
    const perRow = dot3(face, map.down) * perTexel;
    let lit = splat(0);
    for (let row = 0; row < 4; row++) {
      const held = v128.load(map.depths + (usize((i32(y) + row) * map.pitch + i32(x)) << 2));
      const weight: f32 = row === 0 ? 1 - fy : row === 3 ? fy : 1;
      lit = add(lit, v128.and(splat(weight), f32x4.le(held, add(limits, splat((f32(row) - 1 - fy) * perRow)))));
    }
    lit = mul(scaled(lit, 1 / 9.0), f32x4(1 - fx, 1, 1, fx));
    const share = dot3(lit, splat(1)) + f32x4.extract_lane(lit, 3);
    return share > 0.9999 ? 1 : share;
  }
  return 1;
}
