// A floor that shows only the shadow on it: the share of its light that the scene takes away.

import { ground, isPathTraced, lightCount, skyGlow, surround } from "./bound";
import { Light, lightAt, Surround } from "./light";
import { Path } from "./path";
import { aroundAxis } from "./pathtrace";
import { hash, sobolPair } from "./random";
import { directionOf, hitPoint } from "./ray";
import { lightAlongRay, lightReaching } from "./shadow";
import { add, dot3, splat, sub } from "./simd";
import { skyAt } from "./texture";
import { laneOf, moved, unit3 } from "./vec3";

/** `ground` is a plane: its upward unit normal, and its height along that. */
export function groundShadow(path: Path): f32 {
  const up = f32x4.replace_lane(v128.load(ground), 3, 0);
  const descent = -dot3(directionOf(path), up);
  if (descent <= 0) return 0;
  path.distance = 0;
  path.distance = (dot3(hitPoint(path), up) - load<f32>(ground, 12)) / descent;
  const point = hitPoint(path);

  let all = brightness(laneOf(surround + offsetof<Surround>("ambientR")));
  let lost: f32 = 0;
  if (isPathTraced) {
    const direction = aroundAxis(up, 1, sobolPair(path.index, hash(path.key, 7)));
    all = brightness(add(skyAt(up), v128.load(skyGlow)));
    lost = all * (1 - lightAlongRay(point, up, direction, 1e9));
  }
  for (let index = 0; index < lightCount; index++) {
    const light = lightAt(index);
    const at = changetype<usize>(light);
    const pair = sub(sobolPair(path.index, hash(path.key, index)), splat(0.5));
    let offset = laneOf(at + offsetof<Light>("x"));
    offset = moved(offset, laneOf(at + offsetof<Light>("acrossX")), f32x4.extract_lane(pair, 0));
    offset = moved(offset, laneOf(at + offsetof<Light>("alongX")), f32x4.extract_lane(pair, 1));
    const isLocal = v128.any_true(light.isLocal);
    if (isLocal) offset = sub(offset, point);
    const distance: f32 = isLocal ? sqrt(dot3(offset, offset)) : 1e9;
    const toLight = unit3(offset);
    let amount = brightness(laneOf(at + offsetof<Light>("r"))) * max<f32>(0, dot3(toLight, up));
    if (isLocal)
      amount *= f32x4.extract_lane(
        light.strength(splat(dot3(toLight, laneOf(at + offsetof<Light>("coneX")))), splat(distance)),
        0,
      );
    all += amount;
    if (amount > 0 && light.castsShadows)
      lost += amount * (1 - lightReaching(point, up, toLight, distance, light.maps));
  }
  return all > 0 ? lost / all : 0;
}

/** @inline */
function brightness(color: v128): f32 {
  return dot3(color, f32x4(0.21, 0.72, 0.07, 0));
}
