// Follows the waiting paths to their ends: each is cast, its hit goes through the shader with a batch of others, and it
// leaves more paths behind it: straight on through a sheer surface, and, when rays bounce, reflected and refracted
// (Whitted 1980) or scattered.

import { ground, isPathTraced, mostBounces, pass, pathHits, quads, showsSky, skyGlow } from "./bound";
import { Finish, finishOf } from "./finish";
import { groundShadow } from "./ground";
import {
  bounce,
  copyPath,
  hasPaths,
  indexRatio,
  newPath,
  PATH_BYTES,
  Path,
  popPath,
  reflectance,
  reflected,
  refract,
} from "./path";
import { scatter } from "./pathtrace";
import { QUAD_BYTES, Quad } from "./quad";
import { castRay, directionOf, hitPoint, passThrough, weighCorners } from "./ray";
import { shadeLocated } from "./shader";
import { add, dot3, mad, mul, splat } from "./simd";
import { skyAt } from "./texture";
import { decay, laneOf, largest3, moved, scaled, setLane, unit3 } from "./vec3";

export const BATCH_PATHS = 32;
/** Less than this cannot change a pixel. */
const FAINTEST: f32 = 1 / 2048.0;

/** A path that already has an id is not cast again. */
export function followPaths(): void {
  const first = quads + QUAD_BYTES;
  while (hasPaths()) {
    let count = 0;
    while (count < BATCH_PATHS && hasPaths()) {
      const path = popPath(hitAt(count));
      if (!path.id) castRay(path);
      if (!path.id) leave(path);
      else if (crossMedium(path)) locate(path, laneAt(first, count++));
    }
    if (count === 0) continue;
    for (let k = count; k & 3; k++) locate(hitAt(count - 1), laneAt(first, k));
    shadeLocated(first, first + usize((count + 3) >> 2) * QUAD_BYTES, true);
    for (let k = 0; k < count; k++) arrive(hitAt(k), laneAt(first, k));
  }
}

/** @inline */
function hitAt(index: i32): Path {
  return changetype<Path>(pathHits + usize(index) * PATH_BYTES);
}

/** @inline */
function laneAt(first: usize, index: i32): usize {
  return first + usize(index >> 2) * QUAD_BYTES + (usize(index & 3) << 2);
}

/** Adds light that also covers the background. @inline */
function deposit(path: Path, weight: v128, light: v128): void {
  v128.store(path.sample, mad(weight, f32x4.replace_lane(light, 3, 1), v128.load(path.sample)));
}

/** A path that hits nothing finds the ground or the sky. One from the eye may find neither, and leave the background. */
export function leave(path: Path): void {
  if (pass) return;
  if (path.bounces > 0) {
    deposit(path, path.weight, add(skyAt(directionOf(path)), v128.load(skyGlow)));
    return;
  }
  const shadow: f32 = ground ? groundShadow(path) : 0;
  if (showsSky) deposit(path, path.weight, scaled(skyAt(directionOf(path)), 1 - shadow));
  else deposit(path, scaled(path.weight, shadow), splat(0));
}

/** Dims a path by the glass or halo that it has come through. Returns false at a halo's skin, which does not show. */
function crossMedium(path: Path): bool {
  const finish = finishOf(path.id);
  // A path may have begun inside.
  const medium = changetype<Finish>(path.medium || !(path.id & 1) ? path.medium : changetype<usize>(finish));
  if (changetype<usize>(medium) && !pass) {
    const thickness = f32(path.distance - path.after);
    if (medium.halo > 0) {
      const left = f32x4.extract_lane(decay(splat(medium.halo * thickness)), 0);
      deposit(path, scaled(path.weight, 1 - left), add(medium.diffuse, medium.emission));
      path.weight = scaled(path.weight, left);
    } else if (v128.any_true(medium.absorption)) {
      path.weight = mul(path.weight, decay(scaled(medium.absorption, thickness)));
    }
  }
  if (finish.halo === 0) return true;
  goOn(path, path.weight).medium = path.id & 1 ? 0 : changetype<usize>(finish);
  return false;
}

function goOn(from: Path, weight: v128): Path {
  const path = copyPath(newPath(), from);
  passThrough(path);
  path.weight = weight;
  return path;
}

function locate(path: Path, lane: usize): void {
  weighCorners(path);
  store<i32>(lane, path.id);
  store<usize>(lane, path.sphere, offsetof<Quad>("sphere"));
  store<u32>(lane, path.key + path.bounces, offsetof<Quad>("key"));
  store<u32>(lane, path.index, offsetof<Quad>("index"));
  setLane(lane + offsetof<Quad>("w0"), f32x4(1 - path.w1 - path.w2, path.w1, path.w2, 0));
  setLane(lane + offsetof<Quad>("x"), hitPoint(path));
  setLane(lane + offsetof<Quad>("viewX"), f32x4.neg(directionOf(path)));
}

function arrive(path: Path, lane: usize): void {
  const finish = finishOf(path.id);
  const opacity = load<f32>(lane, offsetof<Quad>("opacity"));
  if (opacity < 1 && largest3(path.weight) * (1 - opacity) > FAINTEST && !(pass && opacity > 0))
    goOn(path, scaled(path.weight, 1 - opacity));
  if (opacity === 0) return;
  if (pass) {
    record(path, lane);
    return;
  }
  const weight = scaled(path.weight, opacity);
  let light = laneOf(lane + offsetof<Quad>("r"));
  if (mostBounces >= 0 && (isPathTraced || v128.any_true(v128.or(finish.mirror, finish.transmission)))) {
    const view = f32x4.neg(directionOf(path));
    const face = laneOf(lane + offsetof<Quad>("faceX"));
    let normal = unit3(laneOf(lane + offsetof<Quad>("smoothX")));
    // Near a silhouette the shading normal can face away from the eye.
    if (dot3(normal, view) < 1e-3) normal = unit3(moved(normal, view, 1e-3 - dot3(normal, view)));
    if (isPathTraced) light = add(light, scatter(path, lane, weight, view, normal, face));
    else if (path.bounces < mostBounces) split(path, finish, weight, view, normal, face);
  }
  deposit(path, weight, light);
}

function split(path: Path, finish: Finish, weight: v128, view: v128, normal: v128, face: v128): void {
  const share = reflectance(dot3(view, normal), indexRatio(path, finish));
  const back = mul(weight, add(finish.mirror, splat(share * largest3(finish.transmission))));
  const through = scaled(mul(weight, finish.transmission), 1 - share);
  if (largest3(back) > FAINTEST) bounce(path, hitPoint(path), face, reflected(view, normal, face), back);
  if (largest3(through) > FAINTEST) refract(path, finish, hitPoint(path), face, view, normal, through);
}

/** For a pass, the sample's colour is the hit's position or its normal, and its alpha the surface's id. */
function record(path: Path, lane: usize): void {
  const value = pass === 1 ? hitPoint(path) : unit3(laneOf(lane + offsetof<Quad>("smoothX")));
  v128.store(path.sample, i32x4.replace_lane(value, 3, path.id));
}
