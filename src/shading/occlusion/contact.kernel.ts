// Fills the contact shadow's map. Neighbouring texels cast different sets of directions, which a blur then joins.

import { add, atLeast, div, dot3, mul, splat, sub } from "../../kernel/lanes/simd.kernel";
import { moved } from "../../kernel/lanes/vec3.kernel";
import { floatAt, floatLane, recordAt } from "../../kernel/memory.kernel";
import { Floats } from "../../kernel/types.kernel";
import { sampleSkyOnGround } from "../integrators/background.kernel";
import { Shader } from "../scene.kernel";
import { castFan } from "./cast-fan.kernel";
import { ContactMap } from "./contact-map.kernel";
import { DIRECTION_SETS, setOf } from "./directions.kernel";
import { FanCrossing } from "./fan.kernel";
import { dimAt } from "./sky.kernel";

/** The blur and the look-up carry a texel's shadow this many texels. */
export const CONTACT_BLUR = 3;

/** The environment's samples are taken along this many strips of the unit square, so that those in turn are near. */
const STRIPS = 24;
const STRIP_SAMPLES = 128;

/** Spreads the map's directions as the environment's light is spread, by keeping samples at even steps of their sum. */
export function aimContactAtSky(shader: Shader): void {
  if (!shader.scene.environment.isSampled) return;
  const directions = shader.scene.ground.contact.directions;
  const count = DIRECTION_SETS * directions.setSize;
  let total: f64 = 0;
  for (let pass = 0; pass < 2; pass++) {
    let sum: f64 = 0;
    for (let first = 0, kept = 0; first < STRIPS * STRIP_SAMPLES; first += 4) {
      const steps = add(splat(f32(first % STRIP_SAMPLES)), f32x4(0.5, 1.5, 2.5, 3.5));
      const across = mul(steps, splat(0.618034));
      shader.pair.first = div(steps, splat(f32(STRIP_SAMPLES)));
      shader.pair.second = div(
        add(splat(f32(first / STRIP_SAMPLES)), sub(across, f32x4.floor(across))),
        splat(f32(STRIPS)),
      );
      const light = sampleSkyOnGround(shader, shader.first);
      for (let lane = 0; lane < 4; lane++) {
        sum += floatLane(light, lane);
        for (; total > 0 && kept < count && sum * count > (f64(kept) + 0.5) * total; kept++) {
          const index = kept / DIRECTION_SETS;
          directions.at(kept % DIRECTION_SETS, index).setLane(index & 3, shader.first.lane(lane));
        }
      }
    }
    total = sum;
  }
}

export function castContactRow(shader: Shader, row: i32, _previous: i32): i32 {
  const ground = shader.scene.ground;
  const map = ground.contact;
  if (row < CONTACT_BLUR || row >= map.rows - CONTACT_BLUR) return 0;
  const fan = shader.fan;
  const up = ground.up.lane(0);
  const count = map.directions.setSize;
  const start = moved(moved(map.corner.lane(0), map.along.lane(0), f32(row)), up, -map.depth);
  fan.normal.copy(ground.up);
  for (let column = CONTACT_BLUR; column < map.columns - CONTACT_BLUR; column++) {
    fan.origin.spread(moved(start, map.across.lane(0), f32(column)));
    for (let index = 0; index < count; index += 4) {
      const direction = map.directions.at(setOf(column, row), index);
      const rise = direction.dot(ground.up);
      const run = f32x4.sqrt(atLeast(sub(splat(1), mul(rise, rise)), splat(1e-6)));
      fan.setRays(index, direction.x, direction.y, direction.z, div(splat(map.spread), run));
    }
    store<f32>(map.texels + (usize(row * map.columns + column) << 2), castShadow(shader, count));
  }
  return 0;
}

function castShadow(shader: Shader, count: i32): f32 {
  const fan = shader.fan;
  const hits = castFan(fan, count, true);
  if (!(hits | fan.crossingCount)) return 0;
  for (let ray = 0; ray < count; ray++)
    store<f32>(fan.light + (usize(ray) << 2), (hits >> ray) & 1 ? 1 - fade(shader, ray, fan.distance(ray)) : 1);
  for (let k = 0; k < fan.crossingCount; k++) {
    const crossing = recordAt<FanCrossing>(fan.crossings, k);
    if (crossing.distance < fan.distance(crossing.ray))
      dimAt(shader, crossing, fade(shader, crossing.ray, crossing.distance));
  }
  let sum: f32 = 0;
  for (let ray = 0; ray < count; ray++) sum += 1 - floatAt(fan.light, ray);
  return sum / f32(count);
}

/** How much a hit counts: in full straight above, and not at all once it is the map's spread to one side. @inline */
function fade(shader: Shader, ray: i32, distance: f32): f32 {
  const ground = shader.scene.ground;
  const rise = dot3(shader.fan.direction(ray), ground.up.lane(0));
  const relative = distance / ground.contact.spread;
  const nearness = max<f32>(0, 1 - relative * relative * (1 - rise * rise));
  return nearness * nearness;
}

export function finishContactMap(map: ContactMap): void {
  blur(map, map.texels, map.spare, 1);
  blur(map, map.spare, map.texels, map.columns);
  // Deepening the middle tones, but not the faint ones, marks where the model touches and keeps the paper clean.
  for (let at = map.texels, end = at + (usize(map.rows * map.columns) << 2); at < end; at += 4) {
    const shadow = load<f32>(at);
    store<f32>(at, shadow + shadow * shadow * (1 - shadow));
  }
}

/** A box of three, which takes each set of directions once, and then a tent. */
function blur(map: ContactMap, from: Floats, to: Floats, step: i32): void {
  for (let at = 2 * step, end = map.rows * map.columns - 2 * step; at < end; at++) {
    const near = floatAt(from, at - step) + floatAt(from, at + step);
    const far = floatAt(from, at - 2 * step) + floatAt(from, at + 2 * step);
    store<f32>(to + (usize(at) << 2), (4 * floatAt(from, at) + 3 * near + far) / 12);
  }
}
