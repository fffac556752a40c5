// What textures, shadows and rays need of a surface point, one lane at a time. A plain scene never comes here.

import { colors, normals, perspective, triangleNormals, triangles, triangleUvs } from "./bound";
import { boundCamera } from "./camera";
import { Finish, finishOf, triangleOf } from "./finish";
import { slot, vectorAt } from "./memory";
import { Quad } from "./quad";
import { add, dot3, mul, splat, sub } from "./simd";
import { fromSphere, onSphere, sphereGradient, sphereUv } from "./sphere";
import { footprint, sampleTexture, Texture } from "./texture";
import { cross3, laneOf, moved, scaled, setLane, unit3 } from "./vec3";
import { narrowPoint } from "./vertices";

/** `lane` is a quad's address plus the lane's offset. The point has its position, view, normal and any vertex colour. */
export function dress(lane: usize): void {
  const id = load<i32>(lane);
  const finish = finishOf(id);
  const sphere = load<usize>(lane, offsetof<Quad>("sphere"));
  const point = laneOf(lane + offsetof<Quad>("x"));
  const row = slot(triangles, triangleOf(id));
  const corner = narrowPoint(load<i32>(row));
  const first = sub(narrowPoint(load<i32>(row, 4)), corner);
  const second = sub(narrowPoint(load<i32>(row, 8)), corner);
  const at = sphere ? onSphere(sphere, point) : point;
  const face = unit3(sphere ? fromSphere(sphere, at) : cross3(first, second));
  const side: f32 = id & 1 ? -1 : 1;
  let normal = sphere ? face : unit3(laneOf(lane + offsetof<Quad>("normalX")));
  let tint = colors ? laneOf(lane + offsetof<Quad>("tintR")) : splat(1);
  let glow = splat(1);
  let uv = splat(0);
  let steps = splat(0);

  if (finish.diffuseMap | finish.emissionMap | finish.alphaMap | finish.normalMap | finish.bumpMap) {
    const uvs = triangleUvs + usize(triangleOf(id)) * 24;
    const perArea: f32 = 1 / dot3(face, cross3(first, second));
    const perFirst = scaled(cross3(second, face), perArea);
    const perSecond = scaled(cross3(face, first), perArea);
    const gradientU = sphere ? sphereGradient(sphere, at, false) : gradientOf(uvs, perFirst, perSecond);
    const gradientV = sphere ? sphereGradient(sphere, at, true) : gradientOf(uvs + 4, perFirst, perSecond);
    uv = sphere ? sphereUv(at) : uvAt(id, load<f32>(lane, offsetof<Quad>("w1")), load<f32>(lane, offsetof<Quad>("w2")));
    steps = stepsAt(point, face, laneOf(lane + offsetof<Quad>("viewX")), gradientU, gradientV);
    if (finish.diffuseMap) tint = mul(tint, lookUp(finish.diffuseMap, uv, steps));
    if (finish.emissionMap) glow = lookUp(finish.emissionMap, uv, steps);
    if (finish.normalMap) normal = mapNormal(lookUp(finish.normalMap, uv, steps), normal, gradientU, gradientV);
    if (finish.bumpMap) {
      const slope = moved(
        scaled(gradientU, slopeOf(finish.bumpMap, uv, steps, false)),
        gradientV,
        slopeOf(finish.bumpMap, uv, steps, true),
      );
      normal = unit3(moved(normal, moved(slope, normal, -dot3(slope, normal)), -finish.bump));
    }
  }
  setLane(lane + offsetof<Quad>("normalX"), normal);
  setLane(lane + offsetof<Quad>("smoothX"), scaled(normal, side));
  setLane(lane + offsetof<Quad>("tintR"), tint);
  setLane(lane + offsetof<Quad>("glowR"), glow);
  setLane(lane + offsetof<Quad>("faceX"), scaled(face, side));
  setLane(lane + offsetof<Quad>("liftedX"), sphere ? point : lifted(lane, row, point, side));
  store<f32>(lane, opacityAt(finish, uv, steps), offsetof<Quad>("opacity"));
}

export function uvAt(id: i32, w1: f32, w2: f32): v128 {
  const uvs = triangleUvs + usize(triangleOf(id)) * 24;
  const start = v128.load64_zero(uvs);
  return moved(moved(start, sub(v128.load64_zero(uvs, 8), start), w1), sub(v128.load64_zero(uvs, 16), start), w2);
}

