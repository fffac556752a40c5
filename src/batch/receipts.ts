// What --skip-unchanged goes by: for each output, a receipt of everything that went into it. Files are known by their
// content, because a fresh checkout changes every date. Each output has its own, so shards can share a folder.

import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { assetUrl } from "../assets.js";
import { withFile } from "../read/source.js";
import type { BatchJob } from "./job.js";

interface Receipt {
  readonly recipe: string;
  /** By path from the output folder. A file that was looked for and absent has the hash "". */
  readonly files: Record<string, string>;
  readonly output: string;
  readonly warnings: readonly string[];
}

let renderer: string | undefined;
const buffer = new Uint8Array(1 << 16);

export function receiptPath({ folder, name }: BatchJob): string {
  return join(folder, ".frontmost", `${digest(name).slice(0, 32)}.json`);
}

export function hashFiles(job: BatchJob, paths: Iterable<string>): Receipt["files"] {
  return Object.fromEntries([...paths].map((path) => [relative(job.folder, path), hashFile(path)]));
}

export function receiptOf(
  job: BatchJob,
  files: Receipt["files"],
  output: Uint8Array,
  warnings: readonly string[],
): string {
  return JSON.stringify({ recipe: recipeOf(job), files, output: digest(output), warnings } satisfies Receipt);
}

/** The warnings that the job gave last time, if nothing about it has changed since. */
export function warningsIfUnchanged(job: BatchJob): readonly string[] | undefined {
  try {
    const { recipe, files, output, warnings } = JSON.parse(readFileSync(receiptPath(job), "utf8")) as Receipt;
    const isSame = recipe === recipeOf(job) && output === hashFile(join(job.folder, job.name));
    return isSame && Object.entries(files).every(([path, hash]) => hashFile(resolve(job.folder, path)) === hash)
      ? [...warnings]
      : undefined;
  } catch {
    // A receipt that is absent or spoilt only means that the job is done again.
    return undefined;
  }
}

function recipeOf({ input, folder, policy: { root }, options: { threads: _, ...options } }: BatchJob): string {
  // The built code stands for the version, so that it also tells apart two commits with one version number.
  renderer ??= ["cli.cjs", "kernel.wasm"].map((name) => digest(readFileSync(assetUrl(name)))).join();
  return digest(
    JSON.stringify([renderer, relative(folder, input), root && relative(folder, root), Object.entries(options).sort()]),
  );
}

function hashFile(path: string): string {
  try {
    if (!statSync(path).isFile()) return "";
    return withFile(path, (source) => {
      const hash = createHash("sha256");
      for (let count = source.read(buffer); count > 0; count = source.read(buffer))
        hash.update(buffer.subarray(0, count));
      return hash.digest("hex");
    });
  } catch {
    return "";
  }
}

function digest(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}
