// Says what is wrong with a glTF document that could not be read. Many files break the specification in ways that do no
// harm, so a document is held against it only once reading has failed.

import * as v from "valibot";
import { later } from "../../options/schemas.js";
import { dotted, findProblem } from "../../options/validate.js";
import { InputError } from "../../util/errors.js";
import { ARRAY_TYPES, COMPONENTS } from "./document.js";

/** The parts of the specification that the reader relies on. */
const schema = later(() => {
  const object = (needed: v.ObjectEntries, optional: v.ObjectEntries = {}): v.GenericSchema =>
    v.object({ ...needed, ...v.partial(v.object(optional)).entries });
  const list = (item: v.GenericSchema): v.GenericSchema => v.array(item, "a list");
  const number = v.number("a number");
  const whole = v.pipe(v.number("a whole number"), v.integer("a whole number"), v.minValue(0, "0 or more"));
  const [text, numbers, indices] = [v.string("text"), list(number), list(whole)];
  const accessors = v.record(v.string(), whole);
  const componentType = v.custom(
    (type) => String(type) in ARRAY_TYPES,
    `one of ${Object.keys(ARRAY_TYPES).join(", ")}`,
  );
  const map = object(
    { index: whole },
    { extensions: object({}, { KHR_texture_transform: object({}, { offset: numbers, scale: numbers }) }) },
  );
  const meshopt = object({ buffer: whole, byteLength: whole, byteStride: whole, count: whole, mode: text });
  const sparse = object({
    count: whole,
    indices: object({ bufferView: whole, componentType }),
    values: object({ bufferView: whole }),
  });
  const primitive = object(
    { attributes: accessors },
    {
      indices: whole,
      material: whole,
      mode: whole,
      targets: list(accessors),
      extensions: object(
        {},
        {
          KHR_draco_mesh_compression: object({ bufferView: whole, attributes: accessors }),
          KHR_materials_variants: object({ mappings: list(object({ material: whole, variants: indices })) }),
        },
      ),
    },
  );
  const material = object(
    {},
    {
      pbrMetallicRoughness: object({}, { baseColorFactor: numbers, baseColorTexture: map }),
      emissiveFactor: numbers,
      emissiveTexture: map,
      normalTexture: map,
      extensions: object(
        {},
        {
          KHR_materials_pbrSpecularGlossiness: object(
            {},
            { diffuseFactor: numbers, specularFactor: numbers, diffuseTexture: map },
          ),
        },
      ),
    },
  );
  const node = object(
    {},
    {
      ...{ mesh: whole, skin: whole, camera: whole, children: indices },
      ...{ matrix: numbers, translation: numbers, rotation: numbers, scale: numbers, weights: numbers },
      extensions: object(
        {},
        { EXT_mesh_gpu_instancing: object({ attributes: accessors }), KHR_lights_punctual: object({ light: whole }) },
      ),
    },
  );
  const animation = object({
    channels: list(object({ sampler: whole, target: object({ path: text }) })),
    samplers: list(object({ input: whole, output: whole })),
  });
  const light = object({}, { color: numbers, spot: object({}) });
  return object(
    { asset: object({}) },
    {
      buffers: list(object({}, { uri: text })),
      bufferViews: list(
        object({}, { extensions: object({}, { EXT_meshopt_compression: meshopt, KHR_meshopt_compression: meshopt }) }),
      ),
      accessors: list(object({ count: whole, type: v.picklist(Object.keys(COMPONENTS)), componentType }, { sparse })),
      images: list(object({}, { uri: text, bufferView: whole })),
      textures: list(object({}, { source: whole, sampler: whole })),
      materials: list(material),
      meshes: list(object({ primitives: list(primitive) }, { weights: numbers })),
      nodes: list(node),
      scenes: list(object({}, { nodes: indices })),
      skins: list(object({ joints: indices }, { inverseBindMatrices: whole })),
      cameras: list(object({})),
      animations: list(animation),
      extensionsUsed: list(text),
      extensionsRequired: list(text),
      extensions: object(
        {},
        {
          KHR_lights_punctual: object({}, { lights: list(light) }),
          KHR_materials_variants: object({}, { variants: list(object({})) }),
        },
      ),
    },
  );
});

/** An error from reading a document, as one that speaks of the file. */
export function asGltfError(error: unknown, json: unknown, file: string): InputError {
  if (error instanceof InputError) return error;
  const cause = ownCause(error) ?? findProblem(schema, json, (path) => dotted(path) || "the file")?.text;
  return new InputError(`this is not valid glTF${cause ? ` (${cause})` : ""}`, { file });
}

/** The reader throws plain errors, and the engine those of other classes. An index that is no number explains nothing. */
export function ownCause(error: unknown): string | undefined {
  const isOwn = error instanceof Error && error.name === "Error" && !/^there is no \D*$/.test(error.message);
  return isOwn ? error.message : undefined;
}
