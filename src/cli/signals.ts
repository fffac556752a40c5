const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 };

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
