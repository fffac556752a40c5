// A scene's `environment` may give the same four things as its `render` can, and they become options.

import type { RenderOptions } from "../../options/types.js";
import type { KeyPath } from "../../options/validate.js";
import { isHdrPath, type Scene } from "../../scene/scene.js";
import type { Place } from "../../util/errors.js";
import { named } from "../files/paths.js";
import { UnreadableFile } from "../files/source.js";
import type { Reading } from "../reading.js";
import type { WrittenScene } from "./schema.js";

const OPTION_OF_KEY = [
  ["file", "environment"],
  ["rotation", "environmentRotation"],
  ["strength", "environmentStrength"],
  ["visible", "showEnvironment"],
] as const;

export function findEnvironmentFault({
  environment = {},
  render = {},
}: WrittenScene): { text: string; path: KeyPath } | undefined {
  if (environment.map && environment.file)
    return {
      text: "environment.map and environment.file are both pictures of the sky; give one of them",
      path: ["environment", "file"],
    };
  const twice = OPTION_OF_KEY.find(([key, option]) => environment[key] !== undefined && render[option] !== undefined);
  return (
    twice && {
      text: `environment.${twice[0]} and render.${twice[1]} say the same thing; give one of them`,
      path: ["render", twice[1]],
    }
  );
}

/** The scene's options, and the file that they name. One that is missing is a warning, as a texture is. */
export async function environmentOptionsOf(
  { environment = {}, render = {} }: WrittenScene,
  folder: string,
  placeOf: (path: KeyPath) => Promise<Place | undefined>,
  reading: Reading,
): Promise<Pick<Scene, "options" | "hdr">> {
  const given = Object.entries(keysOfOptions(environment)).map(([option, key]) => [option, environment[key]]);
  const options: RenderOptions = { ...render, ...Object.fromEntries(given) };
  if (!isHdrPath(options.environment)) return { options };
  const { readHdr } = await import("../environment.js");
  try {
    const hdr = await readHdr(namedEnvironment(folder, options.environment), reading, "scene");
    return { options: { ...options, environment: hdr.path }, hdr };
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    reading.warnOfMissing(error, await placeOf(environment.file ? ["environment", "file"] : ["render", "environment"]));
    return { options: { ...options, environment: undefined } };
  }
}

/** For each option that a scene's `environment` gives, the key that does. */
export function keysOfOptions(
  environment: NonNullable<WrittenScene["environment"]>,
): Record<string, (typeof OPTION_OF_KEY)[number][0]> {
  return Object.fromEntries(
    OPTION_OF_KEY.flatMap(([key, option]) => (environment[key] === undefined ? [] : [[option, key]])),
  );
}

/** The path of a file that is named relative to a folder. It is never taken for the built-in studio. */
export function namedEnvironment(folder: string, name: string): string {
  const path = named(folder, name);
  return isHdrPath(path) ? path : `./${path}`;
}
