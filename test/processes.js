// Node's blocking calls, with a deadline. Vitest cannot time out a test that blocks, so without one a program that never
// ends would stall the whole run and name no test.

import * as blocking from "node:child_process";

const DEADLINE = { timeout: 150_000, killSignal: "SIGKILL" };

export function spawnSync(program, words, options) {
  const done = blocking.spawnSync(program, words, { ...DEADLINE, ...options });
  if (done.error?.code === "ETIMEDOUT") throw new Error(`${[program, ...words].join(" ")} did not end`);
  return done;
}

export const execFileSync = (program, words, options) =>
  blocking.execFileSync(program, words, { ...DEADLINE, ...options });
