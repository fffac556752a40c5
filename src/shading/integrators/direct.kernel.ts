// Direct lighting: what each point emits, plus what it reflects of each lamp.

import { Lanes3 } from "../../kernel/lanes/lanes.kernel";
import {
  atLeast,
  div,
  dot,
  inverseLength,
  isPositive,
  mad,
  mul,
  splat,
  sub,
  whole,
} from "../../kernel/lanes/simd.kernel";
import { next, recordAt } from "../../kernel/memory.kernel";
import { Lanes, Mask } from "../../kernel/types.kernel";
import { Batch, SurfaceInteraction } from "../interaction.kernel";
import { Light } from "../lights/light.kernel";
import { lightReaching } from "../lights/shadows/shadows.kernel";
import { MaterialLanes } from "../materials/material.kernel";
import { takePhysicalLanes } from "../materials/pbr/physical.kernel";
import { addPhongLamp } from "../materials/phong/phong-lamp.kernel";
import { withModel } from "../materials/registry.kernel";
import { Integrator, Shader } from "../scene.kernel";
import { hash } from "./random.kernel";

/** The points have the way to their viewer, and unit normals on that side. */
export function lightDirectly(shader: Shader, batch: Batch): void {
  const scene = shader.scene;
  shader.litBatch = batch;
  shader.sky.ambient.copy(scene.ambient);
  shader.sky.environment = scene.environment;
  if (changetype<usize>(scene.physicals) && !scene.hasMaps) takePhysicalLanes(scene.physicals, batch);
  withModel<DirectLighting, Shader>(shader.scene.model, shader);
}

/**
 * Each step is a short loop of its own. One point's arithmetic is a long chain, so the processor can then work on several
 * points at once; and the engine optimises a small function sooner.
 */
@unmanaged
class DirectLighting {
  run<Model>(shader: Shader): void {
    const model = changetype<Model>(0);
    const scene = shader.scene;
    const batch = shader.litBatch;
    for (let hit = batch.first, end = batch.end; model.isPrepared && hit !== end; hit = next<SurfaceInteraction>(hit))
      model.prepare(hit, shader.materialOf(hit));
    emit<Model>(shader, batch);
    for (let index = 0; model.isLit && index < scene.lightCount; index++) {
      const light = recordAt<Light>(scene.lights, index);
      const needsEachPoint = light.isLocal || (light.castsShadows && shader.shadows.castsRays(light));
      if (light.isSeen) continue;
      if (model.isPhong && !needsEachPoint) addPhongLamp(shader, batch, light);
      else if (light.isLocal || light.castsShadows || light.isOccluded) addLamp<Model>(shader, batch, index);
      else addPlainLamp<Model>(shader, batch, light);
    }
  }
}

/** A path tracer finds ambient light and emission by its paths. */
function emit<Model>(shader: Shader, batch: Batch): void {
  const model = changetype<Model>(0);
  const scene = shader.scene;
  const first = batch.first;
  if (first === batch.end) return;
  if (scene.integrator === Integrator.path) first.radiance.fill(splat(0));
  else {
    const isVaried = scene.hasDetail || scene.materialCount > 1 || shader.view.geometry.colors !== 0;
    const isAlike = model.isPhong && !isVaried && !scene.environment.isLighting;
    const end = isAlike ? next<SurfaceInteraction>(first) : batch.end;
    for (let hit = first; hit !== end; hit = next<SurfaceInteraction>(hit))
      model.emit(hit, shader.materialOf(hit), shader.sky, hit.radiance);
    if (!isAlike) return;
  }
  repeatFirstRadiance(batch);
}

function repeatFirstRadiance(batch: Batch): void {
  const red = batch.first.radiance.x;
  const green = batch.first.radiance.y;
  const blue = batch.first.radiance.z;
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit))
    hit.radiance.set(red, green, blue);
}

