// Area lights that a path tracer sees in mirrors and glossy surfaces. Each is found both by choosing a point on it and by
// the direction that the material chose. It blocks no ray, so the second needs no more than a shadow ray where it is met.
//
// A lamp gives π·I·strength·f·cos from each of its points, so its radiance is π·I·strength times the pdf of that point.

import { Lanes3 } from "../../../kernel/lanes/lanes.kernel";
import { atLeast, div, isPositive, mul, splat, where, whole } from "../../../kernel/lanes/simd.kernel";
import { PI } from "../../../kernel/lanes/vec3.kernel";
import { recordAt } from "../../../kernel/memory.kernel";
import { Lanes, Mask } from "../../../kernel/types.kernel";
import { Light } from "../../lights/light.kernel";
import { MaterialLanes } from "../../materials/material.kernel";
import { hash } from "../random.kernel";
import { PathVertex, powerHeuristic } from "./path-vertex.kernel";

/** Adds to `paths.light` what comes from a point on each. A path's last hit has only this way to find them. */
export function addSeenLamps<Model>(vertex: PathVertex, material: MaterialLanes): void {
  const shader = vertex.paths.shader;
  const hit = vertex.hit;
  const toLamp = vertex.toEmitter;
  const value = shader.first;
  for (let index = 0; index < shader.scene.lightCount; index++) {
    const light = recordAt<Light>(shader.scene.lights, index);
    if (!light.isSeen) continue;
    shader.pair.draw(hit.sampleIndex, hash(vertex.key, whole(16 + index)));
    light.samplePosition(shader.pair, toLamp);
    toLamp.setDifference(toLamp, hit.position);
    const distance = f32x4.sqrt(atLeast(toLamp.dot(toLamp), splat(1e-36)));
    toLamp.setScaled(toLamp, div(splat(1), distance));
    const strength = light.strength(toLamp.x, toLamp.y, toLamp.z, distance);
    if (!v128.any_true(isPositive(strength))) continue;
    const materialPdf = changetype<Model>(0).pdf(hit, material, toLamp, value);
    const weight = where(vertex.lanes, powerHeuristic(pdfOfLamp(light, toLamp, distance), materialPdf), splat(1));
    changetype<Model>(0).evaluate(hit, material, toLamp, mul(mul(strength, weight), splat(PI)), value);
    const lanes = v128.and(isPositive(value.largest()), isPositive(strength));
    addFromLamp(vertex, light, toLamp, distance, lanes, value, vertex.paths.light);
  }
}

/** Leaves in `paths.seen` the light of those that lie in the direction which the material has chosen. */
export function meetSeenLamps(vertex: PathVertex): void {
  const paths = vertex.paths;
  const shader = paths.shader;
  const bsdf = paths.bsdf;
  const direction = bsdf.direction;
  const offset = shader.first;
  const side = shader.second;
  paths.seen.fill(splat(0));
  for (let index = 0; index < shader.scene.lightCount; index++) {
    const light = recordAt<Light>(shader.scene.lights, index);
    if (!light.isSeen) continue;
    // The cone's axis is the rectangle's normal, on the side that does not shine.
    const cos = direction.dot(light.cone);
    offset.setDifference(vertex.hit.position, light.position);
    const distance = f32x4.neg(div(offset.dot(light.cone), cos));
    offset.setMoved(offset, direction, distance);
    const half = mul(light.area, splat(0.5));
    side.setCross(light.along, light.cone);
    let lanes = v128.and(bsdf.isScattered, f32x4.le(f32x4.abs(offset.dot(side)), half));
    side.setCross(light.across, light.cone);
    lanes = v128.and(lanes, f32x4.le(f32x4.abs(offset.dot(side)), half));
    lanes = v128.and(lanes, v128.and(isPositive(cos), isPositive(distance)));
    if (!v128.any_true(lanes)) continue;
    const pdf = pdfOfLamp(light, direction, distance);
    const weight = where(isPositive(bsdf.pdf), powerHeuristic(bsdf.pdf, pdf), splat(1));
    side.fill(mul(mul(light.strength(direction.x, direction.y, direction.z, distance), mul(pdf, weight)), splat(PI)));
    addFromLamp(vertex, light, direction, distance, lanes, side, paths.seen);
  }
}

/** Over directions, of a point that is chosen evenly. @inline */
function pdfOfLamp(light: Light, toLamp: Lanes3, distance: Lanes): Lanes {
  return div(mul(distance, distance), atLeast(mul(light.area, toLamp.dot(light.cone)), splat(1e-24)));
}

/** `value` is spoilt. */
function addFromLamp(
  vertex: PathVertex,
  light: Light,
  toLamp: Lanes3,
  distance: Lanes,
  lanes: Mask,
  value: Lanes3,
  to: Lanes3,
): void {
  const share = light.castsShadows ? vertex.unshadowed(toLamp, mul(distance, splat(0.999)), lanes) : splat(1);
  value.setProduct(value, light.color);
  value.setMoved(to, value, share);
  to.copyWhere(lanes, value);
}
