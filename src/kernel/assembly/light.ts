// The lighting equation, for a batch of surface points:
//   emission + ambient·Iₐ + Σ F·I·(diffuse·max(N·L, 0) + specular·max(R·V, 0)^shininess)

import {
  areaSamples,
  isDressed,
  isTinted,
  lightCount,
  lights,
  materialCount,
  materials,
  perspective,
  quads,
  surround,
} from "./bound";
import { boundLanes } from "./camera";
import { QUAD_BYTES, Quad, quadAt } from "./quad";
import { hash, sobolPair } from "./random";
import { lightReaching } from "./shadow";
import {
  add,
  atLeast,
  atMost,
  div,
  dot,
  inverseLength,
  isUniform,
  mad,
  mul,
  pow,
  saturate,
  splat,
  storeTransposed,
  sub,
} from "./simd";
import { materialsOf } from "./surface";
import { laneOf } from "./vec3";

/** A material with each value in all four lanes, as shading/shader.ts packs it. */
@unmanaged
class Material {
  diffuseR: v128;
  diffuseG: v128;
  diffuseB: v128;
  ambientR: v128;
  ambientG: v128;
  ambientB: v128;
  specularR: v128;
  specularG: v128;
  specularB: v128;
  emissionR: v128;
  emissionG: v128;
  emissionB: v128;
  shininess: v128;
}

/** A light with each value in all four lanes, as shading/lights.ts packs it. */
@unmanaged
export class Light {
  /** 0 for a directional light, whose x, y, z is the unit vector towards it. */
  isLocal: v128;
  x: v128;
  y: v128;
  z: v128;
  r: v128;
  g: v128;
  b: v128;
  constant: v128;
  linear: v128;
  quadratic: v128;
  /** The share of the beam is L·cone + coneOffset, smoothed unless it is an area's cosine. */
  coneX: v128;
  coneY: v128;
  coneZ: v128;
  coneOffset: v128;
  /** The two sides of an area light. */
  acrossX: v128;
  acrossY: v128;
  acrossZ: v128;
  alongX: v128;
  alongY: v128;
  alongZ: v128;
  castsShadows: i32;
  maps: usize;
  isArea: i32;
  unused: i32;

  /** F, times the share of the beam. `alongCone` is L·cone. */
  @inline strength(alongCone: v128, distance: v128): v128 {
    const beam = saturate(add(alongCone, this.coneOffset));
    const falloff = mad(mad(this.quadratic, distance, this.linear), distance, this.constant);
    return div(
      this.isArea ? beam : mul(mul(beam, beam), sub(splat(3), add(beam, beam))),
      atLeast(falloff, splat(1e-30)),
    );
  }
}

/** @inline */
export function lightAt(index: i32): Light {
  return changetype<Light>(lights + usize(index) * offsetof<Light>());
}

/** The summed ambient light and the background, in linear light. */
@unmanaged
export class Surround {
  ambientR: v128;
  ambientG: v128;
  ambientB: v128;
  backgroundR: v128;
  backgroundG: v128;
  backgroundB: v128;
  backgroundAlpha: v128;
}

/** The four lanes' materials. Where they differ, they are gathered into the first quad's worth of scratch. @inline */
function materialOf(quad: usize): Material {
  if (materialCount === 1) return changetype<Material>(materials);
  const indices = materialsOf(quad);
  if (isUniform(indices)) return changetype<Material>(materialAt(i32x4.extract_lane(indices, 0)));
  const a = materialAt(i32x4.extract_lane(indices, 0));
  const b = materialAt(i32x4.extract_lane(indices, 1));
  const c = materialAt(i32x4.extract_lane(indices, 2));
  const d = materialAt(i32x4.extract_lane(indices, 3));
  for (let k: usize = 0; k < offsetof<Material>(); k += 16) {
    v128.store(quads + k, f32x4(load<f32>(a + k), load<f32>(b + k), load<f32>(c + k), load<f32>(d + k)));
  }
  return changetype<Material>(quads);
}

/** @inline */
function materialAt(index: i32): usize {
  return materials + usize(index) * offsetof<Material>();
}

/** @inline */
function tinted(color: v128, tint: v128): v128 {
  return isTinted ? mul(color, tint) : color;
}

