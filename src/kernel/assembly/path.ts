// The rays that are still to be followed for some samples, and what each is worth.

import { pathStack } from "./bound";
import { Finish } from "./finish";
import { aimRay, Ray } from "./ray";
import { dot3 } from "./simd";
import { mirrored, moved, scaled, unit3 } from "./vec3";

@unmanaged
export class Path extends Ray {
  /** What its light is multiplied by. The fourth lane is its share of the sample's alpha, which is 0 after a bounce. */
  weight: v128;
  /** The address of its sample's colour. */
  sample: usize;
  /** The finish of the glass or halo that it is inside, or 0. */
  medium: usize;
  bounces: i32;
  /** Which of its pixel's samples it is, and the key to that pixel's random numbers. */
  index: u32;
  key: u32;
  /** The density with which a rough surface chose its direction, or 0. */
  density: f32;
}

/** kernel/layout.ts allocates by these. */
export const PATH_BYTES: usize = 160;
const MOST_PATHS = 4096;

let pathCount: i32 = 0;

/** @inline */
export function hasPaths(): bool {
  return pathCount > 0;
}

/** The stack is deep enough for the most bounces that may be asked for; past that, the latest is replaced. @inline */
export function newPath(): Path {
  pathCount = min(pathCount + 1, MOST_PATHS);
  return changetype<Path>(pathStack + usize(pathCount - 1) * PATH_BYTES);
}

/** @inline */
export function copyPath(to: Path, from: Path): Path {
  for (let at: usize = 0; at < PATH_BYTES; at += 16)
    v128.store(changetype<usize>(to) + at, v128.load(changetype<usize>(from) + at));
  return to;
}

/** @inline */
export function popPath(to: Path): Path {
  return copyPath(to, changetype<Path>(pathStack + usize(--pathCount) * PATH_BYTES));
}

/** Starts a ray from where a path has hit. `face` is the surface's normal on the side that the path came from. */
export function bounce(from: Path, point: v128, face: v128, direction: v128, weight: v128): Path {
  const path = copyPath(newPath(), from);
  aimRay(path, point, face, direction);
  path.weight = f32x4.replace_lane(weight, 3, 0);
  path.bounces++;
  path.density = 0;
  return path;
}

/** Reflects about the shading normal, unless that would lead into the surface. */
export function reflected(view: v128, normal: v128, face: v128): v128 {
  const direction = mirrored(view, normal);
  return dot3(direction, face) > 0 ? direction : mirrored(view, face);
}

/** The index of refraction on a path's side of a surface over that on the other. @inline */
export function indexRatio(path: Path, finish: Finish): f32 {
  return path.id & 1 ? finish.ior : 1 / finish.ior;
}

/** Fresnel's equations for unpolarised light: the share that is reflected. It is 1 past the critical angle. */
export function reflectance(cosIn: f32, ratio: f32): f32 {
  const squared: f32 = 1 - ratio * ratio * (1 - cosIn * cosIn);
  if (squared <= 0) return 1;
  const cosOut = sqrt(squared);
  const across = (ratio * cosIn - cosOut) / (ratio * cosIn + cosOut);
  const along = (cosIn - ratio * cosOut) / (cosIn + ratio * cosOut);
  return (across * across + along * along) / 2;
}

/** Sends a path through glass by Snell's law. */
export function refract(
  from: Path,
  finish: Finish,
  point: v128,
  face: v128,
  view: v128,
  normal: v128,
  weight: v128,
): void {
  const ratio = indexRatio(from, finish);
  const cosIn = dot3(view, normal);
  const direction = unit3(
    moved(scaled(view, -ratio), normal, ratio * cosIn - sqrt(max<f32>(0, 1 - ratio * ratio * (1 - cosIn * cosIn)))),
  );
  bounce(from, point, face, direction, weight).medium = from.id & 1 ? 0 : changetype<usize>(finish);
}
