// The lighting equation, for a batch of surface points:
//   emission + ambient·Iₐ + Σ F·I·(diffuse·max(N·L, 0) + specular·max(R·V, 0)^shininess)

import { colors, lightCount, lights, materials, perspective, quads, surround } from "./bound";
import { boundCamera } from "./camera";
import { QUAD_BYTES, Quad, quadAt } from "./quad";
import { add, atLeast, atMost, div, dot, inverseLength, isUniform, mad, mul, pow, saturate, splat, sub } from "./simd";
import { materialsOf } from "./surface";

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
class Light {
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
  /** The share of the beam is smoothstep(L·cone + coneOffset). */
  coneX: v128;
  coneY: v128;
  coneZ: v128;
  coneOffset: v128;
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
  return colors ? mul(color, tint) : color;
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

export function lightPoints(from: usize, to: usize, blinn: bool): void {
  aimPoints(from, to);
  const around = changetype<Surround>(surround);
  for (let at = from; at < to; at += QUAD_BYTES) {
    const q = quadAt(at);
    const material = materialOf(at);
    q.r = mad(tinted(material.ambientR, q.tintR), around.ambientR, material.emissionR);
    q.g = mad(tinted(material.ambientG, q.tintG), around.ambientG, material.emissionG);
    q.b = mad(tinted(material.ambientB, q.tintB), around.ambientB, material.emissionB);
    for (let index = 0; index < lightCount; index++) {
      addLight(q, material, changetype<Light>(lights + usize(index) * offsetof<Light>()), blinn);
    }
  }
}

/** Makes each normal a unit vector on the side that shows, and finds the unit vector to the eye. */
function aimPoints(from: usize, to: usize): void {
  const view = boundCamera();
  const eyeX = splat(f32(perspective ? view.eyeX : -view.rayX));
  const eyeY = splat(f32(perspective ? view.eyeY : -view.rayY));
  const eyeZ = splat(f32(perspective ? view.eyeZ : -view.rayZ));
  const isNear = i32x4.splat(-i32(perspective));
  for (let at = from; at < to; at += QUAD_BYTES) {
    const q = quadAt(at);
    const normalScale = v128.xor(inverseLength(q.normalX, q.normalY, q.normalZ), i32x4.shl(q.ids, 31));
    q.normalX = mul(q.normalX, normalScale);
    q.normalY = mul(q.normalY, normalScale);
    q.normalZ = mul(q.normalZ, normalScale);
    const x = sub(eyeX, v128.and(q.x, isNear));
    const y = sub(eyeY, v128.and(q.y, isNear));
    const z = sub(eyeZ, v128.and(q.z, isNear));
    const scale = inverseLength(x, y, z);
    q.viewX = mul(x, scale);
    q.viewY = mul(y, scale);
    q.viewZ = mul(z, scale);
  }
}

/** @inline */
function addLight(q: Quad, material: Material, light: Light, blinn: bool): void {
  let lx = light.x;
  let ly = light.y;
  let lz = light.z;
  let strength = splat(1);
  if (v128.any_true(light.isLocal)) {
    lx = sub(lx, q.x);
    ly = sub(ly, q.y);
    lz = sub(lz, q.z);
    const distance = f32x4.sqrt(atLeast(dot(lx, ly, lz, lx, ly, lz), splat(1e-36)));
    const inverse = div(splat(1), distance);
    lx = mul(lx, inverse);
    ly = mul(ly, inverse);
    lz = mul(lz, inverse);
    const beam = saturate(add(dot(lx, ly, lz, light.coneX, light.coneY, light.coneZ), light.coneOffset));
    const falloff = mad(mad(light.quadratic, distance, light.linear), distance, light.constant);
    strength = div(mul(mul(beam, beam), sub(splat(3), add(beam, beam))), atLeast(falloff, splat(1e-30)));
  }

  const facing = dot(q.normalX, q.normalY, q.normalZ, lx, ly, lz);
  const isLit = f32x4.gt(facing, splat(0));
  if (!v128.any_true(isLit)) return;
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