export function showDiffuse(from: usize, to: usize): void {
  for (let at = from; at < to; at += QUAD_BYTES) {
    const q = quadAt(at);
    const material = materialOf(at);
    q.r = tinted(material.diffuseR, q.tintR);
    q.g = tinted(material.diffuseG, q.tintG);
    q.b = tinted(material.diffuseB, q.tintB);
  }
}

/** The points have their unit vectors to the eye. */
export function lightPoints(from: usize, to: usize, blinn: bool): void {
  const around = changetype<Surround>(surround);
  for (let at = from; at < to; at += QUAD_BYTES) {
    const q = quadAt(at);
    const normalScale = v128.xor(inverseLength(q.normalX, q.normalY, q.normalZ), i32x4.shl(q.ids, 31));
    q.normalX = mul(q.normalX, normalScale);
    q.normalY = mul(q.normalY, normalScale);
    q.normalZ = mul(q.normalZ, normalScale);
  }
  for (let at = from; at < to; at += QUAD_BYTES) {
    const q = quadAt(at);
    const material = materialOf(at);
    q.r = mad(tinted(material.ambientR, q.tintR), around.ambientR, glowing(material.emissionR, q.glowR));
    q.g = mad(tinted(material.ambientG, q.tintG), around.ambientG, glowing(material.emissionG, q.glowG));
    q.b = mad(tinted(material.ambientB, q.tintB), around.ambientB, glowing(material.emissionB, q.glowB));
    if (isDressed) addDressedLights(q, material, blinn);
    else {
      for (let index = 0; index < lightCount; index++) {
        const light = lightAt(index);
        addLight(q, material, light, light.x, light.y, light.z, 1, blinn, false);
      }
    }
  }
}

/** @inline */
function glowing(emission: v128, glow: v128): v128 {
  return isDressed ? mul(emission, glow) : emission;
}

/** Finds each point's unit vector to the eye. */
export function aimPoints(from: usize, to: usize): void {
  const view = boundLanes();
  for (let at = from; at < to; at += QUAD_BYTES) {
    const q = quadAt(at);
    const x = perspective ? sub(view.eyeX, q.x) : f32x4.neg(view.rayX);
    const y = perspective ? sub(view.eyeY, q.y) : f32x4.neg(view.rayY);
    const z = perspective ? sub(view.eyeZ, q.z) : f32x4.neg(view.rayZ);
    const scale = inverseLength(x, y, z);
    q.viewX = mul(x, scale);
    q.viewY = mul(y, scale);
    q.viewZ = mul(z, scale);
  }
}

/** An area light is the mean of point lights spread over it. */
function addDressedLights(q: Quad, material: Material, blinn: bool): void {
  const at = changetype<usize>(q);
  for (let index = 0; index < lightCount; index++) {
    const light = lightAt(index);
    for (let k = 0, count = light.isArea ? areaSamples : 1; k < count; k++) {
      let across = splat(0);
      let along = across;
      if (light.isArea) {
        storeTransposed(
          spare(),
          areaPoint(at, index, k),
          areaPoint(at + 4, index, k),
          areaPoint(at + 8, index, k),
          areaPoint(at + 12, index, k),
        );
        across = v128.load(spare());
        along = v128.load(spare(), 16);
      }
      const x = mad(along, light.alongX, mad(across, light.acrossX, light.x));
      const y = mad(along, light.alongY, mad(across, light.acrossY, light.y));
      const z = mad(along, light.alongZ, mad(across, light.acrossZ, light.z));
      addLight(q, material, light, x, y, z, 1 / f32(count), blinn, light.castsShadows !== 0);
    }
  }
}

/** Five vectors of the first quad's scratch, after a gathered material. @inline */
function spare(): usize {
  return quads + offsetof<Material>();
}

function areaPoint(lane: usize, light: i32, k: i32): v128 {
  const index = load<u32>(lane, offsetof<Quad>("index")) * areaSamples + k;
  return sub(sobolPair(index, hash(load<u32>(lane, offsetof<Quad>("key")), 16 + light)), splat(0.5));
}

