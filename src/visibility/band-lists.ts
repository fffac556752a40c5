// Room and counters for the algorithms that list a whole band's triangles before they look at any.

import { type Binned, binTriangles, createTriangleBatch } from "../camera/view/bins.js";
import type { View } from "../camera/view/view.js";
import type { Arena } from "../kernel/arena.js";
import type { Ring } from "../kernel/band-ring.js";
import { Band, loops, ScreenTriangle } from "../kernel/records.js";
import type { Layout, Struct } from "../kernel/struct.js";

/** All threads' lists together have room for this many triangles, or for one band's if that is more. */
const MOST_LISTED = 4 << 20;

/** `Lists` is the algorithm's own room, which grows with the most triangles that a band has. */
export class BandLists<Lists> {
  private readonly binned: Binned;
  private readonly rooms: { triangles: Struct<ScreenTriangle>; lock: Int32Array; lists: Lists }[];

  constructor(view: View, allocate: (arena: Arena, capacity: number) => Lists) {
    const { arena, stage, threads } = view;
    this.binned = binTriangles(view);
    const capacity = 1 + stage.kernel.call(loops.mostInBand, this.binned.screen, this.binned.clipped);
    const length = Math.max(1, Math.min(threads, Math.floor(MOST_LISTED / capacity)));
    this.rooms = Array.from({ length }, () => ({
      triangles: arena.roomFor(ScreenTriangle, capacity),
      lock: arena.zeros(Int32Array, 1),
      lists: allocate(arena, capacity),
    }));
  }

  forThread(thread: number, ids: Ring): Lists & { band: Struct<Band> } {
    const { view, screen } = this.binned;
    const { triangles, lock, lists } = this.rooms[thread % this.rooms.length];
    const batch = createTriangleBatch(this.binned);
    return { ...lists, band: view.arena.record(Band, { screen, batch, idRing: ids.record, triangles, lock }) };
  }
}

/** A record of doubles for each thread to count in. */
export class Counters<Fields> {
  private readonly arena: Arena;
  private readonly layout: Layout<Fields>;
  private readonly records: Float64Array[] = [];

  constructor(arena: Arena, layout: Layout<Fields>) {
    this.arena = arena;
    this.layout = layout;
  }

  create(): Struct<Fields> {
    const bytes = this.arena.zeros(Uint8Array, this.layout.size);
    this.records.push(new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8));
    return this.arena.recordsIn(this.layout, bytes);
  }

  /** Each field's sum over the threads, or its greatest value if its name begins with "most". */
  totals(): Record<string, number> {
    const totals: Record<string, number> = {};
    for (const [name, [offset]] of Object.entries<readonly [number, string]>(this.layout.fields)) {
      const values = this.records.map((record) => record[offset / 8]);
      totals[name] = name.startsWith("most") ? Math.max(0, ...values) : values.reduce((sum, value) => sum + value, 0);
    }
    return totals;
  }
}
