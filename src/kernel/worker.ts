import { parentPort, workerData } from "../host/parent.js";
import { instantiate, type Job, runTasks } from "./tasks.js";

const { module, memory, started, thread } = workerData as {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  started: Int32Array;
  thread: number;
};
const exports = instantiate(module, memory);

parentPort?.on("message", (job: Job) => runTasks(exports, job, thread));
Atomics.store(started, 0, 1);
