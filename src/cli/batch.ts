// `render batch <inputs...>` and `render worker`.

import { once } from "node:events";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import type { Command } from "commander";
import type { BatchJob, JobResult } from "../batch/job.js";
import { deliver, runLocally } from "../batch/local.js";
import { EXIT } from "../errors.js";
import { LIMITS } from "../limits.js";
import { numberFrom } from "./flags.js";
import { addJobFlags, Commentary, highestExitCode, planFrom, summary } from "./many.js";
import { asJson, send } from "./terminal.js";

export function defineBatch(command: Command): () => Promise<number> {
  command
    .description(
      "Draw many files in one process. A job that fails does so alone, and the exit code is the highest of any job.",
    )
    .addHelpText(
      "before",
      'Example:\n  render batch "models/**/*.obj" --out-dir thumbnails --size 256x256 --skip-unchanged\n',
    )
    .requiredOption("--out-dir <dir>", "the folder to write to")
    .option("--skip-unchanged", "skip a job whose files, options and renderer are as they were")
    .option("--queue <url>", "hand the jobs to `render worker` processes, through Redis");
  addJobFlags(command);

  return async () => {
    const flags = command.opts();
    const { jobs, threads } = await planFrom(command, flags.outDir, { keepsReceipts: true });
    const commentary = new Commentary(jobs.length);
    const results = new Map<BatchJob, JobResult>();
    const record = (job: BatchJob, result: JobResult): Promise<void> => {
      results.set(job, result);
      return commentary.tell(job.name, result.status, result.warnings, result.error);
    };
    if (flags.queue) await (await import("../batch/queue.js")).runOnQueue(flags.queue, jobs, record);
    else await runLocally(jobs, (job, product) => record(job, deliver(job, product)), threads);

    const rows = jobs.map((job) => ({
      input: job.input,
      name: job.name,
      output: join(job.folder, job.name),
      ...(results.get(job) as JobResult),
    }));
    const exitCode = highestExitCode(rows);
    await send(
      process.stdout,
      flags.json ? asJson({ exitCode, jobs: rows }) : summary(rows, ({ status }) => status === "failed"),
    );
    return exitCode;
  };
}

export function defineWorker(command: Command): () => Promise<number> {
  command
    .description("Do the jobs of `render batch --queue`, until stopped. It must see their files at the same paths.")
    .requiredOption("--queue <url>", "such as redis://localhost:6379")
    .option("--threads <n>", "jobs to do at once (default: one for each core)", numberFrom(1, LIMITS.threads));

  return async () => {
    const { queue, threads = availableParallelism() } = command.opts();
    const { serveQueue } = await import("../batch/queue.js");
    const commentary = new Commentary();
    const stop = await serveQueue(queue, Math.floor(threads), (job, result) =>
      commentary.tell(job.name, result.status, result.warnings, result.error),
    );
    await send(process.stderr, "waiting for jobs\n");
    await Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
    await stop();
    return EXIT.done;
  };
}
