// Builds a scene from its JSON description.

import { IDENTITY } from "../../math/affine.js";
import { linearColor } from "../../math/color.js";
import { dotted, findProblem, type KeyPath } from "../../options/validate.js";
import type { Material } from "../../scene/material.js";
import { type Mesh, sizeOf } from "../../scene/mesh.js";
import type { Scene, SceneObject } from "../../scene/scene.js";
import { findConflict } from "../../scene/settings.js";
import { Tally } from "../../scene/tally.js";
import type { DeferredImage, TextureImage } from "../../scene/texture.js";
import { type Choice, keepingLatest, NO_OFFERS } from "../../scene/variation.js";
import { InputError, type Place } from "../../util/errors.js";
import { LIMITS } from "../../util/limits.js";
import { readModel } from "../model.js";
import { named } from "../paths.js";
import type { Model, Reading } from "../reading.js";
import { UnreadableFile } from "../source.js";
import { environmentOptionsOf, findEnvironmentFault, keysOfOptions } from "./environment.js";
import { flatten, type Graph } from "./graph.js";
import { lightOf } from "./lights.js";
import { imageFilesOf, materialOf } from "./materials.js";
import { CUBE_FACES, SCENE_VERSION, sceneSchema, type WrittenScene } from "./schema.js";
import type { Refusal } from "./shapes.js";

export interface SceneOrigin {
  /** What its paths are relative to. */
  readonly folder: string;
  placeOf(path: KeyPath): Promise<Place | undefined>;
  readonly attachments?: Attachments;
}

/** What a caller gave in place of a file, by the name that stands for it in the description. */
export interface Attachments {
  readonly meshes: ReadonlyMap<string, Mesh>;
  readonly images: Map<string, Exclude<DeferredImage, string>>;
}

export const MOST_DEPTH = 2 * LIMITS.nesting + 8;
export const TOO_DEEP = `the JSON is nested too deeply; objects may be ${LIMITS.nesting} deep`;

type Displacer = (objects: SceneObject[]) => SceneObject[];

export async function buildScene(input: unknown, origin: SceneOrigin, reading: Reading): Promise<Scene> {
  const { folder, placeOf, attachments } = origin;
  const refusal = async (text: string, path: KeyPath): Promise<InputError> => new InputError(text, await placeOf(path));
  const problem = findFault(input);
  if (problem) throw await refusal(problem.text, problem.path);
  const { isSurvey } = reading.options;
  const description = input as WrittenScene;
  const { camera, keyframes, lights, environment, overlay, clip, annotations } = description;

  const readImage = async (name: string, path: KeyPath): Promise<TextureImage | undefined> => {
    const given = attachments?.images.get(name);
    if (given)
      return "bytes" in given ? reading.cached(name, () => reading.images.decode(given.bytes, given.file)) : given;
    try {
      return await reading.readImage(named(folder, name));
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      reading.warnOfMissing(error, await placeOf(path));
      return undefined;
    }
  };
  const readMesh = async (name: string): Promise<Model> => {
    const mesh = attachments?.meshes.get(name);
    if (mesh) return { objects: [{ mesh, worldFromModel: IDENTITY }] };
    const path = named(folder, name);
    return reading.cached(path, (own) => readModel(path, own));
  };

  // Workers decode the images while the models are read, so the materials are filled in only afterwards.
  const written = Object.entries(description.materials ?? {});
  for (const name of [
    ...written.flatMap(([, material]) => imageFilesOf(material)),
    ...Object.values(environment?.map ?? {}),
  ]) {
    const given = attachments?.images.get(name);
    if (!given) reading.expectImage(() => named(folder, name));
    else if ("bytes" in given) reading.images.expect(given.bytes);
  }
  const blanks = written.map((): Material => ({}));
  const materials = new Map(written.map(([name], index) => [name.normalize(), blanks[index]]));
  const graph = await flatten(description, { materials, readModel: readMesh, refusal, isSurvey });
  for (const [index, [name, material]] of written.entries())
    Object.assign(
      blanks[index],
      await materialOf(name, material, {
        now: (file, key) => readImage(file, ["materials", name, key]),
        later: async (file, key) =>
          attachments?.images.get(file) ??
          reading.deferImage(
            () => named(folder, file),
            () => placeOf(["materials", name, key]),
          ),
      }),
    );
  const faces: (TextureImage | undefined)[] = [];
  for (const face of CUBE_FACES)
    faces.push(environment?.map && (await readImage(environment.map[face], ["environment", "map", face])));

  const { options, hdr } = await environmentOptionsOf(description, folder, placeOf, reading);

  const plain = graph.objects();
  const displace = await displacer(plain, refusal, reading);
  const objects = displace(plain);
  return {
    objects,
    variation: variationOf(graph, objects, displace),
    camera,
    keyframes,
    lights: lights?.map(lightOf),
    environment: environment && {
      color: environment.color ? linearColor(environment.color) : undefined,
      faces: faces.every((face) => face !== undefined) ? faces : undefined,
      file: environment.file && options.environment,
      keys: keysOfOptions(environment),
    },
    hdr,
    overlay,
    clip,
    annotations,
    options,
    ...reading.messages,
  };
}

