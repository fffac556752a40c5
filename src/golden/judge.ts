import { existsSync } from "node:fs";
import { InputError } from "../errors.js";
import { readBytes, withFile } from "../read/source.js";
import { writeWhole } from "../write/file.js";
import { encodePng } from "../write/png.js";
import { compareFiles, type Tolerance, type Verdict } from "./compare.js";

export interface Judgement {
  readonly status: "passed" | "updated" | "missing" | "differs";
  readonly summary: string;
  /** The files, if the test failed. */
  readonly actual?: Uint8Array;
  readonly golden?: Uint8Array;
  readonly diff?: Uint8Array;
}

/** Holds a file against the golden one at `path`. That is written only on `update`, and only if it does not match. */
export async function judge(
  actual: Uint8Array,
  path: string,
  tolerance: Tolerance,
  update: boolean,
): Promise<Judgement> {
  const golden = existsSync(path) ? withFile(path, readBytes) : undefined;
  let verdict: Verdict = { matches: false, summary: "there is no golden file" };
  try {
    if (golden)
      verdict = compareFiles({ name: "the new picture", bytes: actual }, { name: path, bytes: golden }, tolerance);
  } catch (error) {
    if (!(update && error instanceof InputError)) throw error;
    verdict = { matches: false, summary: error.message };
  }
  const { matches, summary, diff } = verdict;
  if (matches) return { status: "passed", summary };
  if (update) {
    writeWhole(path, actual);
    return { status: "updated", summary };
  }
  return { status: golden ? "differs" : "missing", summary, actual, golden, diff: diff && (await encodePng(diff)) };
}

export function hasFailed({ status }: { readonly status: string }): boolean {
  return status !== "passed" && status !== "updated";
}

/** `cube.png` with the role `actual` is `cube.actual.png`. A diff is always a PNG. */
export function nameFor(name: string, role: "actual" | "diff"): string {
  return name.replace(/\.[^./\\]*$/, (extension) => `.${role}${role === "diff" ? ".png" : extension}`);
}
