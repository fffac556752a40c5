// The light that comes from far away: one colour, a cube map or a panorama. Directions are unit vectors in stage space.

import { Lanes3 } from "../../../kernel/lanes/lanes.kernel";
import {
  add,
  atLeast,
  atMost,
  div,
  dot,
  isPositive,
  least,
  mad,
  mul,
  saturate,
  scalar,
  splat,
  sub,
  where,
  whole,
} from "../../../kernel/lanes/simd.kernel";
import { PI } from "../../../kernel/lanes/vec3.kernel";
import { intLane, recordAt } from "../../../kernel/memory.kernel";
import { Lanes, Mask } from "../../../kernel/types.kernel";
import { RandomPair } from "../../integrators/random.kernel";
import { sampleTexture, Texture, TextureLookup } from "../../textures/texture.kernel";
import { directionAt, Panorama, panoramaU, panoramaV } from "./panorama.kernel";
import { PanoramaSampler } from "./panorama-sampler.kernel";

/** The prefiltered levels are this many equal steps of roughness apart, from 0 to 1. */
export const ROUGHNESS_STEPS = 8;

@unmanaged
export class Environment {
  /** It multiplies the cube map or the panorama, if there is one. */
  color: Lanes3;
  /** The ambient light, which a path tracer finds by its paths. */
  glow: Lanes3;
  /** Its own axes on the stage. */
  xAxis: Lanes3;
  yAxis: Lanes3;
  zAxis: Lanes3;
  /** A cube's faces +x, −x, +y, −y, +z and −z, seen from inside. */
  faces: Texture;
  panorama: Panorama;
  /** One for each step of roughness, if it is lighting and not one colour. The last is the irradiance too. */
  levels: Panorama;
  sampler: PanoramaSampler;
  /** Whether its axes are not the stage's. */
  isTurned: bool;
  /** Whether it is the picture's background. */
  isShown: bool;
  /** Whether a rasteriser takes light from it, by `irradiance` and `prefiltered`. */
  isLighting: bool;
  /** Whether `sample` and `radianceAndPdf` may be called. */
  isSampled: bool;

  /** Over the sphere and the three channels, if it is sampled. */
  @inline get meanRadiance(): f32 {
    return (this.sampler.power / (12 * PI)) * scalar(this.color.largest());
  }

  radiance(direction: Lanes3, lanes: Mask, lookup: TextureLookup, to: Lanes3): void {
    if (changetype<usize>(this.faces)) this.lookInCube(direction, lanes, lookup, to);
    else if (changetype<usize>(this.panorama)) this.lookIn(this.panorama, direction, to);
    else to.copy(this.color);
  }

  /** The mean radiance over a hemisphere, weighted by the cosine. `to` may be `normal`. */
  irradiance(normal: Lanes3, to: Lanes3): void {
    if (changetype<usize>(this.levels)) this.lookIn(recordAt<Panorama>(this.levels, ROUGHNESS_STEPS), normal, to);
    else to.copy(this.color);
  }

  /** The mean radiance over GGX's lobe about a direction. `to` may be `direction`. */
  prefiltered(direction: Lanes3, roughness: Lanes, to: Lanes3): void {
    if (!changetype<usize>(this.levels)) {
      to.copy(this.color);
      return;
    }
    const u = panoramaU(direction.dot(this.xAxis), direction.dot(this.zAxis));
    this.lookInLevels(u, panoramaV(direction.dot(this.yAxis)), roughness, to);
  }

  /** Both at once, which is faster, since the processor can then work on the two side by side. */
  gather(normal: Lanes3, direction: Lanes3, roughness: Lanes, matt: Lanes3, glossy: Lanes3): void {
    if (!changetype<usize>(this.levels)) {
      matt.copy(this.color);
      glossy.copy(this.color);
      return;
    }
    const mattU = panoramaU(normal.dot(this.xAxis), normal.dot(this.zAxis));
    const mattV = panoramaV(normal.dot(this.yAxis));
    const u = panoramaU(direction.dot(this.xAxis), direction.dot(this.zAxis));
    const v = panoramaV(direction.dot(this.yAxis));
    recordAt<Panorama>(this.levels, ROUGHNESS_STEPS).lookUp(mattU, mattV, matt);
    this.lookInLevels(u, v, roughness, glossy);
    this.setTinted(matt.x, matt.y, matt.z, matt);
  }

  @inline private lookInLevels(u: Lanes, v: Lanes, roughness: Lanes, to: Lanes3): void {
    const steps = mul(saturate(roughness), splat(f32(ROUGHNESS_STEPS)));
    // A lobe's width goes as the square of roughness, which matters most in the first step.
    const place = mul(steps, atMost(steps, splat(1)));
    let red = splat(0);
    let green = red;
    let blue = red;
    for (let level = i32(least(place)), last = i32(ceil(-least(f32x4.neg(place)))); level <= last; level++) {
      const share = atLeast(sub(splat(1), f32x4.abs(sub(place, splat(f32(level))))), splat(0));
      if (!v128.any_true(isPositive(share))) continue;
      recordAt<Panorama>(this.levels, level).lookUp(u, v, to);
      red = mad(to.x, share, red);
      green = mad(to.y, share, green);
      blue = mad(to.z, share, blue);
    }
    this.setTinted(red, green, blue, to);
  }

