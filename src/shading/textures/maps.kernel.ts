// Evaluates a material's maps: each changes the tint, the normal or the opacity of the points that have the material.

import { Camera } from "../../camera/view/camera.kernel";
import { View } from "../../camera/view/view.kernel";
import { onSphere, Sphere, sphereGradient, sphereUv } from "../../geometry/bvh/sphere.kernel";
import { Geometry, triangleOf } from "../../geometry/geometry.kernel";
import { Lanes3 } from "../../kernel/lanes/lanes.kernel";
import {
  add,
  atLeast,
  div,
  dot3,
  lane0,
  lane1,
  lane2,
  mad,
  mul,
  splat,
  sub,
  whole,
} from "../../kernel/lanes/simd.kernel";
import { cross3, moved, scaled, unit3 } from "../../kernel/lanes/vec3.kernel";
import { intLane, slot, withFloatLane } from "../../kernel/memory.kernel";
import { Lanes, Mask } from "../../kernel/types.kernel";
import { gatherUvSet } from "../gather.kernel";
import { SurfaceInteraction } from "../interaction.kernel";
import { Material } from "../materials/material.kernel";
import { finishLookup, samplePoint, sampleTexture, Texture, TextureFilter, TextureLookup } from "./texture.kernel";

/** Finds where four points are in texture space, and their footprints there. @inline */
export function locateInTexture(camera: Camera, hit: SurfaceInteraction, lookup: TextureLookup): void {
  findUvs(hit, lookup);
  lookup.uvSet = 0;
  lookup.gradientU.copy(hit.triangles.gradientU);
  lookup.gradientV.copy(hit.triangles.gradientV);
  if (v128.any_true(hit.spheres)) locateOnSpheres(hit, lookup);
  findFootprint(camera, hit, lookup.gradientU, lookup.gradientV, lookup);
}

/** @inline */
function findUvs(hit: SurfaceInteraction, lookup: TextureLookup): void {
  const triangles = hit.triangles;
  lookup.u = mad(triangles.u.z, hit.barycentric.z, mad(triangles.u.y, hit.barycentric.y, triangles.u.x));
  lookup.v = mad(triangles.v.z, hit.barycentric.z, mad(triangles.v.y, hit.barycentric.y, triangles.v.x));
}

/** The steps to the next shaded points are carried along the line of sight onto the surface, and measured there in u and v. @inline */
function findFootprint(
  camera: Camera,
  hit: SurfaceInteraction,
  gradientU: Lanes3,
  gradientV: Lanes3,
  lookup: TextureLookup,
): void {
  const point = hit.position;
  const eye = camera.eyeLanes;
  const depth = camera.isPerspective
    ? f32x4.abs(camera.rayLanes.dotWith(sub(point.x, eye.x), sub(point.y, eye.y), sub(point.z, eye.z)))
    : splat(1);
  const scale = mul(depth, lookup.spacing);
  const facing = hit.faceNormal.dot(hit.outgoing);
  stepInTexture(camera.rightLanes, scale, hit, facing, gradientU, gradientV, lookup, false);
  stepInTexture(camera.downLanes, scale, hit, facing, gradientU, gradientV, lookup, true);
}

/** @inline */
function stepInTexture(
  step: Lanes3,
  scale: Lanes,
  hit: SurfaceInteraction,
  facing: Lanes,
  gradientU: Lanes3,
  gradientV: Lanes3,
  lookup: TextureLookup,
  isDown: bool,
): void {
  let x = mul(step.x, scale);
  let y = mul(step.y, scale);
  let z = mul(step.z, scale);
  const along = div(f32x4.neg(hit.faceNormal.dotWith(x, y, z)), facing);
  x = mad(hit.outgoing.x, along, x);
  y = mad(hit.outgoing.y, along, y);
  z = mad(hit.outgoing.z, along, z);
  const u = gradientU.dotWith(x, y, z);
  const v = gradientV.dotWith(x, y, z);
  if (isDown) {
    lookup.uDown = u;
    lookup.vDown = v;
  } else {
    lookup.uAcross = u;
    lookup.vAcross = v;
  }
}