function findFault(input: unknown): { text: string; path: KeyPath } | undefined {
  const { version } = (input ?? {}) as { version?: unknown };
  if (typeof version === "number" && version > SCENE_VERSION) {
    return {
      text: `the scene is of version ${version}, and this release reads up to version ${SCENE_VERSION}; update Frontmost`,
      path: ["version"],
    };
  }
  if (isDeeperThan(input, MOST_DEPTH)) return { text: TOO_DEEP, path: [] };
  const problem = findProblem(sceneSchema, input, (path) => dotted(path) || "the scene");
  const conflict = problem
    ? undefined
    : findConflict((input as WrittenScene).render ?? {}, (path) => dotted(["render", ...path]));
  return conflict ? { text: conflict, path: ["render"] } : (problem ?? findEnvironmentFault(input as WrittenScene));
}

function isDeeperThan(value: unknown, depth: number): boolean {
  return (
    typeof value === "object" &&
    value !== null &&
    (depth === 0 || Object.values(value).some((inner) => isDeeperThan(inner, depth - 1)))
  );
}

/** A scene takes its models' poses and variants, but not their cameras, lights or other scenes. */
function variationOf(graph: Graph, objects: SceneObject[], displace: Displacer): Scene["variation"] {
  const [animations, variants] = (["animations", "variants"] as const).map((list) => [
    ...new Set(graph.offers.flatMap((own) => own[list])),
  ]);
  if (animations.length + variants.length === 0) return undefined;
  const vary = keepingLatest((choice: Choice) =>
    Object.values(choice).some((value) => value !== undefined) ? displace(graph.objects(choice)) : objects,
  );
  return {
    offers: { ...NO_OFFERS, animations, variants },
    choose: ({ time, animation, share, variant }) => ({ objects: vary({ time, animation, share, variant }) }),
  };
}

/** It refuses at once what would be too large. */
async function displacer(objects: SceneObject[], refusal: Refusal, { renderer }: Reading): Promise<Displacer> {
  if (!objects.some(({ material }) => material?.displacementMap)) return (same) => same;
  const { displaced, displacedSize } = await import("../../geometry/shapes/displace.js");
  const tally = new Tally();
  for (const { mesh, material } of objects)
    tally.add(material?.displacementMap ? displacedSize(mesh, material.subdivisions) : sizeOf(mesh));
  if (tally.excess) throw await refusal(tally.excess, ["objects"]);
  const made = new Map<Material, WeakMap<Mesh, Mesh>>();
  return (posed) =>
    posed.map((object) => {
      const { mesh, material } = object;
      if (!material?.displacementMap) return object;
      const meshes = made.get(material) ?? new WeakMap<Mesh, Mesh>();
      const result =
        meshes.get(mesh) ??
        displaced(renderer, mesh, material.displacementMap, material.displacement ?? 0, material.subdivisions);
      made.set(material, meshes.set(mesh, result));
      return { ...object, mesh: result };
    });
}