export function opacityAt(finish: Finish, uv: v128, steps: v128): f32 {
  const opacity = finish.alphaMap
    ? finish.opacity * f32x4.extract_lane(lookUp(finish.alphaMap, uv, steps), 3)
    : finish.opacity;
  return finish.alphaCutoff > 0 ? f32(opacity >= finish.alphaCutoff) : opacity;
}

/** @inline */
function lookUp(texture: usize, uv: v128, steps: v128): v128 {
  return sampleTexture(texture, f32x4.extract_lane(uv, 0), f32x4.extract_lane(uv, 1), steps);
}

/** @inline */
function gradientOf(values: usize, perFirst: v128, perSecond: v128): v128 {
  return moved(
    scaled(perFirst, load<f32>(values, 8) - load<f32>(values)),
    perSecond,
    load<f32>(values, 16) - load<f32>(values),
  );
}

/** A pixel's two steps are carried along the line of sight onto the surface, and measured there in u and v. */
function stepsAt(point: v128, face: v128, view: v128, gradientU: v128, gradientV: v128): v128 {
  const camera = boundCamera();
  const fromEye = sub(point, f32x4(f32(camera.eyeX), f32(camera.eyeY), f32(camera.eyeZ), 0));
  const depth: f32 = perspective
    ? abs(dot3(fromEye, f32x4(f32(camera.rayX), f32(camera.rayY), f32(camera.rayZ), 0)))
    : 1;
  let across = scaled(f32x4(f32(camera.rightX), f32(camera.rightY), f32(camera.rightZ), 0), depth);
  let down = scaled(f32x4(f32(camera.downX), f32(camera.downY), f32(camera.downZ), 0), depth);
  across = moved(across, view, -dot3(face, across) / dot3(face, view));
  down = moved(down, view, -dot3(face, down) / dot3(face, view));
  return f32x4(dot3(gradientU, across), dot3(gradientV, across), dot3(gradientU, down), dot3(gradientV, down));
}

/** Red leans towards rising u, green towards rising v, and blue is along the normal. */
function mapNormal(texel: v128, normal: v128, gradientU: v128, gradientV: v128): v128 {
  const lean = sub(add(texel, texel), splat(1));
  const tangent = unit3(cross3(gradientV, normal));
  const along = scaled(
    tangent,
    dot3(tangent, gradientU) < 0 ? -f32x4.extract_lane(lean, 0) : f32x4.extract_lane(lean, 0),
  );
  return unit3(
    moved(moved(along, cross3(normal, tangent), f32x4.extract_lane(lean, 1)), normal, f32x4.extract_lane(lean, 2)),
  );
}

/** The change of height with u or v, over a texel or a pixel, whichever is larger. */
function slopeOf(address: usize, uv: v128, steps: v128, ofV: bool): f32 {
  const texture = changetype<Texture>(address);
  const texels = abs(ofV ? texture.repeatV * f32(texture.height) : texture.repeatU * f32(texture.width));
  const reach = sqrt(max<f32>(1, footprint(texture, steps))) / max<f32>(texels, 1e-9);
  const step = ofV ? f32x4(0, reach, 0, 0) : f32x4(reach, 0, 0, 0);
  return (
    f32x4.extract_lane(sub(lookUp(address, add(uv, step), steps), lookUp(address, sub(uv, step), steps)), 0) /
    (2 * reach)
  );
}

/** The point raised onto the curve that its normals imply, so that a smooth mesh's facets cast no shadows (Hanika 2021). */
function lifted(lane: usize, row: usize, point: v128, side: f32): v128 {
  const normalRow = load<i32>(row, 12) < 0 ? row + triangleNormals - triangles : row;
  let result = point;
  for (let k: usize = 0; k < 12; k += 4) {
    const normal = scaled(vectorAt(normals, load<i32>(normalRow + k)), side);
    const below = max<f32>(0, dot3(sub(narrowPoint(load<i32>(row + k)), point), normal));
    result = moved(result, normal, below * load<f32>(lane + (k << 2), offsetof<Quad>("w0")));
  }
  return result;
}