function locateOnSpheres(hit: SurfaceInteraction, lookup: TextureLookup): void {
  for (let lane = 0; lane < 4; lane++) {
    const sphere = changetype<Sphere>(intLane(hit.spheres, lane));
    if (!changetype<usize>(sphere)) continue;
    const at = onSphere(sphere, hit.position.lane(lane));
    const uv = sphereUv(at);
    lookup.u = withFloatLane(lookup.u, lane, f32x4.extract_lane(uv, 0));
    lookup.v = withFloatLane(lookup.v, lane, f32x4.extract_lane(uv, 1));
    lookup.gradientU.setLane(lane, sphereGradient(sphere, at, false));
    lookup.gradientV.setLane(lane, sphereGradient(sphere, at, true));
  }
}

/** The normals are the front's, of unit length. If all four lanes have the material, its diffuse look-up has been begun. @inline */
export function applyMaps(
  view: View,
  material: Material,
  hit: SurfaceInteraction,
  lookup: TextureLookup,
  lanes: Mask,
  isBegun: bool,
): void {
  const color = lookup.color;
  if (changetype<usize>(material.diffuseMap)) {
    if (isBegun) finishLookup(material.diffuseMap, lookup);
    else sampleTexture(material.diffuseMap, lookup, lookup.u, lookup.v, lanes);
    if (isBegun) hit.tint.setProduct(hit.tint, color);
    else hit.tint.setWhere(lanes, mul(hit.tint.x, color.x), mul(hit.tint.y, color.y), mul(hit.tint.z, color.z));
  }
  if (changetype<usize>(material.emissionMap)) {
    useSet(view, hit, lookup, material.emissionMap.uvSet);
    sampleTexture(material.emissionMap, lookup, lookup.u, lookup.v, lanes);
    hit.emissionTint.copyWhere(lanes, color);
  }
  if (changetype<usize>(material.normalMap)) {
    useSet(view, hit, lookup, material.normalMap.uvSet);
    sampleTexture(material.normalMap, lookup, lookup.u, lookup.v, lanes);
    mapNormal(view.geometry, material.normalScale, hit, lookup, lanes, hit.normal);
  }
  useSet(view, hit, lookup, 0);
  if (changetype<usize>(material.bumpMap)) bumpNormal(material, hit.normal, lookup, lanes);
}

/** @inline */
export function useSet(view: View, hit: SurfaceInteraction, lookup: TextureLookup, set: i32): void {
  if (set !== lookup.uvSet) changeSet(view, hit, lookup, set);
}

/** Every interaction that shares these triangles has been located already. */
function changeSet(view: View, hit: SurfaceInteraction, lookup: TextureLookup, set: i32): void {
  gatherUvSet(view.geometry, hit.triangles, set);
  locateInTexture(view.camera, hit, lookup);
  lookup.uvSet = set;
}

export function opacityOf(material: Material, lookup: TextureLookup, lanes: Mask): Lanes {
  let opacity = splat(material.opacity);
  if (material.hasVertexAlpha) opacity = mul(opacity, lookup.vertexAlpha);
  if (changetype<usize>(material.alphaMap)) {
    // A mean of alphas drifts to one side of a cutoff, so each sample tests its own point, as a shadow ray does.
    if (material.alphaCutoff > 0) samplePoint(material.alphaMap, lookup);
    else sampleTexture(material.alphaMap, lookup, lookup.u, lookup.v, lanes);
    opacity = mul(opacity, lookup.color.w);
  }
  return material.alphaCutoff > 0 ? v128.and(splat(1), f32x4.ge(opacity, splat(material.alphaCutoff))) : opacity;
}

