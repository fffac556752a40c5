// What a batch's thread does with each job that it is sent.

import { resolve } from "node:path";
import { parentPort } from "node:worker_threads";
import { EXIT, exitCodeOf, messageOf } from "../errors.js";
import { now } from "../kernel/tasks.js";
import { FileCache } from "../read/file-cache.js";
import { readScene } from "../read/load.js";
import { Reading } from "../read/reading.js";
import { renderFile } from "../render.js";
import { tidyAfterJob } from "./garbage.js";
import { type BatchJob, failure, type Product } from "./job.js";
import { hashFiles, receiptOf, warningsIfUnchanged } from "./receipts.js";

/** The latest scene, whose stage and trees then serve again, and the meshes and textures that scenes name. */
const scenes = new FileCache(1, 0);
const assets = new FileCache(32, 512 << 20);

export function serveJobs(): void {
  parentPort?.on("message", async (job: BatchJob) => {
    parentPort?.postMessage(await perform(job));
    tidyAfterJob();
  });
  parentPort?.postMessage("ready");
}

async function perform(job: BatchJob): Promise<Product> {
  const start = now();
  const finished = (status: "done" | "skipped", warnings: readonly string[], rest = {}): Product =>
    job.policy.strict && warnings.length > 0
      ? failure("there are warnings, and --strict is on", EXIT.badInput, now() - start, warnings)
      : { status, exitCode: EXIT.done, warnings, milliseconds: now() - start, ...rest };
  try {
    const earlier = job.policy.skipUnchanged && warningsIfUnchanged(job);
    if (earlier) return finished("skipped", earlier);
    const { scene, files } = await scenes.get(`${resolve(job.input)}\n${job.folder}\n${job.policy.root}`, async () => {
      const reading = new Reading({ cache: assets, root: job.policy.root });
      const read = await readScene(job.input, reading);
      return { scene: read, files: job.policy.keepsReceipts ? hashFiles(job, reading.files) : undefined, reading };
    });
    const { bytes, warnings } = await renderFile(scene, job.options);
    const all = [...scene.warnings, ...warnings];
    // A copy, since a small buffer may be a window on a larger one that would be sent whole.
    return finished("done", all, { bytes: new Uint8Array(bytes), receipt: files && receiptOf(job, files, bytes, all) });
  } catch (error) {
    return failure(messageOf(error), exitCodeOf(error), now() - start);
  }
}
