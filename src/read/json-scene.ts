// Builds a scene from its JSON description.

import { InputError, type Place, quoted } from "../errors.js";
import { eulerRotation, inOrder, scaling, translation } from "../math/affine.js";
import { scale } from "../math/vec3.js";
import { findConflict } from "../options/settings.js";
import { didYouMean } from "../options/suggest.js";
import { dotted, findProblem, type KeyPath } from "../options/validate.js";
import { type Color, type LinearColor, linearColor, WHITE } from "../scene/color.js";
import type { Light } from "../scene/light.js";
import type { Material } from "../scene/material.js";
import type { Scene, SceneObject } from "../scene/scene.js";
import { readModel } from "./model.js";
import { named } from "./paths.js";
import type { Reading } from "./reading.js";
import {
  type LightDescription,
  type MaterialDescription,
  type ObjectDescription,
  SCENE_VERSION,
  type SceneDescription,
  sceneSchema,
} from "./scene-schema.js";
import { UnreadableFile } from "./source.js";

export interface SceneOrigin {
  /** What its paths are relative to. */
  readonly folder: string;
  placeOf(path: KeyPath): Promise<Place | undefined>;
}

export async function buildScene(input: unknown, origin: SceneOrigin, reading: Reading): Promise<Scene> {
  const refusal = async (text: string, path: KeyPath): Promise<InputError> =>
    new InputError(text, await origin.placeOf(path));
  const { version } = (input ?? {}) as { version?: unknown };
  if (typeof version === "number" && version > SCENE_VERSION) {
    throw await refusal(
      `the scene is of version ${version}, and this release reads up to version ${SCENE_VERSION}; update Frontmost`,
      ["version"],
    );
  }
  const problem = findProblem(sceneSchema, input, (path) => dotted(path) || "the scene");
  if (problem) throw await refusal(problem.text, problem.path);
  const description = input as SceneDescription;
  const conflict = findConflict(description.render ?? {}, (path) => dotted(["render", ...path]));
  if (conflict) throw await refusal(conflict, ["render"]);
  for (const [text, path] of undrawn(description)) reading.warn(text, await origin.placeOf(path));

  const materials = new Map(
    Object.entries(description.materials ?? {}).map(([name, m]) => [name, toMaterial(name, m)]),
  );
  const objects: SceneObject[] = [];
  for (const [index, object] of description.objects.entries()) {
    const material = object.material === undefined ? undefined : materials.get(object.material);
    if (object.material !== undefined && !material) {
      const text = `no material is named ${quoted(object.material)}${didYouMean(object.material, [...materials.keys()])}`;
      throw await refusal(text, ["objects", index, "material"]);
    }
    try {
      const path = named(origin.folder, object.mesh);
      for (const part of (await reading.cached(path, (own) => readModel(path, own))).objects) {
        objects.push({
          ...part,
          material,
          crease: object.crease,
          worldFromModel: inOrder(part.worldFromModel, toTransform(object)),
        });
      }
    } catch (error) {
      throw error instanceof UnreadableFile ? await refusal(error.asReference, ["objects", index, "mesh"]) : error;
    }
  }
  return {
    objects,
    camera: description.camera,
    lights: description.lights?.map(toLight),
    options: description.render ?? {},
    warnings: reading.warnings,
  };
}

/** What the format can say and the renderer does not draw. */
function* undrawn({ materials = {}, lights = [] }: SceneDescription): Generator<[string, KeyPath]> {
  for (const [name, { opacity = 1, diffuseMap }] of Object.entries(materials)) {
    if (opacity < 1) yield ["transparency is not drawn", ["materials", name, "opacity"]];
    if (diffuseMap) yield ["textures are not drawn", ["materials", name, "diffuseMap"]];
  }
  for (const [index, light] of lights.entries()) {
    if ("shadows" in light && light.shadows) yield ["shadows are not drawn", ["lights", index, "shadows"]];
  }
}

function toMaterial(name: string, material: MaterialDescription): Material {
  const linear = (color: Color | undefined): LinearColor | undefined => (color ? linearColor(color) : undefined);
  return {
    name,
    diffuse: linear(material.diffuse),
    ambient: linear(material.ambient),
    specular: linear(material.specular),
    shininess: material.shininess,
    emission: linear(material.emission),
  };
}

function toTransform({ scale = 1, rotate = [0, 0, 0], translate = [0, 0, 0] }: ObjectDescription): readonly number[] {
  const factors = typeof scale === "number" ? ([scale, scale, scale] as const) : scale;
  return inOrder(scaling(factors), eulerRotation(rotate), translation(translate));
}

function toLight(light: LightDescription): Light {
  const color = scale(linearColor(light.color ?? WHITE), light.intensity ?? 1);
  if (light.type === "ambient") return { type: "ambient", color };
  if (light.type === "directional") return { type: "directional", color, direction: light.direction };
  const { position, attenuation = [1, 0, 0] } = light;
  if (light.type === "point") return { type: "point", color, position, attenuation };
  const { direction, angle = 30, innerAngle = 0.8 * angle } = light;
  return { type: "spot", color, position, attenuation, direction, angle, innerAngle };
}
