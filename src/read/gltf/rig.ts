// A file's cameras and lights, each of which looks down its node's −Z.

import type { GLTF } from "@gltf-transform/core";
import type { Affine } from "../../math/affine.js";
import { WHITE } from "../../math/color.js";
import { add, length, normalize, scale, type Vec3 } from "../../math/vec3.js";
import type { Camera } from "../../options/camera.js";
import type { Light } from "../../scene/light.js";
import { extensionOf } from "./document.js";

export interface PunctualLight {
  readonly type: "directional" | "point" | "spot";
  readonly color?: Vec3;
  readonly intensity?: number;
  readonly range?: number;
  readonly spot?: { readonly innerConeAngle?: number; readonly outerConeAngle?: number };
}

export const LIGHTS = "KHR_lights_punctual";

export function lightsIn(json: GLTF.IGLTF): readonly PunctualLight[] {
  return extensionOf<{ lights?: PunctualLight[] }>(json, LIGHTS)?.lights ?? [];
}

export function cameraOf({ type, perspective, orthographic }: GLTF.ICamera, matrix: Affine): Camera | undefined {
  const [up, back, eye] = [1, 2, 3].map((column) => columnOf(matrix, column));
  const target = add(eye, scale(normalize(back), -(length(eye) || 1)));
  const isPerspective = type === "perspective";
  const span = isPerspective ? degrees(perspective?.yfov ?? 0) : 2 * (orthographic?.ymag ?? 0);
  if (![...target, ...normalize(up)].every(Number.isFinite) || !(span > 0 && span < (isPerspective ? 179 : 1e30)))
    return undefined;
  const common = {
    eye,
    target,
    up,
    sceneUp: [0, 1, 0],
    near: positive((isPerspective ? perspective : orthographic)?.znear),
  } as const;
  if (isPerspective) return { ...common, fov: span };
  return { ...common, projection: "orthographic", height: span, width: positive(2 * (orthographic?.xmag ?? 0)) };
}

/** Lux and candela are π times our intensity. */
export function lightOf(
  { type, color: [r, g, b] = WHITE, intensity = 1, range, spot = {} }: PunctualLight,
  matrix: Affine,
): Light {
  const color = scale([r, g, b], intensity / Math.PI);
  const direction = scale(columnOf(matrix, 2), -1);
  if (type === "directional") return { type, color, direction };
  const local = { color, position: columnOf(matrix, 3), attenuation: [0, 0, 1], range: positive(range) } as const;
  if (type !== "spot") return { ...local, type: "point" };
  const { innerConeAngle = 0, outerConeAngle = Math.PI / 4 } = spot;
  return {
    ...local,
    type,
    direction,
    angle: degrees(outerConeAngle),
    innerAngle: degrees(innerConeAngle),
    isFadeSquared: true,
  };
}

function positive(value = 0): number | undefined {
  return value > 0 && value < 1e30 ? value : undefined;
}

function columnOf(matrix: Affine, column: number): Vec3 {
  return [matrix[column], matrix[4 + column], matrix[8 + column]];
}

function degrees(radians: number): number {
  return (radians * 180) / Math.PI;
}
