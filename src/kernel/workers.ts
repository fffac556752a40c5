// Starts the worker threads that share the kernel's memory, and tells of those that could not be had.

import type { Worker } from "node:worker_threads";
import { roomForWorkers, threadLimits } from "../host/address-space.js";
import { assetUrl } from "../host/assets.js";
import { counted, messageOf } from "../util/errors.js";
import { kernel } from "./kernel.js";

interface Hand {
  readonly worker?: Worker;
  /** The worker sets this to 1 when it is ready for tasks. */
  readonly started: Int32Array;
  fault?: string;
}

/** A worker takes about this long to start, so less work than this does not repay one. */
const WORKER_START_MS = 60;
const MOST_AUTOMATIC_THREADS = 16;
const MOST_WAITS = 2000;

const hands: Hand[] = [];
let expectedMs = 0;

/** Starts the workers for a job of about `costMs`, and returns the number of threads to plan for. */
export async function startWorkers(wanted: number | undefined, costMs: number): Promise<number> {
  // The cost adds up over frames, so a program that renders many small ones gets workers too.
  expectedMs += costMs;
  if (wanted === 1 || (wanted === undefined && expectedMs <= WORKER_START_MS)) return 1;
  const { availableParallelism } = await import("node:os");
  const { Worker } = await import("node:worker_threads");
  const threads = Math.min(wanted ?? Math.min(availableParallelism(), MOST_AUTOMATIC_THREADS), 1 + roomForWorkers());
  while (hands.length < threads - 1) {
    const { module, memory } = kernel();
    const started = new Int32Array(new SharedArrayBuffer(4));
    const workerData = { module, memory, started, thread: hands.length + 1 };
    try {
      // The host's flags, such as --eval or a loader, are not meant for a worker, and a worker prints nothing.
      const quiet = { execArgv: [], stdout: true, stderr: true };
      const worker = new Worker(assetUrl("worker.cjs"), { workerData, resourceLimits: threadLimits(), ...quiet });
      const hand: Hand = { worker, started };
      worker.on("error", (error) => (hand.fault = messageOf(error)));
      worker.on("exit", (code) => (hand.fault ??= `it exited with code ${code}`));
      worker.unref();
      hands.push(hand);
    } catch (error) {
      hands.push({ started, fault: messageOf(error) });
    }
  }
  return threads;
}

/** The workers among a job's threads. */
export function workersOf(threads: number): Worker[] {
  return hands.slice(0, threads - 1).flatMap(({ worker, fault }) => (worker && !fault ? worker : []));
}

/**
 * Notes on the threads that a finished job did without. A worker that is still starting is waited for only if the
 * number of threads was asked for.
 */
export async function notesOnWorkers(wanted: number | undefined, threads: number): Promise<string[]> {
  const own = hands.slice(0, threads - 1);
  const isStarting = ({ started, fault }: Hand): boolean => !fault && Atomics.load(started, 0) === 0;
  for (let waits = 0; waits < (wanted ? MOST_WAITS : 1) && own.some(isStarting); waits++)
    await new Promise((go) => setTimeout(go, 1));
  const faults = own.flatMap(({ fault }) => fault?.split("\n")[0] ?? []);
  const lost = `${counted(faults.length, "worker thread")} failed, which slows drawing and changes no pixel`;
  return [
    ...(faults.length > 0 ? [`${lost}: ${faults[0]}`] : []),
    ...(threads < (wanted ?? 0) ? [`the cap on address space leaves room for ${counted(threads, "thread")}`] : []),
  ];
}
