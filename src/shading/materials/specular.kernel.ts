// Perfect mirrors and glass. `outgoing` and the normals are unit vectors on the side that the ray came from.

import { Lanes3 } from "../../kernel/lanes/lanes.kernel";
import { add, atLeast, div, isPositive, mul, splat, sub, where } from "../../kernel/lanes/simd.kernel";
import { Lanes } from "../../kernel/types.kernel";
import { SurfaceInteraction } from "../interaction.kernel";
import { MaterialLanes } from "./material.kernel";

/** Reflects about the shading normal, unless that would lead into the surface. */
export function reflect(hit: SurfaceInteraction, to: Lanes3, scratch: Lanes3): void {
  to.setMirrored(hit.outgoing, hit.faceNormal);
  scratch.setMirrored(hit.outgoing, hit.pointNormal);
  to.copyWhere(isPositive(scratch.dot(hit.faceNormal)), scratch);
}

export function refract(hit: SurfaceInteraction, material: MaterialLanes, to: Lanes3): void {
  refractAbout(hit.outgoing, hit.pointNormal, indexRatio(hit, material.ior), to);
}

/** Snell's law. */
export function refractAbout(outgoing: Lanes3, normal: Lanes3, ratio: Lanes, to: Lanes3): void {
  const cosIn = outgoing.dot(normal);
  to.setScaled(outgoing, f32x4.neg(ratio));
  to.setMoved(to, normal, sub(mul(ratio, cosIn), f32x4.sqrt(atLeast(cosOutSquared(cosIn, ratio), splat(0)))));
  to.normalize();
}

export function fresnel(hit: SurfaceInteraction, material: MaterialLanes): Lanes {
  return reflectanceAt(hit.outgoing.dot(hit.pointNormal), indexRatio(hit, material.ior));
}

/** Fresnel's equations for unpolarised light: the share that is reflected. It is 1 past the critical angle. */
export function reflectanceAt(cosIn: Lanes, ratio: Lanes): Lanes {
  const squared = cosOutSquared(cosIn, ratio);
  const cosOut = f32x4.sqrt(squared);
  const across = div(sub(mul(ratio, cosIn), cosOut), add(mul(ratio, cosIn), cosOut));
  const along = div(sub(cosIn, mul(ratio, cosOut)), add(cosIn, mul(ratio, cosOut)));
  return where(f32x4.le(squared, splat(0)), splat(1), mul(add(mul(across, across), mul(along, along)), splat(0.5)));
}

/** The index of refraction on the ray's side of a surface over that on the other. @inline */
export function indexRatio(hit: SurfaceInteraction, ior: Lanes): Lanes {
  return where(i32x4.shr_s(hit.backSigns, 31), ior, div(splat(1), ior));
}

/** @inline */
function cosOutSquared(cosIn: Lanes, ratio: Lanes): Lanes {
  return sub(splat(1), mul(mul(ratio, ratio), sub(splat(1), mul(cosIn, cosIn))));
}
