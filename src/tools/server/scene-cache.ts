// Which scenes one thread holds. Any of them can be made again from its recipe, so a thread keeps only so many, and a
// server's memory does not wait on the collection of handles.

/** Most scenes are drawn once and never again. */
const DRAWN_ONCE_BYTES = 4 << 20;
const OTHER_BYTES = 512 << 20;
const LEAST_BYTES = 64 << 10;
const LARGE_BYTES = 32 << 20;

export class SceneCache {
  /** The least recently used first. */
  private readonly scenes = new Map<number, { bytes: number; draws: number }>();
  private largest = 0;

  /** Whether it has had a large scene, and has little now. */
  get hasShrunk(): boolean {
    if (this.largest < LARGE_BYTES) return false;
    return [...this.scenes.values()].reduce((sum, { bytes }) => sum + bytes, 0) < this.largest / 4;
  }

  has(scene: number): boolean {
    return this.scenes.has(scene);
  }

  delete(scene: number): boolean {
    return this.scenes.delete(scene);
  }

  /** Makes a scene the latest, which is kept whatever its size. Returns those that must go. */
  use(scene: number, draws: number, newBytes?: number): number[] {
    const bytes = newBytes ?? this.scenes.get(scene)?.bytes;
    if (bytes === undefined) return [];
    this.scenes.delete(scene);
    this.largest = Math.max(this.largest, bytes);
    const left = { once: DRAWN_ONCE_BYTES, other: OTHER_BYTES };
    const dropped: number[] = [];
    for (const [id, held] of [...this.scenes].reverse()) {
      const budget = held.draws === 1 ? "once" : "other";
      if (held.bytes > left[budget]) dropped.push(id);
      else left[budget] -= held.bytes;
    }
    for (const id of dropped) this.scenes.delete(id);
    this.scenes.set(scene, { bytes: Math.max(bytes, LEAST_BYTES), draws });
    return dropped;
  }
}
