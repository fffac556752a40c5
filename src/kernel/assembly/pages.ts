import { touchBytes, touchFrom } from "./bound";

/** Makes the system map one task's share of some memory, without changing it, while another thread may be using it. */
export function touchPages(task: i32, tasks: i32, _previous: i32): i32 {
  const share = (touchBytes / usize(tasks)) & ~4095;
  for (let at = touchFrom + usize(task) * share, end = at + share; at < end; at += 4096) atomic.or<i32>(at, 0);
  return 0;
}
