// Under a cap on address space, Node must be started with a flag. The command starts itself again with it.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { WITHOUT_GUARD_REGIONS } from "../host/address-space.js";

/** Runs the command in a second process and returns its exit code, or undefined if that would not help. */
export async function relaunch(words: readonly string[]): Promise<number | undefined> {
  if (lacksGuardRegions() || !process.allowedNodeEnvironmentFlags.has(WITHOUT_GUARD_REGIONS)) return;
  // Node closes other descriptors in its children, and the shell's <(…) names one.
  const named = words.flatMap((word) => /\/(?:dev|proc\/self)\/fd\/(\d{1,3})$/.exec(word)?.slice(1).map(Number) ?? []);
  const stdio = Array.from({ length: Math.max(2, ...named) + 1 }, (_, at) =>
    at <= 2 || named.includes(at) ? at : ("ignore" as const),
  );
  const child = spawn(process.execPath, [...process.execArgv, WITHOUT_GUARD_REGIONS, process.argv[1], ...words], {
    stdio,
    // Each arena of glibc's malloc reserves 64 MB.
    env: { MALLOC_ARENA_MAX: "2", ...process.env },
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  const [code, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
  return code ?? 128 + constants.signals[signal];
}

/** Whether Node was told to go without them, in any of its spellings. */
function lacksGuardRegions(): boolean {
  return /--disable[-_]wasm[-_]trap[-_]handler/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`);
}
