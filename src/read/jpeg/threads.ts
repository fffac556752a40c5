// Gives each large JPEG file a thread of its own. Several are then decoded at once while the main thread reads on, and
// libjpeg's memory goes back when the thread ends, without waiting for a garbage collection.

import { isCapped } from "../../host/address-space.js";
import { compiled } from "../../host/packages.js";
import { startThread, type Thread } from "../../host/threads.js";
import { owned } from "../../util/bytes.js";
import { LIMITS } from "../../util/limits.js";
import { frameOf } from "./frame.js";
import type { JpegSamples } from "./samples.js";

interface Started {
  readonly thread?: Thread;
  readonly samples: Promise<JpegSamples | undefined>;
}

const PIXELS_PER_MS = 40_000;
/** A smaller picture is decoded in about the time that a thread takes to start. */
const LEAST_PIXELS = 1 << 22;
/** Each takes eight bytes of memory while it is decoded. */
const MOST_PIXELS_AT_ONCE = 1 << 26;

export class JpegThreads {
  private readonly threadsFor: (costMs: number) => number;
  private readonly waiting = new Map<Uint8Array, { pixels: number; components: number; threads: number }>();
  private readonly started = new Map<Uint8Array, Started & { readonly pixels: number }>();

  constructor(threadsFor: (costMs: number) => number) {
    this.threadsFor = threadsFor;
  }

  expect(bytes: Uint8Array): void {
    if (this.waiting.has(bytes) || this.started.has(bytes) || isCapped()) return;
    const { width = 0, height = 0, components = 0, hasEnd } = frameOf(bytes) ?? {};
    const pixels = width * height;
    if (!hasEnd || pixels < LEAST_PIXELS || pixels > LIMITS.texturePixels) return;
    this.waiting.set(bytes, { pixels, components, threads: this.threadsFor(pixels / PIXELS_PER_MS) });
    this.startWaiting();
  }

  /** Nothing, if the file is left to this thread or its own one failed. */
  async take(bytes: Uint8Array): Promise<JpegSamples | undefined> {
    this.expect(bytes);
    this.startWaiting(bytes);
    const samples = await this.started.get(bytes)?.samples;
    this.started.delete(bytes);
    this.startWaiting();
    return samples;
  }

  close(): void {
    for (const { thread } of this.started.values()) thread?.terminate();
    this.started.clear();
    this.waiting.clear();
  }

  /** Starts as many as there is room for, and in any case the one that is `needed`. */
  private startWaiting(needed?: Uint8Array): void {
    for (const [bytes, { pixels, components, threads }] of this.waiting) {
      const atOnce = [...this.started.values()].reduce((sum, other) => sum + other.pixels, pixels);
      const hasRoom = threads > Math.max(1, this.started.size) && atOnce <= MOST_PIXELS_AT_ONCE;
      if (!hasRoom && bytes !== needed) continue;
      this.waiting.delete(bytes);
      this.started.set(bytes, { ...start(bytes, components), pixels });
    }
  }
}

function start(bytes: Uint8Array, components: number): Started {
  const data = { binary: compiled("jpeg.wasm"), bytes: owned(bytes), components };
  let thread: Thread | undefined;
  const samples = new Promise<JpegSamples | undefined>((resolve) => {
    let answer: JpegSamples | undefined;
    thread = startThread("jpeg-thread.cjs", data, () => resolve(answer));
    thread?.on("message", (message: JpegSamples) => (answer = message));
    thread?.ref();
  });
  return { thread, samples };
}
