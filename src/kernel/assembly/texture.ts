// Texture lookups. A texel is four 16-bit numbers in linear light, and each level of a mipmap is half the one before.

import { sky, skyColor } from "./bound";
import { intAt } from "./memory";
import { mul, splat, sub } from "./simd";
import { moved, scaled } from "./vec3";

/** As shading/textures.ts packs it. The address of each level follows. */
@unmanaged
export class Texture {
  repeatU: f32;
  repeatV: f32;
  offsetU: f32;
  offsetV: f32;
  width: i32;
  height: i32;
  wrapU: i32;
  wrapV: i32;
  filter: i32;
  lastLevel: i32;
}

const REPEAT = 0;
const CLAMP = 2;
const NEAREST = 0;
const TRILINEAR = 2;

/** `steps` is how u and v change from one pixel to the next, across and then down. */
export function sampleTexture(address: usize, u: f32, v: f32, steps: v128): v128 {
  const texture = changetype<Texture>(address);
  const s = u * texture.repeatU + texture.offsetU;
  const t: f32 = 1 - (v * texture.repeatV + texture.offsetV);
  if (texture.filter !== TRILINEAR) return sampleLevel(texture, 0, s, t);
  // A float's bits rise almost as its logarithm does, and a parabola takes up the rest.
  const bits = reinterpret<i32>(max<f32>(1, footprint(texture, steps)));
  const fraction = f32(bits & 0x7fffff) / 8388608;
  const level = min(
    f32(texture.lastLevel),
    (f32((bits >> 23) - 127) + fraction + 0.3466 * fraction * (1 - fraction)) / 2,
  );
  const finer = sampleLevel(texture, i32(level), s, t);
  return level === floor(level)
    ? finer
    : moved(finer, sub(sampleLevel(texture, i32(level) + 1, s, t), finer), level - floor(level));
}

/** The square of the longer of a pixel's two sides, in texels. */
export function footprint(texture: Texture, steps: v128): f32 {
  const across = texture.repeatU * f32(texture.width);
  const down = texture.repeatV * f32(texture.height);
  const texels = mul(steps, f32x4(across, down, across, down));
  const squares = f32x4.pmin(splat(1e30), mul(texels, texels));
  return max(
    f32x4.extract_lane(squares, 0) + f32x4.extract_lane(squares, 1),
    f32x4.extract_lane(squares, 2) + f32x4.extract_lane(squares, 3),
  );
}

function sampleLevel(texture: Texture, level: i32, s: f32, t: f32): v128 {
  const width = max(1, texture.width >> level);
  const height = max(1, texture.height >> level);
  const texels = usize(intAt(changetype<usize>(texture) + offsetof<Texture>(), level));
  const shift: f32 = texture.filter === NEAREST ? 0 : 0.5;
  const x = s * f32(width) - shift;
  const y = t * f32(height) - shift;
  const left = usize(wrapped(i32(floor(x)), width, texture.wrapU)) << 3;
  const upper = texels + (usize(wrapped(i32(floor(y)), height, texture.wrapV) * width) << 3);
  if (texture.filter === NEAREST) return scaled(texelAt(upper + left), 1 / 65535.0);
  const right = usize(wrapped(i32(floor(x)) + 1, width, texture.wrapU)) << 3;
  const lower = texels + (usize(wrapped(i32(floor(y)) + 1, height, texture.wrapV) * width) << 3);
  const above = moved(texelAt(upper + left), sub(texelAt(upper + right), texelAt(upper + left)), x - floor(x));
  const below = moved(texelAt(lower + left), sub(texelAt(lower + right), texelAt(lower + left)), x - floor(x));
  return f32x4.div(moved(above, sub(below, above), y - floor(y)), splat(65535));
}

/** @inline */
function texelAt(address: usize): v128 {
  return f32x4.convert_i32x4_s(v128.load16x4_u(address));
}

/** @inline */
function wrapped(index: i32, size: i32, wrap: i32): i32 {
  if (u32(index) < u32(size)) return index;
  if (wrap === CLAMP) return index < 0 ? 0 : size - 1;
  const period = wrap === REPEAT ? size : 2 * size;
  const place = ((index % period) + period) % period;
  return place < size ? place : period - 1 - place;
}

/** The light that comes from far away in a direction. The cube's faces are +x, −x, +y, −y, +z, −z, seen from inside. */
export function skyAt(direction: v128): v128 {
  const color = v128.load(skyColor);
  if (!sky) return color;
  const x = f32x4.extract_lane(direction, 0);
  const y = f32x4.extract_lane(direction, 1);
  const z = f32x4.extract_lane(direction, 2);
  const ahead = max(abs(x), max(abs(y), abs(z)));
  const face = ahead === abs(x) ? i32(x < 0) : ahead === abs(y) ? 2 + i32(y < 0) : 4 + i32(z < 0);
  const right = face === 0 ? z : face === 1 ? -z : face === 4 ? -x : x;
  const up = face === 2 ? z : face === 3 ? -z : y;
  return mul(
    color,
    sampleTexture(usize(intAt(sky, face)), 0.5 + right / (2 * ahead), 0.5 + up / (2 * ahead), splat(0)),
  );
}
