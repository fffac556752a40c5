import type { Mesh } from "../scene/mesh.js";
import { readObj } from "./obj.js";
import type { Reading } from "./reading.js";
import { withFile } from "./source.js";

/** Reads a model file into a mesh. */
export async function readModel(path: string, reading: Reading): Promise<Mesh> {
  return withFile(path, (source) => readObj(source, reading));
}
