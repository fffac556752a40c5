// Runs other programs so that none outlasts its test.

import * as node from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished } from "vitest";

/** Vitest cannot time out a test that blocks, so a program that never ends would stall the whole run and name no test. */
const DEADLINE = { timeout: 150_000, killSignal: "SIGKILL" };

export function spawnSync(program, words, options) {
  const done = node.spawnSync(program, words, { ...DEADLINE, ...options });
  if (done.error?.code === "ETIMEDOUT") throw new Error(`${[program, ...words].join(" ")} did not end`);
  return done;
}

export const execFileSync = (program, words, options) => node.execFileSync(program, words, { ...DEADLINE, ...options });

/** Starts a program that runs beside the test. */
export function start(program, words, cwd, env) {
  const child = node.spawn(program, words, { cwd, env: { ...process.env, ...env } });
  child.ended = once(child, "close").then(([code]) => code);
  onTestFinished(() => child.kill("SIGKILL"));
  child.output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (child.output += data));
  child.says = (text) => expect.poll(() => child.output, { timeout: 60_000, interval: 5 }).toContain(text);
  return child;
}