/** A distant one that nothing dims. */
function addPlainLamp<Model>(shader: Shader, batch: Batch, light: Light): void {
  const toLight = light.position;
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    if (v128.any_true(isPositive(hit.normal.dot(toLight))))
      reflect<Model>(shader, hit, shader.materialOf(hit), light, toLight.x, toLight.y, toLight.z, splat(1));
  }
}

function addLamp<Model>(shader: Shader, batch: Batch, index: i32): void {
  const light = recordAt<Light>(shader.scene.lights, index);
  for (let hit = batch.first, end = batch.end; hit !== end; hit = next<SurfaceInteraction>(hit)) {
    const material = shader.materialOf(hit);
    if (light.isArea && shader.scene.areaSamples > 0) addAreaLight<Model>(shader, hit, material, index);
    else addLight<Model>(shader, hit, material, light, light.position, splat(1));
  }
}

/** An area light is the mean of point lights spread over it. */
function addAreaLight<Model>(shader: Shader, hit: SurfaceInteraction, material: MaterialLanes, index: i32): void {
  const light = recordAt<Light>(shader.scene.lights, index);
  const count = shader.scene.areaSamples;
  const key = hash(hit.key, whole(16 + index));
  for (let k = 0; k < count; k++) {
    shader.pair.draw(i32x4.add(i32x4.mul(hit.sampleIndex, whole(count)), whole(k)), key);
    light.samplePosition(shader.pair, shader.second);
    addLight<Model>(shader, hit, material, light, shader.second, splat(1 / f32(count)));
  }
}

/** @inline */
function addLight<Model>(
  shader: Shader,
  hit: SurfaceInteraction,
  material: MaterialLanes,
  light: Light,
  position: Lanes3,
  share: Lanes,
): void {
  let x = position.x;
  let y = position.y;
  let z = position.z;
  let strength = light.isOccluded ? mul(share, hit.openness) : share;
  if (light.isLocal) {
    x = sub(x, hit.position.x);
    y = sub(y, hit.position.y);
    z = sub(z, hit.position.z);
    const distance = f32x4.sqrt(atLeast(dot(x, y, z, x, y, z), splat(1e-36)));
    const inverse = div(splat(1), distance);
    x = mul(x, inverse);
    y = mul(y, inverse);
    z = mul(z, inverse);
    strength = mul(strength, light.strength(x, y, z, distance));
  }
  const isFacing = isPositive(hit.normal.dotWith(x, y, z));
  if (!v128.any_true(isFacing)) return;
  if (light.castsShadows)
    strength = mul(strength, unshadowed(shader, hit, light, position, v128.and(isFacing, isPositive(strength))));
  reflect<Model>(shader, hit, material, light, x, y, z, strength);
}

/** @inline */
function reflect<Model>(
  shader: Shader,
  hit: SurfaceInteraction,
  material: MaterialLanes,
  light: Light,
  x: Lanes,
  y: Lanes,
  z: Lanes,
  strength: Lanes,
): void {
  const value = shader.first;
  const radiance = hit.radiance;
  changetype<Model>(0).evaluate(hit, material, x, y, z, strength, true, value);
  radiance.set(
    mad(light.color.x, value.x, radiance.x),
    mad(light.color.y, value.y, radiance.y),
    mad(light.color.z, value.z, radiance.z),
  );
}

/** Flat and Gouraud shading light another point than the one whose shadow is wanted, so this finds its own direction. */
function unshadowed(shader: Shader, hit: SurfaceInteraction, light: Light, position: Lanes3, lanes: Mask): Lanes {
  const finder = shader.shadows;
  if (finder.castsRays(light)) {
    const toLight = finder.toLight;
    if (light.isLocal) toLight.setDifference(position, hit.lifted);
    else toLight.copy(position);
    const inverse = inverseLength(toLight.x, toLight.y, toLight.z);
    toLight.setScaled(toLight, inverse);
    finder.distance = light.isLocal ? div(splat(0.9999), inverse) : splat(1e9);
  }
  return v128.and(lightReaching(finder, light, hit.lifted, hit.faceNormal, lanes), lanes);
}
