import { parentPort, workerData } from "../host/parent.js";
import { type Exports, instantiate, type Job, runTasks } from "./tasks.js";

const { modules, memory, started, thread } = workerData as {
  modules: WebAssembly.Module[];
  memory: WebAssembly.Memory;
  started: Int32Array;
  thread: number;
};
const exports: Exports = {};
const load = (module: WebAssembly.Module): Exports => Object.assign(exports, instantiate(module, memory));
modules.forEach(load);

parentPort?.on("message", (message: Job | WebAssembly.Module) =>
  "steps" in message ? runTasks(exports, message, thread) : load(message),
);
Atomics.store(started, 0, 1);
