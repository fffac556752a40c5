// One bounce of a path (Kajiya 1986). The shader has already added the scene's lights. Here an emissive triangle is
// sampled too, a direction is chosen by the material, and the two ways of finding an emitter are weighed against each
// other by the power heuristic (Veach and Guibas 1995).

import { emitterCount, emitterPower, emitters, mostBounces, triangles } from "./bound";
import { Finish, finishOf } from "./finish";
import { intAt, slot } from "./memory";
import { bounce, indexRatio, Path, reflectance, reflected, refract } from "./path";
import { Quad } from "./quad";
import { hash, sobolPair } from "./random";
import { surfaceId } from "./setup";
import { lightAlongRay } from "./shadow";
import { add, dot3, mul, pow, splat, sub } from "./simd";
import { cross3, laneOf, largest3, mirrored, moved, PI, scaled, sinTurns, unit3 } from "./vec3";
import { narrowPoint } from "./vertices";

/** Russian roulette begins after this many bounces. */
const SURE_BOUNCES = 3;

// The rough part of the material at the current point: a Lambertian and a normalised Phong lobe.
let diffuse = f32x4(0, 0, 0, 0);
let glossy = f32x4(0, 0, 0, 0);
let lobeAxis = f32x4(0, 0, 0, 0);
let exponent: f32 = 0;
let diffuseChance: f32 = 0;
let glossyChance: f32 = 0;
/** What `roughValue` found besides its result. */
let roughDensity: f32 = 0;

/** Returns the light that the point emits or takes from emitters, and starts the next ray with `weight`. */
export function scatter(path: Path, lane: usize, weight: v128, view: v128, normal: v128, face: v128): v128 {
  const finish = finishOf(path.id);
  const point = laneOf(lane + offsetof<Quad>("x"));
  let light = mul(finish.emission, laneOf(lane + offsetof<Quad>("glowR")));
  if (path.density > 0 && finish.power > 0) {
    light = scaled(light, favour(path.density, emitterDensity(finish, f32(path.distance), dot3(view, face))));
  }
  if (path.bounces >= mostBounces) return light;

  // A material that would give back more than it gets is scaled down.
  const albedo = mul(finish.diffuse, laneOf(lane + offsetof<Quad>("tintR")));
  const limit: f32 =
    1 / max<f32>(1, largest3(add(add(albedo, finish.specular), add(finish.mirror, finish.transmission))));
  const total = largest3(albedo) + largest3(finish.specular) + largest3(finish.mirror) + largest3(finish.transmission);
  if (total === 0) return light;
  diffuse = scaled(albedo, limit);
  glossy = scaled(finish.specular, limit);
  lobeAxis = mirrored(view, normal);
  exponent = finish.shininess;
  diffuseChance = largest3(albedo) / total;
  glossyChance = largest3(finish.specular) / total;
  const key = hash(path.key, path.bounces + 1);
  const raised = laneOf(lane + offsetof<Quad>("liftedX"));
  if (emitterCount > 0 && diffuseChance + glossyChance > 0)
    light = add(light, sampleEmitter(path, key, raised, normal, face));

  const choices = sobolPair(path.index, hash(key, 3));
  const survival: f32 = path.bounces < SURE_BOUNCES ? 1 : min<f32>(0.95, 4 * largest3(weight));
  if (f32x4.extract_lane(choices, 1) >= survival) return light;
  const carried = scaled(weight, 1 / survival);
  const choice = f32x4.extract_lane(choices, 0) - diffuseChance - glossyChance;
  const pair = sobolPair(path.index, hash(key, 4));
  if (choice < 0) {
    const isGlossy = choice >= -glossyChance;
    const direction = aroundAxis(isGlossy ? lobeAxis : normal, isGlossy ? exponent : 1, pair);
    const value = roughValue(direction, normal);
    if (roughDensity > 0 && dot3(direction, face) > 0) {
      bounce(path, point, face, direction, scaled(mul(carried, value), 1 / roughDensity)).density = roughDensity;
    }
  } else if (choice < largest3(finish.mirror) / total) {
    bounce(
      path,
      point,
      face,
      reflected(view, normal, face),
      scaled(mul(carried, finish.mirror), (limit * total) / largest3(finish.mirror)),
    );
  } else if (largest3(finish.transmission) > 0) {
    const share = scaled(carried, (limit * total) / largest3(finish.transmission));
    const isReflected = f32x4.extract_lane(pair, 0) < reflectance(dot3(view, normal), indexRatio(path, finish));
    if (isReflected)
      bounce(path, point, face, reflected(view, normal, face), scaled(share, largest3(finish.transmission)));
    else refract(path, finish, point, face, view, normal, mul(share, finish.transmission));
  }
  return light;
}

