// Builds a scene from its JSON description.

import { join } from "../../host/files.js";
import { linearColor } from "../../math/color.js";
import { MILLIMETRES_PER_UNIT } from "../../options/lengths.js";
import { dotted, findProblem, type KeyPath } from "../../options/validate.js";
import type { Scene } from "../../scene/scene.js";
import type { TextureImage } from "../../scene/texture.js";
import { findConflict } from "../../settings/request.js";
import { InputError } from "../../util/errors.js";
import { LIMITS } from "../../util/limits.js";
import type { Reading } from "../reading.js";
import { environmentOptionsOf, findEnvironmentFault, keysOfOptions } from "./environment.js";
import { lightOf } from "./lights.js";
import { namedImage, objectsOf, type SceneOrigin } from "./objects.js";
import { CUBE_FACES, SCENE_VERSION, sceneSchema, type WrittenScene } from "./schema.js";

export const MOST_DEPTH = 2 * LIMITS.nesting + 8;
export const TOO_DEEP = `the JSON is nested too deeply; objects may be ${LIMITS.nesting} deep`;

export async function buildScene(input: unknown, origin: SceneOrigin, reading: Reading): Promise<Scene> {
  const { folder, placeOf } = origin;
  if (reading.options.isSurvey) for (const name of fileNamesIn(input)) reading.mention(join(folder, "scene"), name);
  const problem = findFault(input);
  if (problem) throw new InputError(problem.text, await placeOf(problem.path));
  const description = input as WrittenScene;
  const { units, camera, keyframes, lights, environment, overlay, clip, annotations } = description;

  const { objects, variation, millimetres } = await objectsOf(description, origin, reading);
  const faces: (TextureImage | undefined)[] = [];
  for (const face of CUBE_FACES)
    faces.push(
      environment?.map && (await namedImage(environment.map[face], ["environment", "map", face], origin, reading)),
    );
  const { options, hdr } = await environmentOptionsOf(description, folder, placeOf, reading);
  return {
    objects,
    variation,
    millimetres: units ? MILLIMETRES_PER_UNIT[units] : millimetres,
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

/** Whatever looks like a file's name, so that a scene's files are known even if it has a fault. */
function fileNamesIn(value: unknown, depth = MOST_DEPTH): string[] {
  if (typeof value === "string") return /\.\w+$/.test(value) ? [value] : [];
  if (typeof value !== "object" || value === null || depth === 0) return [];
  return Object.values(value).flatMap((inner) => fileNamesIn(inner, depth - 1));
}

function isDeeperThan(value: unknown, depth: number): boolean {
  return (
    typeof value === "object" &&
    value !== null &&
    (depth === 0 || Object.values(value).some((inner) => isDeeperThan(inner, depth - 1)))
  );
}