  /** Chooses directions as often as they are bright, and returns their pdf, which is 0 only where there is no light. */
  sample(pair: RandomPair, direction: Lanes3, radiance: Lanes3): Lanes {
    this.sampler.choose(pair.first, pair.second, direction);
    const u = direction.x;
    const v = direction.y;
    directionAt(u, v, direction);
    const x = direction.x;
    const y = direction.y;
    const z = direction.z;
    direction.set(
      dot(x, y, z, this.xAxis.x, this.yAxis.x, this.zAxis.x),
      dot(x, y, z, this.xAxis.y, this.yAxis.y, this.zAxis.y),
      dot(x, y, z, this.xAxis.z, this.yAxis.z, this.zAxis.z),
    );
    return this.lookAsSampled(u, v, radiance);
  }

  /** What `sample` would give with these directions. It sees a very large panorama at a smaller size than `radiance` does. */
  radianceAndPdf(direction: Lanes3, to: Lanes3): Lanes {
    const u = panoramaU(direction.dot(this.xAxis), direction.dot(this.zAxis));
    return this.lookAsSampled(u, panoramaV(direction.dot(this.yAxis)), to);
  }

  private lookAsSampled(u: Lanes, v: Lanes, to: Lanes3): Lanes {
    this.sampler.panorama.lookUp(u, v, to);
    const pdf = atLeast(this.sampler.pdf(to), splat(0));
    this.setTinted(to.x, to.y, to.z, to);
    return pdf;
  }

  private lookIn(panorama: Panorama, direction: Lanes3, to: Lanes3): void {
    const u = panoramaU(direction.dot(this.xAxis), direction.dot(this.zAxis));
    panorama.lookUp(u, panoramaV(direction.dot(this.yAxis)), to);
    this.setTinted(to.x, to.y, to.z, to);
  }

  /** Rounding can leave a little less than no light beside a great deal. */
  @inline private setTinted(red: Lanes, green: Lanes, blue: Lanes, to: Lanes3): void {
    to.set(atLeast(red, splat(0)), atLeast(green, splat(0)), atLeast(blue, splat(0)));
    to.setProduct(to, this.color);
  }

  private lookInCube(direction: Lanes3, lanes: Mask, lookup: TextureLookup, to: Lanes3): void {
    const x = this.isTurned ? direction.dot(this.xAxis) : direction.x;
    const y = this.isTurned ? direction.dot(this.yAxis) : direction.y;
    const z = this.isTurned ? direction.dot(this.zAxis) : direction.z;
    const ahead = f32x4.pmax(f32x4.abs(x), f32x4.pmax(f32x4.abs(y), f32x4.abs(z)));
    const isX = f32x4.eq(ahead, f32x4.abs(x));
    const isY = v128.andnot(f32x4.eq(ahead, f32x4.abs(y)), isX);
    const isNegative = f32x4.lt(where(isX, x, where(isY, y, z)), splat(0));
    const faces = i32x4.sub(where(isX, whole(0), where(isY, whole(2), whole(4))), isNegative);
    const signedZ = where(isNegative, f32x4.neg(z), z);
    const right = where(isX, signedZ, where(v128.or(isY, isNegative), x, f32x4.neg(x)));
    const side = mul(splat(2), ahead);
    lookup.setPoint(add(splat(0.5), div(right, side)), add(splat(0.5), div(where(isY, signedZ, y), side)));
    for (let rest = i32x4.bitmask(lanes); rest; ) {
      const face = intLane(faces, ctz(rest));
      const same = i32x4.eq(faces, whole(face));
      sampleTexture(recordAt<Texture>(this.faces, face), lookup, lookup.u, lookup.v, same);
      to.setWhere(
        same,
        mul(this.color.x, lookup.color.x),
        mul(this.color.y, lookup.color.y),
        mul(this.color.z, lookup.color.z),
      );
      rest &= ~i32x4.bitmask(same);
    }
  }
}

/** Four directions, and the light in them. */
@unmanaged
export class EnvironmentProbe {
  direction: Lanes3;
  light: Lanes3;
  pdf: Lanes;
  environment: Environment;
  lookup: TextureLookup;
  pair: RandomPair;
}

/** Copies a row of the probe's environment to a panorama. */
export function paintCubeRow(probe: EnvironmentProbe, to: Panorama, row: i32): void {
  for (let column = 0; column < to.width; column += 4) {
    to.findDirections(column, row, probe.direction);
    probe.environment.radiance(probe.direction, whole(-1), probe.lookup, probe.light);
    to.setTexels(column, row, probe.light);
  }
}

/** For tests: samples if the probe has a pair of numbers, and otherwise finds the prefiltered light. */
export function probeEnvironment(probe: EnvironmentProbe, roughness: f32): void {
  if (changetype<usize>(probe.pair)) probe.pdf = probe.environment.sample(probe.pair, probe.direction, probe.light);
  else probe.environment.prefiltered(probe.direction, splat(roughness), probe.light);
}