/** How much of a light reaches each lane that is `isLit`. */
function unshadowed(quad: usize, light: Light, lx: v128, ly: v128, lz: v128, distance: v128, isLit: v128): v128 {
  const values = spare();
  v128.store(values, lx);
  v128.store(values, ly, 16);
  v128.store(values, lz, 32);
  v128.store(values, distance, 48);
  v128.store(values, splat(0), 64);
  for (let lanes = i32x4.bitmask(isLit); lanes; lanes &= lanes - 1) {
    const lane = usize(ctz(lanes)) << 2;
    const point = laneOf(quad + lane + offsetof<Quad>("liftedX"));
    const face = laneOf(quad + lane + offsetof<Quad>("faceX"));
    store<f32>(
      values + lane,
      lightReaching(point, face, laneOf(values + lane), load<f32>(values + lane, 48), light.maps),
      64,
    );
  }
  return v128.load(values, 64);
}

/** @inline */
function addLight(
  q: Quad,
  material: Material,
  light: Light,
  x: v128,
  y: v128,
  z: v128,
  share: f32,
  blinn: bool,
  casts: bool,
): void {
  let lx = x;
  let ly = y;
  let lz = z;
  let strength = splat(share);
  if (v128.any_true(light.isLocal)) {
    lx = sub(lx, q.x);
    ly = sub(ly, q.y);
    lz = sub(lz, q.z);
    const distance = f32x4.sqrt(atLeast(dot(lx, ly, lz, lx, ly, lz), splat(1e-36)));
    const inverse = div(splat(1), distance);
    lx = mul(lx, inverse);
    ly = mul(ly, inverse);
    lz = mul(lz, inverse);
    strength = mul(strength, light.strength(dot(lx, ly, lz, light.coneX, light.coneY, light.coneZ), distance));
  }

  const facing = dot(q.normalX, q.normalY, q.normalZ, lx, ly, lz);
  const isLit = f32x4.gt(facing, splat(0));
  if (!v128.any_true(isLit)) return;
  if (casts) {
    // Flat and Gouraud shading light another point than the one whose shadow is wanted.
    const isLocal = f32x4.gt(light.isLocal, splat(0));
    const sx = sub(x, v128.and(q.liftedX, isLocal));
    const sy = sub(y, v128.and(q.liftedY, isLocal));
    const sz = sub(z, v128.and(q.liftedZ, isLocal));
    const inverse = inverseLength(sx, sy, sz);
    const reach = v128.bitselect(div(splat(0.9999), inverse), splat(1e9), isLocal);
    const wanted = v128.and(isLit, f32x4.gt(strength, splat(0)));
    strength = mul(
      strength,
      unshadowed(changetype<usize>(q), light, mul(sx, inverse), mul(sy, inverse), mul(sz, inverse), reach, wanted),
    );
  }
  const towardsEye = dot(q.normalX, q.normalY, q.normalZ, q.viewX, q.viewY, q.viewZ);
  const between = dot(lx, ly, lz, q.viewX, q.viewY, q.viewZ);
  // With unit vectors, N·H = (N·L + N·V)/√(2 + 2 L·V), and R·V = 2 (N·L)(N·V) − L·V.
  const alignment = blinn
    ? div(add(facing, towardsEye), f32x4.sqrt(atLeast(mad(between, splat(2), splat(2)), splat(1e-12))))
    : sub(mul(add(facing, facing), towardsEye), between);
  const shines = v128.and(isLit, f32x4.gt(alignment, splat(1e-30)));
  let highlight = splat(0);
  if (v128.any_true(shines)) {
    const base = atMost(atLeast(alignment, splat(1e-30)), splat(1));
    highlight = v128.and(mul(pow(base, material.shininess), strength), shines);
  }
  const diffuse = v128.and(mul(facing, strength), isLit);
  q.r = mad(light.r, mad(tinted(material.diffuseR, q.tintR), diffuse, mul(material.specularR, highlight)), q.r);
  q.g = mad(light.g, mad(tinted(material.diffuseG, q.tintG), diffuse, mul(material.specularG, highlight)), q.g);
  q.b = mad(light.b, mad(tinted(material.diffuseB, q.tintB), diffuse, mul(material.specularB, highlight)), q.b);
}
