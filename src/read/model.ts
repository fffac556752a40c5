import type { Mesh } from "../scene/mesh.js";
import { readObj } from "./obj.js";
import type { Reading } from "./reading.js";
import { withFile } from "./source.js";

export const MODEL_EXTENSIONS = ["obj"];

/** Reads a model file into a mesh. */
export async function readModel(path: string, reading: Reading): Promise<Mesh> {
  await reading.options.beforeModel?.(withFile(path, (source) => source.size));
  return reading.open(path, (source) => readObj(source, reading));
}
