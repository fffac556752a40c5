import { parentPort, workerData } from "node:worker_threads";
import { assign, instantiate, type Job, runTasks } from "./tasks.js";

const { module, memory, started, thread } = workerData as {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  started: Int32Array;
  thread: number;
};
const exports = instantiate(module, memory);

parentPort?.on("message", (job: Job) => {
  assign(exports, job.bindings);
  runTasks(exports, job, thread);
});
Atomics.store(started, 0, 1);
