// V8's flags are the whole process's, so only the command may use this file.

import { createRequire } from "node:module";

/**
 * The command's remedy for the hang that exit-guard.ts describes. Under this flag V8 grows the heap for a background
 * compile, and does not wait for a collection. It costs no time, where a short command would feel the start of a thread.
 */
export function preventHangAtExit(): void {
  process.on("exit", () => {
    const v8: typeof import("node:v8") = createRequire(import.meta.url)("node:v8");
    v8.setFlagsFromString("--stress-incremental-marking");
  });
}
