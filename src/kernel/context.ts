import { type Arena, withScratch } from "./arena.js";
import { ArenaCache } from "./arena-cache.js";
import { Kernel } from "./kernel.js";

const MB = 1 << 20;

/** The owner of a kernel, and of what is kept in it from one frame to the next. */
export class Context {
  readonly kernel = new Kernel();
  readonly stages = new ArenaCache(this.kernel, { bytes: 8 * MB, returningBytes: 512 * MB });
  readonly textures = new ArenaCache(this.kernel, { bytes: 32 * MB, returningBytes: 512 * MB });
  readonly shadowMaps = new ArenaCache(this.kernel, { bytes: 0, returningBytes: 0 });
  private isDrawing = false;

  constructor() {
    this.kernel.heap.onShortage = () => this.caches.some((cache) => cache.dropIdle());
  }

  /** Gives `work` the arena for one picture. It must not wait for anything, so that two jobs never overlap. */
  runJob<T>(work: (arena: Arena) => T): T {
    for (const cache of this.caches) cache.nextRound();
    this.isDrawing = true;
    try {
      return withScratch(this.kernel, work);
    } finally {
      this.isDrawing = false;
      for (const cache of this.caches) cache.trim();
    }
  }

  /** Lets go of earlier scenes' textures, before another's are decoded. A progress callback can get here during a job. */
  makeRoomForTextures(): void {
    if (this.isDrawing) return;
    for (const cache of this.caches) cache.nextRound();
    this.textures.trim();
  }

  private get caches(): ArenaCache[] {
    return [this.shadowMaps, this.textures, this.stages];
  }
}

let shared: Context | undefined;

/** The one that this thread's public functions and commands use. It is made when it is first needed. */
export function sharedContext(): Context {
  shared ??= new Context();
  return shared;
}
