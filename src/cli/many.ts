// What `batch` and `test` share: their flags, their plan, and telling of each job as it ends.

import { resolve } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import type { BatchJob } from "../batch/job.js";
import { planBatch, shardOf } from "../batch/plan.js";
import { addRenderFlags, numberFrom, renderOptionsOf } from "./flags.js";
import { addRootFlag } from "./io.js";
import { ProgressBar } from "./progress.js";
import { complain, printable, send } from "./terminal.js";

export function addJobFlags(command: Command): Command {
  addRootFlag(command)
    .argument("<inputs...>", "scenes, models, folders, globs or JSON manifests")
    .option(
      "--name <template>",
      "the outputs' names, from {dir}, {name}, {ext} and options such as {algo} (default: {dir}/{name})",
    )
    .option("--shard <i/n>", "do only the i-th of n equal shares, counting from 1", parseShard)
    .option("--timeout <seconds>", "fail a job that takes longer", numberFrom(0.001, 1e6))
    .option("--strict", "fail a job that has warnings")
    .option("--json", "print the results as JSON");
  return addRenderFlags(command);
}

/** Every job that the command names, and those of this shard. */
export async function planFrom(
  command: Command,
  folder: string,
  { keepsReceipts = false } = {},
): Promise<{ all: BatchJob[]; jobs: BatchJob[]; threads: number | undefined }> {
  const { name, shard, timeout, strict, skipUnchanged, root } = command.opts();
  const { threads, ...options } = renderOptionsOf(command.opts());
  const all = await planBatch({
    inputs: command.args,
    folder,
    options,
    template: name,
    policy: { timeout, strict, skipUnchanged, keepsReceipts, root: root && resolve(root) },
  });
  return { all, jobs: shard ? shardOf(all, shard[0], shard[1]) : all, threads };
}

/** A bar on a terminal, and a line for each job elsewhere. Warnings and failures get a line in both. */
export class Commentary {
  private readonly bar = new ProgressBar();
  private readonly total: number | undefined;
  private done = 0;

  constructor(total?: number) {
    this.total = total;
    if (total) this.bar.update(0, total);
    // With a handler, a signal waits for the file that is being written, and so leaves no temporary one.
    for (const [signal, code] of total === undefined ? [] : Object.entries({ SIGINT: 130, SIGTERM: 143 })) {
      process.once(signal, () => {
        this.bar.clear();
        process.exit(code);
      });
    }
  }

  async tell(name: string, status: string, warnings: readonly string[], fault?: string): Promise<void> {
    const count = `[${++this.done}${this.total ? `/${this.total}` : ""}]`;
    if (fault || warnings.length > 0) this.bar.clear();
    for (const warning of warnings) await complain("warning", `${name}: ${warning}`);
    if (fault) await complain("error", `${name}: ${fault}`);
    if (!this.bar.isShown || !this.total) await send(process.stderr, `${count} ${status} ${printable(name)}\n`);
    else if (this.done < this.total) this.bar.update(this.done, this.total);
    else this.bar.clear();
  }
}

export function highestExitCode(results: readonly { exitCode: number }[]): number {
  return results.reduce((highest, { exitCode }) => Math.max(highest, exitCode), 0);
}

/** Such as "3 done, 1 failed", and then the names of those that failed. */
export function summary(
  results: readonly { status: string; name: string; input: string }[],
  isFailure: (result: { status: string }) => boolean,
): string {
  const statuses = [...new Set(results.map(({ status }) => status))];
  const counts = statuses.map((status) => `${results.filter((result) => result.status === status).length} ${status}`);
  const failures = results
    .filter(isFailure)
    .map(({ status, name, input }) => printable(`  ${status}: ${name} (${input})`));
  return `${[counts.join(", ") || "no jobs", ...failures].join("\n")}\n`;
}

function parseShard(text: string): [number, number] {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (!(index >= 1 && index <= count)) throw new InvalidArgumentError("It must be i/n, with i from 1 to n.");
  return [index, count];
}