/** Leans the hit's normal by the texels last looked up: red along the tangent and green along the bitangent. */
export function mapNormal(
  geometry: Geometry,
  lean: f32,
  hit: SurfaceInteraction,
  lookup: TextureLookup,
  lanes: Mask,
  to: Lanes3,
): void {
  const texel = lookup.color;
  const tangent = lookup.first;
  const scale = splat(lean);
  findTangents(geometry, hit, lookup);
  tangent.setScaled(tangent, mul(sub(add(texel.x, texel.x), splat(1)), scale));
  tangent.setMoved(tangent, lookup.second, mul(sub(add(texel.y, texel.y), splat(1)), scale));
  tangent.setMoved(tangent, hit.normal, sub(add(texel.z, texel.z), splat(1)));
  tangent.normalize();
  to.copyWhere(lanes, tangent);
}

/** Leaves in the look-up's `first` and `second` the ways that u and v rise, unless a mesh has its own tangents. */
export function findTangents(geometry: Geometry, hit: SurfaceInteraction, lookup: TextureLookup): void {
  const tangent = lookup.first;
  const bitangent = lookup.second;
  tangent.setCross(lookup.gradientV, hit.normal);
  tangent.normalize();
  bitangent.setCross(hit.normal, tangent);
  tangent.setFlipped(tangent, v128.and(f32x4.lt(tangent.dot(lookup.gradientU), splat(0)), whole(i32.MIN_VALUE)));
  if (geometry.tangents) takeGivenTangents(geometry, hit, tangent, bitangent);
}

function takeGivenTangents(geometry: Geometry, hit: SurfaceInteraction, tangent: Lanes3, bitangent: Lanes3): void {
  for (let lane = 0; lane < 4; lane++) {
    const corners = slot(geometry.tangents, 3 * triangleOf(intLane(hit.ids, lane)));
    const sign = load<f32>(corners, 12);
    if (sign === 0) continue;
    const weights = hit.barycentric.lane(lane);
    const normal = hit.normal.lane(lane);
    const mean = mad(
      v128.load(corners),
      lane0(weights),
      mad(v128.load(corners, 16), lane1(weights), mul(v128.load(corners, 32), lane2(weights))),
    );
    const along = unit3(f32x4.replace_lane(moved(mean, normal, -dot3(mean, normal)), 3, 0));
    tangent.setLane(lane, along);
    bitangent.setLane(lane, scaled(cross3(normal, along), sign));
  }
}

function bumpNormal(material: Material, normal: Lanes3, lookup: TextureLookup, lanes: Mask): void {
  const slope = lookup.first;
  slope.setScaled(lookup.gradientU, slopeOf(material.bumpMap, lookup, false, lanes));
  slope.setMoved(slope, lookup.gradientV, slopeOf(material.bumpMap, lookup, true, lanes));
  slope.setMoved(slope, normal, f32x4.neg(slope.dot(normal)));
  slope.setMoved(normal, slope, splat(-material.bump));
  slope.normalize();
  normal.copyWhere(lanes, slope);
}

/** The change of height with u or v, over a texel or the footprint, whichever is larger. */
function slopeOf(map: Texture, lookup: TextureLookup, ofV: bool, lanes: Mask): Lanes {
  const texels = atLeast(f32x4.abs(ofV ? map.texelsPerV : map.texelsPerU), splat(1e-9));
  const squared =
    map.filter === TextureFilter.anisotropic
      ? lookup.squaredExtent(ofV, texels)
      : lookup.squaredSide(map.texelsPerU, map.texelsPerV);
  const radius = div(f32x4.sqrt(atLeast(squared, splat(1))), texels);
  const stepU = ofV ? splat(0) : radius;
  const stepV = ofV ? radius : splat(0);
  sampleTexture(map, lookup, add(lookup.u, stepU), add(lookup.v, stepV), lanes);
  const ahead = lookup.color.x;
  sampleTexture(map, lookup, sub(lookup.u, stepU), sub(lookup.v, stepV), lanes);
  return div(sub(ahead, lookup.color.x), mul(splat(2), radius));
}