/** A direction with a density that goes as a power of its cosine to an axis. */
export function aroundAxis(axis: v128, power: f32, pair: v128): v128 {
  const cos = raisedTo(1 - f32x4.extract_lane(pair, 0), 1 / (power + 1));
  const sin = sqrt(max<f32>(0, 1 - cos * cos));
  const side = unit3(cross3(axis, abs(f32x4.extract_lane(axis, 0)) > 0.5 ? f32x4(0, 1, 0, 0) : f32x4(1, 0, 0, 0)));
  const turn = f32x4.extract_lane(pair, 1);
  return unit3(
    moved(moved(scaled(axis, cos), side, sin * sinTurns(turn + 0.25)), cross3(axis, side), sin * sinTurns(turn)),
  );
}

/** The rough part's reflectance times the cosine, for light from a direction. */
function roughValue(direction: v128, normal: v128): v128 {
  const cos = max<f32>(0, dot3(direction, normal));
  const alignment = dot3(direction, lobeAxis);
  const lobe: f32 = glossyChance > 0 && alignment > 1e-9 ? raisedTo(min<f32>(1, alignment), exponent) / (2 * PI) : 0;
  roughDensity = cos > 0 ? (diffuseChance * cos) / PI + glossyChance * (exponent + 1) * lobe : 0;
  return moved(scaled(diffuse, cos / PI), glossy, (exponent + 2) * lobe * cos);
}

/** Emitters are pairs of a triangle and the share of the total power up to and including it. */
function sampleEmitter(path: Path, key: u32, point: v128, normal: v128, face: v128): v128 {
  const choice = f32x4.extract_lane(sobolPair(path.index, hash(key, 5)), 0);
  let low = 0;
  for (let high = emitterCount - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (load<f32>(emitters + (usize(middle) << 3), 4) > choice) high = middle;
    else low = middle + 1;
  }
  const triangle = intAt(emitters, 2 * low);
  const row = slot(triangles, triangle);
  const corner = narrowPoint(load<i32>(row));
  const first = sub(narrowPoint(load<i32>(row, 4)), corner);
  const second = sub(narrowPoint(load<i32>(row, 8)), corner);
  const pair = sobolPair(path.index, hash(key, 6));
  const reach = sqrt(f32x4.extract_lane(pair, 0));
  const offset = sub(
    moved(moved(corner, first, reach * f32x4.extract_lane(pair, 1)), second, reach * (1 - f32x4.extract_lane(pair, 1))),
    point,
  );
  const distance = sqrt(dot3(offset, offset));
  const direction = scaled(offset, 1 / distance);
  const finish = finishOf(surfaceId(triangle, false));
  const cos = abs(dot3(direction, unit3(cross3(first, second))));
  const value = roughValue(direction, normal);
  if (!(roughDensity > 0 && cos > 1e-4)) return splat(0);
  const density = emitterDensity(finish, distance, cos);
  const share = lightAlongRay(point, face, direction, distance * 0.999 - 2e-6 / cos);
  return scaled(mul(value, finish.emission), (share * favour(density, roughDensity)) / density);
}

/** @inline */
function emitterDensity(finish: Finish, distance: f32, cos: f32): f32 {
  return (finish.power * distance * distance) / (emitterPower * max<f32>(abs(cos), 1e-9));
}

/** @inline */
function favour(density: f32, other: f32): f32 {
  return 1 / (1 + (other / density) * (other / density));
}

/** @inline */
function raisedTo(x: f32, power: f32): f32 {
  return f32x4.extract_lane(pow(splat(x), splat(power)), 0);
}
