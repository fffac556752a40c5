// The thread of exit-guard.ts. When a thread's event loop empties, Node waits for the whole process's background compiles
// before it emits "beforeExit". So this one lets its loop empty at each request, and answers from that event.

import { parentPort, workerData } from "./parent.js";

const answered: Int32Array = workerData;
let latest = 0;

parentPort?.on("message", (request: number) => {
  latest = request;
  parentPort?.unref();
});

process.on("beforeExit", () => {
  parentPort?.ref();
  Atomics.store(answered, 0, latest);
  Atomics.notify(answered, 0);
  parentPort?.postMessage(latest);
});
