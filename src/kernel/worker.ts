import { parentPort, workerData } from "node:worker_threads";
import { assign, instantiate, type Job, runTasks } from "./tasks.js";

const { module, memory, thread } = workerData as {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  thread: number;
};
const exports = instantiate(module, memory);

parentPort?.on("message", (job: Job) => {
  assign(exports, job.bindings);
  runTasks(exports, job, thread);
});
