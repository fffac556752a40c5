// One of a renderer's threads, as the calling thread sees it. A worker that has died or been stopped is not used again.

import { startThread, type Thread } from "../../host/threads.js";
import { JOB_THREAD_LIMITS } from "../garbage.js";
import { faultOf, type Order, type Outcome, type Reply } from "./messages.js";
import { SceneCache } from "./scene-cache.js";

/** A kernel's memory never shrinks, so a thread whose large scene has gone is ended once it has been idle this long. */
const RETIREMENT_MS = 1000;

export class Worker {
  readonly cache = new SceneCache();
  /** Has a fault if the thread could not start. */
  readonly started: Promise<Outcome>;
  isDead = false;
  private readonly thread: Thread | undefined;
  private retirement?: NodeJS.Timeout;
  private awaited?: { finish: (outcome: Outcome) => void; onProgress?: (share: number) => void };

  /** `room` is the thread's share of a capped address space. */
  constructor(room: number) {
    this.started = this.outcome();
    const onFault = (cause: string): void => {
      this.isDead = true;
      this.finish({ fault: { ...faultOf(cause), message: `the renderer's thread died: ${cause}` } });
    };
    this.thread = startThread("renderer-thread.cjs", room, onFault, JOB_THREAD_LIMITS);
    this.thread?.on("message", (reply: Reply) =>
      "progress" in reply ? this.awaited?.onProgress?.(reply.progress) : this.finish(reply),
    );
    this.thread?.ref();
  }

  /** Does one order. The process stays alive until it is done. */
  async perform(order: Order, onProgress: (share: number) => void): Promise<Outcome> {
    clearTimeout(this.retirement);
    const start = await this.started;
    if (start.fault) return start;
    if (this.isDead) return { fault: faultOf("the renderer's thread has stopped") };
    this.thread?.ref();
    // A first recipe comes back with its snapshot, so it need not be copied.
    this.thread?.postMessage(order, order.recipe && !order.drawing ? [order.recipe.values.buffer] : []);
    return this.outcome(onProgress);
  }

  forget(scenes: readonly number[], isIdle: boolean): void {
    if (scenes.length > 0) this.thread?.postMessage({ forget: scenes });
    clearTimeout(this.retirement);
    if (isIdle && this.cache.hasShrunk) this.retirement = setTimeout(() => this.stop(), RETIREMENT_MS).unref();
  }

  /** Ends the thread and its workers wherever they are, which frees all their memory. */
  async stop(): Promise<void> {
    this.isDead = true;
    this.thread?.ref();
    await this.thread?.terminate();
  }

  private outcome(onProgress?: (share: number) => void): Promise<Outcome> {
    return new Promise((finish) => {
      this.awaited = { finish, onProgress };
    });
  }

  private finish(outcome: Outcome): void {
    if (!this.isDead) this.thread?.unref();
    this.awaited?.finish(outcome);
    this.awaited = undefined;
  }
}
