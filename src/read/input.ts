// Reads the one file that a job is given, and through it those that it names.

import { basename, dirname } from "../host/files.js";
import type { RenderOptions } from "../options/types.js";
import { isHdrPath, type Scene } from "../scene/scene.js";
import { readAny } from "./model.js";
import { isUnder, isUrl, realRoot } from "./paths.js";
import type { Reading } from "./reading.js";
import { buildScene } from "./scene/build.js";
import { type Source, UnreadableFile, withFile } from "./source.js";

/** With the file that the `environment` option names, so that it counts among those that the job reads. */
export async function readScene(path: string, reading: Reading, { environment }: RenderOptions = {}): Promise<Scene> {
  const name = path === "-" ? undefined : basename(path);
  const scene = await reading.run(() => withInput(path, reading, (source) => sceneFrom(source, name, reading)));
  if (!isHdrPath(environment)) return scene;
  const { readHdr } = await import("./environment.js");
  return { ...scene, hdr: await readHdr(environment, reading, "user") };
}

export function withInput<T>(path: string, reading: Reading, use: (source: Source) => T): T {
  const { root } = reading.options;
  if (root !== undefined) realRoot(root);
  if (isUrl(path) && path.includes(":")) throw new UnreadableFile(path, "nothing is fetched from a URL");
  // The user's own input may be anywhere, but one inside the root may be a stranger's link to somewhere else.
  const isConfined = root !== undefined && path !== "-" && isUnder(root, path);
  return isConfined ? reading.open(path, use) : withFile(reading.track(path), use);
}

export async function sceneFrom(source: Source, name: string | undefined, reading: Reading): Promise<Scene> {
  const found = await readAny(source, reading);
  if (!("objects" in found)) {
    const origin = { folder: dirname(source.name), placeOf: found.placeOf };
    return { ...(await buildScene(found.value, origin, reading)), name };
  }
  const { objects, camera, variation, up, fixes } = found;
  const orientation = fixes === "front" ? "fixed" : fixes ? undefined : "unknown";
  return { name, objects, camera, variation, orientation, options: { up }, ...reading.messages };
}

export function isJsonName(path: string): boolean {
  return /\.jsonc?$/i.test(path);
}
