import { Bytes } from "./types.kernel";

export const TOUCHED_BYTES = 1 << 20;

/**
 * Makes the system map one task's share of some memory, without changing it, while another thread may be using it.
 * An exchange is one write. The engine may compile an addition or an OR to read first, which maps the page of zeros,
 * and replacing that interrupts every core.
 */
export function touchPages(memory: Bytes, task: i32, _previous: i32): i32 {
  for (let at = memory + usize(task) * TOUCHED_BYTES, end = at + TOUCHED_BYTES; at < end; at += 4096)
    atomic.cmpxchg<i32>(at, 0, 0);
  return 0;
}
