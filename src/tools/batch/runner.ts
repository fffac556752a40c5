// One thread that does whole jobs. If it dies or runs out of time, that job fails and the next gets a new thread.

import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { threadLimits } from "../../host/address-space.js";
import { assetPath } from "../../host/assets.js";
import { now } from "../../host/clock.js";
import { EXIT, messageOf } from "../../util/errors.js";
import { JOB_THREAD_LIMITS } from "../garbage.js";
import { type BatchJob, failure, type Product } from "./job.js";

export class Runner {
  private worker: Worker | undefined;
  private readonly script: string | URL;
  private readonly room: number;

  /** `room` is the thread's share of a capped address space. */
  constructor(room: number, script: string | URL = assetPath("../bin/job-thread.js")) {
    this.room = room;
    this.script = script;
  }

  async run(job: BatchJob): Promise<Product> {
    const start = now();
    const { timeout } = job.policy;
    try {
      if (!this.worker) {
        this.worker = new Worker(this.script, {
          resourceLimits: { ...threadLimits(), ...JOB_THREAD_LIMITS },
          workerData: this.room,
        });
        await this.answer(this.worker, undefined);
      }
      this.worker.postMessage(job);
      return await this.answer(this.worker, timeout);
    } catch (error) {
      await this.close();
      const cause =
        (error as Error).name === "AbortError"
          ? `it took longer than ${timeout} s`
          : `its thread died: ${messageOf(error)}`;
      return failure(cause, EXIT.failure, now() - start);
    }
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
    this.worker = undefined;
  }

  private async answer(worker: Worker, seconds: number | undefined): Promise<Product> {
    const stop = new AbortController();
    const timer = seconds === undefined ? undefined : setTimeout(() => stop.abort(), 1000 * seconds);
    const exited = once(worker, "exit", stop).then(([code]) => Promise.reject(new Error(`exit code ${code}`)));
    try {
      return (await Promise.race([once(worker, "message", stop), exited]))[0];
    } finally {
      clearTimeout(timer);
      stop.abort();
    }
  }
}
