import { LISTED_ID, LISTED_PLANE, LISTED_WORDS, Listing } from "../kernel/records.js";
import { countsToStarts } from "../util/arrays.js";
import { projectTriangles } from "./bins.js";
import type { View } from "./view.js";

/** A record is x, y of three corners, then a, b, c of the depth plane, then the surface id. */
export const RECORD = LISTED_WORDS;
export const PLANE = LISTED_PLANE;
const ID = LISTED_ID;

/**
 * The triangles in view, projected, clipped and snapped exactly as the Z-buffer has them. Coordinates are pixels from
 * the picture's centre, y downwards, and every area is positive. Where two are equally near, the lower index shows.
 */
export class ScreenTriangles {
  readonly count: number;
  readonly records: Float32Array;
  /** As the kernel's Listing has them. */
  readonly binRanges: Int32Array;
  private readonly words: Int32Array;

  constructor(view: View) {
    const { arena, threads } = view;
    const { screen } = projectTriangles(view);
    const taskCount = screen.get("chunkCount");
    const starts = arena.allocate(Int32Array, 2 * taskCount);
    const listing = arena.record(Listing, { screen, starts });
    arena.kernel.pool.run({ steps: [{ name: "countListed", records: [listing] }], threads, taskCount });
    this.count = countsToStarts(starts);
    this.records = arena.allocate(Float32Array, RECORD * this.count);
    this.words = new Int32Array(this.records.buffer, this.records.byteOffset, this.records.length);
    this.binRanges = arena.allocate(Int32Array, this.count);
    listing.set({ list: this.records, binRanges: this.binRanges });
    arena.kernel.pool.run({ steps: [{ name: "listTriangles", records: [listing] }], threads, taskCount });
  }

  /** What goes into a visibility buffer. */
  id(index: number): number {
    return this.words[RECORD * index + ID];
  }
}
