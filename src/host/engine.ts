// V8's flags. They are the whole process's, so only the command may leave one changed.

import { createRequire } from "node:module";

export function setEngineFlags(flags: string): void {
  const v8: typeof import("node:v8") = createRequire(import.meta.url)("node:v8");
  v8.setFlagsFromString(flags);
}

/**
 * Node waits at exit for the threads that compile. With a small heap and large arrays outside it, as after a drawing, one
 * of those can be waiting for the main thread to collect garbage, and the process never ends (nodejs/node#54918). Under this
 * flag V8 grows the heap instead. It costs no time, where collecting first would take a twentieth of a short command's.
 */
export function preventHangAtExit(): void {
  process.on("exit", () => setEngineFlags("--stress-incremental-marking"));
}
