// The JSON scene format, as docs/scenes.md describes it.

import * as v from "valibot";
import { isZero, type Vec3 } from "../math/vec3.js";
import * as is from "../options/schemas.js";
import { optionEntries } from "../options/table.js";
import type { RenderOptions } from "../options/types.js";

export const SCENE_VERSION = 1;

const text = v.string("text");
const coneAngle = is.numberIn(0, 180, "an angle from 0 to 180 degrees");

const material = v.strictObject({
  diffuse: v.optional(is.color),
  ambient: v.optional(is.color),
  specular: v.optional(is.color),
  shininess: v.optional(is.nonNegative),
  emission: v.optional(is.color),
  opacity: v.optional(is.numberIn(0, 1)),
  diffuseMap: v.optional(text),
});

const brightness = { color: v.optional(is.color), intensity: v.optional(is.nonNegative) };
const casting = { ...brightness, shadows: v.optional(v.boolean("true or false")) };
const ATTENUATION = "three numbers that are not all 0: constant, linear and quadratic";
const local = {
  ...casting,
  position: is.vector,
  attenuation: v.optional(
    v.pipe(
      is.listOf<Vec3>(is.nonNegative, 3, ATTENUATION),
      v.check((terms) => !isZero(terms), ATTENUATION),
    ),
  ),
};

const light = v.variant("type", [
  v.strictObject({ type: v.literal("ambient"), ...brightness }),
  v.strictObject({ type: v.literal("directional"), ...casting, direction: is.direction }),
  v.strictObject({ type: v.literal("point"), ...local }),
  v.strictObject({
    type: v.literal("spot"),
    ...local,
    direction: is.direction,
    angle: v.optional(coneAngle),
    innerAngle: v.optional(coneAngle),
  }),
]);

const object = v.strictObject({
  name: v.optional(text),
  mesh: v.string("the name of a model file"),
  material: v.optional(v.string("the name of a material")),
  crease: v.optional(is.creaseAngle),
  scale: v.optional(v.union([is.anyNumber, is.vector], "a number or three numbers")),
  rotate: v.optional(is.vector),
  translate: v.optional(is.vector),
});

export const sceneSchema = v.strictObject({
  $schema: v.optional(text),
  version: v.optional(v.literal(SCENE_VERSION, `${SCENE_VERSION}, the only scene version that this release reads`)),
  camera: v.optional(is.camera),
  lights: v.optional(v.array(light, "a list")),
  materials: v.optional(v.record(v.string(), material)),
  environment: v.optional(v.strictObject({ color: v.optional(is.color) })),
  objects: v.array(object, "a list"),
  render: v.optional(v.strictObject(optionEntries) as is.Schema<RenderOptions>),
});

export type SceneDescription = v.InferInput<typeof sceneSchema>;
export type MaterialDescription = v.InferInput<typeof material>;
export type LightDescription = v.InferInput<typeof light>;
export type ObjectDescription = v.InferInput<typeof object>;
