import { basename, dirname } from "../host/files.js";
import type { RenderOptions } from "../options/types.js";
import { isHdrPath, type Scene } from "../scene/scene.js";
import { readAny } from "./model.js";
import { isUnder, isUrl, realRoot } from "./paths.js";
import { Reading } from "./reading.js";
import { buildScene } from "./scene/build.js";
import type { SceneDescription } from "./scene/schema.js";
import { type Source, UnreadableFile, withFile } from "./source.js";

export interface LoadOptions {
  /** The input may name only files under this folder, however symbolic links lead. */
  readonly root?: string;
}

/** Reads a JSON scene with the models that it names, or a bare model. The path "-" is standard input. */
export function loadScene(path: string, { root }: LoadOptions = {}): Promise<Scene> {
  return readScene(path, new Reading({ root }));
}

/** With the file that the `environment` option names, so that it counts among those that the job reads. */
export async function readScene(path: string, reading: Reading, { environment }: RenderOptions = {}): Promise<Scene> {
  const scene = await reading.run(() => readInput(path, reading));
  if (!isHdrPath(environment)) return scene;
  const { readHdr } = await import("./environment.js");
  return { ...scene, hdr: await readHdr(environment, reading, "user") };
}

async function readInput(path: string, reading: Reading): Promise<Scene> {
  const { root } = reading.options;
  if (root !== undefined) realRoot(root);
  if (isUrl(path) && path.includes(":")) throw new UnreadableFile(path, "nothing is fetched from a URL");
  const read = (source: Source): ReturnType<typeof readAny> => readAny(source, reading);
  // The user's own input may be anywhere, but one inside the root may be a stranger's link to somewhere else.
  const isConfined = root !== undefined && path !== "-" && isUnder(root, path);
  const found = await (isConfined ? reading.open(path, read) : withFile(reading.track(path), read));
  const name = path === "-" ? undefined : basename(path);
  if (!("objects" in found))
    return { ...(await buildScene(found.value, { folder: dirname(path), placeOf: found.placeOf }, reading)), name };
  const { objects, camera, variation, up, fixes } = found;
  const orientation = fixes === "front" ? "fixed" : fixes ? undefined : "unknown";
  return { name, objects, camera, variation, orientation, options: { up }, ...reading.messages };
}

/** Builds a scene from the object that a JSON scene file would hold. Its paths are relative to `folder`. */
export function createScene(
  description: SceneDescription,
  { folder = ".", root }: LoadOptions & { readonly folder?: string } = {},
): Promise<Scene> {
  const reading = new Reading({ root });
  return reading.run(() => buildScene(description, { folder, placeOf: async () => undefined }, reading));
}

export function isJsonName(path: string): boolean {
  return /\.jsonc?$/i.test(path);
}
