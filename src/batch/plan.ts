// Decides every job of a batch, and its output's name, before any starts.

import { dirname, posix, resolve } from "node:path";
import { counted, InputError, quoted } from "../errors.js";
import { LIMITS } from "../limits.js";
import { didYouMean } from "../options/suggest.js";
import type { RenderOptions } from "../options/types.js";
import { FORMATS } from "../options/values.js";
import { folded, isUnder } from "../read/paths.js";
import { overlaid } from "../scene/settings.js";
import { numbered } from "../write/file.js";
import { expandInput, type Input, keysOfJson } from "./inputs.js";
import type { BatchJob, Policy } from "./job.js";
import { type Matrix, readManifest } from "./manifest.js";

export interface BatchRequest {
  /** Files, folders, globs and manifests. */
  readonly inputs: readonly string[];
  readonly folder: string;
  /** These override a manifest's. */
  readonly options: RenderOptions;
  readonly template?: string;
  readonly policy: Policy;
}

export async function planBatch({
  inputs,
  folder,
  options: flags,
  template,
  policy,
}: BatchRequest): Promise<BatchJob[]> {
  const jobs: BatchJob[] = [];
  const add = (input: Input, base: RenderOptions, matrix: Matrix, ownTemplate: string | undefined): void => {
    const varied = Object.entries(matrix).filter(([key]) => !(key in flags));
    checkJobCount(jobs.length + varied.reduce((product, [, values]) => product * values.length, 1));
    const usual = ["{dir}/{name}", ...varied.flatMap(([key]) => (key === "format" ? [] : `{${key}}`))].join("-");
    const pattern = template ?? ownTemplate ?? usual;
    for (const choice of combinations(varied)) {
      const chosen = overlaid(overlaid(base, choice), flags);
      const turn = chosen.frame === undefined ? chosen.turntable : undefined;
      checkJobCount(jobs.length + (turn ?? 1));
      for (let frame = 0; frame < (turn ?? 1); frame++) {
        const options = turn ? { ...chosen, frame } : chosen;
        const { name, format } = outputName(pattern, input, options);
        const whole = turn && !pattern.includes("{frame}") ? numbered(name, frame, turn) : name;
        jobs.push({ input: input.path, name: whole, folder, options: { ...options, format }, policy });
      }
    }
  };

  for (const word of inputs) {
    if (!(await keysOfJson(word))?.includes("jobs")) {
      for (const input of await expandInput(word)) add(input, {}, {}, undefined);
      continue;
    }
    const manifest = await readManifest(word);
    for (const job of manifest.jobs) {
      const common = Object.entries(manifest.matrix ?? {}).filter(([key]) => !(key in (job.options ?? {})));
      const matrix = { ...Object.fromEntries(common), ...job.matrix };
      for (const input of await expandInput(job.input, dirname(word))) {
        if (policy.root !== undefined && !isUnder(policy.root, input.path))
          throw new InputError(`${quoted(job.input)} is outside the root folder`, { file: word });
        if (resolve(input.path) !== resolve(word))
          add(input, overlaid(manifest.defaults ?? {}, job.options ?? {}), matrix, job.name ?? manifest.name);
      }
    }
  }
  refuseClashes(jobs);
  return jobs;
}

/** Shard `index` of `count`, from 1. Jobs are dealt out in order of name, so the order of the inputs does not matter. */
export function shardOf(jobs: readonly BatchJob[], index: number, count: number): BatchJob[] {
  const dealt = new Set(
    jobs.toSorted((a, b) => (a.name < b.name ? -1 : 1)).filter((_, at) => at % count === index - 1),
  );
  return jobs.filter((job) => dealt.has(job));
}

function checkJobCount(count: number): void {
  if (count > LIMITS.jobs) throw new InputError(`a batch may have at most ${counted(LIMITS.jobs, "job")}`);
}

function combinations(lists: readonly [string, readonly unknown[]][]): RenderOptions[] {
  return lists.reduce<RenderOptions[]>(
    (all, [key, values]) => all.flatMap((choice) => values.map((value) => ({ ...choice, [key]: value }))),
    [{}],
  );
}

function outputName(
  template: string,
  { dir, name, path }: Input,
  options: RenderOptions,
): { name: string; format: RenderOptions["format"] } {
  const words: Record<string, string> = { dir: dir || ".", name, ext: posix.extname(path).slice(1) };
  for (const [key, value] of Object.entries(options)) {
    words[key] = (Array.isArray(value) ? value.join(key === "size" ? "x" : ",") : String(value)).replace(
      /[^\w.,+-]/g,
      "_",
    );
  }
  const named = FORMATS.find((format) => template.toLowerCase().endsWith(`.${format}`));
  const format = named ?? options.format ?? "png";
  const filled = template.replace(/\{(.*?)\}/g, (_, key: string) => {
    if (key === "format" || Object.hasOwn(words, key)) return key === "format" ? format : words[key];
    throw new InputError(
      `the name ${quoted(template)} uses {${key}}, which this job does not have${didYouMean(key, Object.keys(words))}`,
    );
  });
  const whole = posix.normalize(named || template.endsWith(".{format}") ? filled : `${filled}.${format}`);
  if (/^(\.\.)?\//.test(whole)) throw new InputError(`the name ${quoted(whole)} leads out of the output folder`);
  return { name: whole, format };
}

/** Names that differ only in case or accents' encoding are one file on Windows and macOS. */
function refuseClashes(jobs: readonly BatchJob[]): void {
  const owners = new Map<string, BatchJob>();
  for (const job of jobs) {
    const key = folded(job.name);
    const other = owners.get(key);
    if (other)
      throw new InputError(
        `${other.input} and ${job.input} would both write ${job.name}; set them apart with --name, as in "{dir}/{name}-{ext}"`,
      );
    owners.set(key, job);
  }
}
