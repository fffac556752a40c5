import { setImmediate as nextTurn } from "node:timers/promises";

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 };

/** Runs the writing of a file. */
export type Guard = (write: () => Promise<void>) => Promise<void>;

const lastActs: (() => unknown)[] = [];

/**
 * Has something done before Ctrl-C or SIGTERM ends the command. With a handler, a signal also waits for the file that
 * is being written, and so leaves no temporary one.
 */
export function beforeInterruption(act: () => unknown): void {
  if (lastActs.push(act) > 1) return;
  let isEnding = false;
  for (const [signal, code] of Object.entries(EXIT_CODES)) {
    process.on(signal, async () => {
      // npm passes on a Ctrl-C that the terminal has sent here too.
      if (isEnding) return;
      isEnding = true;
      await Promise.allSettled(lastActs.map((last) => last()));
      process.exit(code);
    });
  }
}

/**
 * During `work`, a signal waits for the file that is being written, and then ends the command. At other times it is
 * left to the system, since a handler would have to wait for a whole picture.
 */
export async function withSignalsHeld<T>(work: () => Promise<T>): Promise<T> {
  const handlers = Object.entries(EXIT_CODES).map(([signal, code]) => [signal, () => process.exit(code)] as const);
  for (const [signal, end] of handlers) process.on(signal, end);
  try {
    return await work();
  } finally {
    // The loop looks for signals once between two turns.
    await nextTurn();
    await nextTurn();
    for (const [signal, end] of handlers) process.off(signal, end);
  }
}
