// Shares a search of the occluders among threads, and takes what it finds in an order that they cannot change.

import { forEachThread, type View } from "../../camera/view/view.js";
import { type Arena, withScratch } from "../../kernel/arena.js";
import type { Step } from "../../kernel/pool.js";
import { Extent, Region, SEARCH_CHUNK, Search, WALK_INTS } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import type { OnProgress } from "../../util/progress.js";

export interface Searching {
  readonly itemCount: number;
  /** Makes the step from each thread's search. A task has room for so many doubles. */
  step(arena: Arena, searches: readonly Struct<Search>[], room: number): Step;
  /** Called after a step has run, while its records are still there. */
  review?(): void;
  take(written: Float64Array): void;
}

/** The doubles that the tasks of one round share, and the least that each has. */
const ROUND_DOUBLES = 1 << 21;
const LEAST_ROOM = 1 << 13;

/** A task that runs out of room, or is abandoned, is done again, with more. */
export function search(view: View, { itemCount, step, review, take }: Searching, progress?: OnProgress): void {
  const { stage, threads } = view;
  const total = Math.ceil(itemCount / SEARCH_CHUNK);
  for (let done = 0, room = LEAST_ROOM; done < total; room *= 8) {
    withScratch(stage.kernel, (arena) => {
      const slots = Math.min(total, Math.ceil(ROUND_DOUBLES / room));
      const output = arena.allocate(Float64Array, slots * room);
      const searches = forEachThread(view, () =>
        arena.record(Search, { itemCount, output, slots, room, ...scratchOf(arena) }),
      );
      const steps = [step(arena, searches, room)];
      for (let fits = true; fits && done < total; ) {
        const lengths = new Int32Array(Math.min(slots, total - done)).fill(-1);
        const firstTask = done;
        const collect = (index: number, length: number): void => {
          lengths[index] = length;
          fits &&= length <= room;
          for (; lengths[done - firstTask] >= 0 && lengths[done - firstTask] <= room; done++) {
            const start = (done % slots) * room;
            if (lengths[done - firstTask] > 0) take(output.subarray(start, start + lengths[done - firstTask]));
            progress?.((done + 1) / total);
          }
        };
        stage.kernel.pool.run({ steps, threads, firstTask, taskCount: lengths.length, collect });
      }
      review?.();
    });
  }
}

function scratchOf(arena: Arena): Pick<Search, "region" | "own" | "other" | "stack"> {
  return {
    region: arena.record(Region),
    own: arena.record(Extent),
    other: arena.record(Extent),
    stack: arena.allocate(Int32Array, WALK_INTS),
  };
}
