// The general way from a band to its pixels, for all that resolve.ts cannot do: every sample is a path of its own.
// It starts at the surface that the hidden-surface algorithm found, or as a ray if the algorithm is rays.

import {
  bandIds,
  bandPixels,
  bandShift,
  choices,
  choosesEachSample,
  exposure,
  film,
  ground,
  hasIds,
  height,
  isAdaptive,
  isPathTraced,
  pass,
  pitch,
  rowSums,
  sampleOffsets,
  samples,
  seed,
  showsSky,
  surround,
  toneMap,
  width,
} from "./bound";
import { splatSample, takeFromFilm } from "./film";
import { finishOf } from "./finish";
import { BATCH_PATHS, followPaths, leave } from "./follow";
import { Surround } from "./light";
import { intAt, setInt, setVector, slot, vectorAt } from "./memory";
import { newPath, popPath } from "./path";
import { aimFromEye } from "./primary";
import { hash, sobolPair } from "./random";
import { hitKnown } from "./ray";
import { encodePixel } from "./resolve";
import { add, atLeast, atMost, div, mad, mul, saturate, splat, sub } from "./simd";
import { laneOf, moved, scaled } from "./vec3";

/** Adaptive sampling takes this many samples, and the rest only if they differ by this much or at an edge. */
const FIRST_SAMPLES = 4;
const CONTRAST: f32 = 1 / 64.0;

// The rows of `rowSums`, each with a vector for every pixel of a batch.
const SUMS = 0;
const COLORS = BATCH_PATHS;
const LOWEST = 2 * BATCH_PATHS;
const HIGHEST = 3 * BATCH_PATHS;
const OFFSETS = 4 * BATCH_PATHS;

export function composeBand(band: i32, _tasks: i32, isCovered: i32): i32 {
  if (!(isCovered || ground || showsSky || film)) return 0;
  const top = band << bandShift;
  const most = samples / choices;
  let showed = 0;
  for (let row = top; row < min(height, top + (1 << bandShift)); row++) {
    const line = hasIds && isCovered ? bandIds + (usize((row - top) * samples * pitch) << 2) : 0;
    for (let left = 0; left < width; left += BATCH_PATHS) {
      const count = min(BATCH_PATHS, width - left);
      // A bit for each pixel that is still being sampled.
      let wanted = i32(u32.MAX_VALUE >> (32 - count));
      memory.fill(rowSums, 0, 16 * BATCH_PATHS);
      for (let s = 0; s < most && wanted; s++) {
        if (isAdaptive && s === FIRST_SAMPLES) wanted = unsettled(line, left, count);
        takeSamples(row, left, wanted, s, line);
      }
      for (let k = 0; k < count && !film; k++) {
        const sum = vectorAt(rowSums, SUMS + k);
        const pixel = (row - top) * width + left + k;
        showed |= i32(v128.any_true(sum));
        if (pass) setVector(bandPixels, pixel, sum);
        else setInt(bandPixels, pixel, develop(div(sum, splat(f32((wanted >> k) & 1 ? most : FIRST_SAMPLES)))));
      }
    }
  }
  return showed;
}

/** Turns a band of the film into pixels, once every sample is on it. */
export function developBand(band: i32, _tasks: i32, _previous: i32): i32 {
  const first = (band << bandShift) * width;
  let showed = 0;
  for (let pixel = first; pixel < min(height, (band + 1) << bandShift) * width; pixel++) {
    const light = takeFromFilm(pixel);
    showed |= i32(v128.any_true(light));
    setInt(bandPixels, pixel - first, develop(light));
  }
  return showed;
}

