// Keeps a program that uses the library from hanging at exit (nodejs/node#54918).
//
// At exit Node blocks until the engine's background compiles are done. With a small heap and large arrays outside it, as
// after a drawing, a compile can be waiting for that same thread to collect garbage, and neither goes on. So a thread of
// our own does the waiting first, while the caller's thread is still free to answer the engine.

import { getHeapSpaceStatistics, getHeapStatistics } from "node:v8";
import { roomForWorkers } from "./address-space.js";
import { startThread, type Thread } from "./threads.js";

/** Once the old generation is past 8 MB, V8 grows it for a compile and does not wait. This has a margin. */
const SMALL_HEAP_BYTES = 16 << 20;
/** With less than this outside it, a heap so small does not reach the limit at which V8 wants a collection. */
const LARGE_ARRAYS_BYTES = 4 << 20;
const MOST_WAIT_MS = 5000;

let guard: ExitGuard | undefined;

/** Call it after work that makes large arrays and hot functions. */
export function guardExit(): void {
  if (!isAtRisk()) return;
  guard ??= new ExitGuard();
  guard.holdEventLoop();
}

function isAtRisk(): boolean {
  const old = getHeapSpaceStatistics().find(({ space_name }) => space_name === "old_space");
  const isSmall = old !== undefined && old.space_used_size < SMALL_HEAP_BYTES;
  return isSmall && getHeapStatistics().external_memory > LARGE_ARRAYS_BYTES && roomForWorkers() > 0;
}

class ExitGuard {
  /** The number of the latest request that the thread has waited out. */
  private readonly answered = new Int32Array(new SharedArrayBuffer(4));
  private asked = 0;
  private thread: Thread | undefined;

  constructor() {
    this.thread = startThread("exit-thread.cjs", this.answered, () => (this.thread = undefined));
    this.thread?.on("message", (request) => request === this.asked && this.thread?.unref());
    process.on("exit", () => this.block());
  }

  /** Keeps the program alive until the compiles that have begun are done. */
  holdEventLoop(): void {
    this.thread?.ref();
    this.thread?.postMessage(++this.asked);
  }

  /** `process.exit` does not wait for the event loop. A thread in `Atomics.wait` still answers the engine. */
  private block(): void {
    while (this.thread) {
      const answered = Atomics.load(this.answered, 0);
      if (answered === this.asked || Atomics.wait(this.answered, 0, answered, MOST_WAIT_MS) === "timed-out") return;
    }
  }
}