/** Adds one sample of each wanted pixel to its sum. */
function takeSamples(row: i32, left: i32, wanted: i32, sample: i32, line: usize): void {
  const colors = slot(rowSums, pass ? SUMS : COLORS);
  memory.fill(colors, 0, 16 * BATCH_PATHS);
  for (let rest = wanted; rest; rest &= rest - 1) {
    const k = ctz(rest);
    const key = hash(hash(seed, left + k), row);
    const chosen = choices > 1 ? sample * choices + i32(hash(key, choosesEachSample ? sample : 0) % choices) : sample;
    const id = line ? intAt(line, chosen * pitch + left + k) : 0;
    const listed = scaled(f32x4.convert_i32x4_s(v128.load64_zero(sampleOffsets + (usize(chosen) << 3))), 1 / 256.0);
    setVector(rowSums, OFFSETS + k, isPathTraced ? sobolPair(sample, key) : listed);
    if (id || !hasIds || ground || showsSky)
      startPath(left + k, row, vectorAt(rowSums, OFFSETS + k), sample, key, id, slot(colors, k));
  }
  followPaths();
  // A path tracer's bright samples must count in full. Otherwise a highlight would spill over its edge.
  const ceiling = splat(isPathTraced || toneMap ? 1e9 : 1);
  const gain = f32x4(exposure, exposure, exposure, 1);
  for (let rest = pass ? 0 : wanted; rest; rest &= rest - 1) {
    const k = ctz(rest);
    const color = atMost(atLeast(mul(vectorAt(colors, k), gain), splat(0)), ceiling);
    const offset = vectorAt(rowSums, OFFSETS + k);
    if (film)
      splatSample(f32(left + k) + f32x4.extract_lane(offset, 0), f32(row) + f32x4.extract_lane(offset, 1), color);
    setVector(rowSums, SUMS + k, add(vectorAt(rowSums, SUMS + k), color));
    if (!isAdaptive) continue;
    setVector(rowSums, LOWEST + k, sample ? atMost(vectorAt(rowSums, LOWEST + k), color) : color);
    setVector(rowSums, HIGHEST + k, sample ? atLeast(vectorAt(rowSums, HIGHEST + k), color) : color);
  }
}

/** The pixels whose first samples differ, or in which another sample sees a surface that those did not. */
function unsettled(line: usize, left: i32, count: i32): i32 {
  let pixels = 0;
  for (let k = 0; k < count; k++) {
    let differs = v128.any_true(
      f32x4.gt(sub(vectorAt(rowSums, HIGHEST + k), vectorAt(rowSums, LOWEST + k)), splat(CONTRAST)),
    );
    for (let s = FIRST_SAMPLES; line && s < samples && !differs; s++) {
      differs = true;
      for (let first = 0; first < FIRST_SAMPLES; first++)
        if (intAt(line, s * pitch + left + k) === intAt(line, first * pitch + left + k)) differs = false;
    }
    pixels |= i32(differs) << k;
  }
  return pixels;
}

function startPath(column: i32, row: i32, offset: v128, sample: i32, key: u32, id: i32, color: usize): void {
  const path = newPath();
  path.weight = splat(1);
  path.sample = color;
  path.medium = 0;
  path.bounces = 0;
  path.density = 0;
  path.index = sample;
  path.key = key;
  const x = f64(column) + f64(f32x4.extract_lane(offset, 0)) - f64(width) * 0.5;
  const meetsStage = aimFromEye(path, x, f64(row) + f64(f32x4.extract_lane(offset, 1)) - f64(height) * 0.5);
  // Behind a sheer surface the order of all layers matters, and the ray finds them from the first.
  if (id && finishOf(id).isSheer === 0) hitKnown(path, id);
  else if (!meetsStage || (hasIds && !id)) leave(popPath(path));
}

/** A pixel from its light and its coverage: tone mapped, laid over the background, and encoded. */
function develop(pixel: v128): i32 {
  const coverage = min<f32>(1, f32x4.extract_lane(pixel, 3));
  let color = scaled(pixel, 1 / max<f32>(coverage, 1e-9));
  if (toneMap === 1) color = div(color, add(color, splat(1)));
  // Narkowicz's fit to the ACES film curve.
  if (toneMap === 2)
    color = div(
      mul(color, mad(color, splat(0.9036), splat(0.018))),
      mad(color, mad(color, splat(0.8748), splat(0.354)), splat(0.14)),
    );
  const behind: f32 = (1 - coverage) * load<f32>(surround, offsetof<Surround>("backgroundAlpha"));
  const sum = moved(scaled(saturate(color), coverage), laneOf(surround + offsetof<Surround>("backgroundR")), behind);
  return encodePixel(scaled(sum, 1 / max<f32>(coverage + behind, 1e-9)), coverage + behind);
}
