// `render diff <a> <b>`: two pictures against each other.

import type { Command } from "commander";
import { InputFiles } from "../host/protection.js";
import { readBytes, withFile } from "../read/files/source.js";
import { isPng } from "../read/png/png.js";
import { flagOf } from "../settings/table/table.js";
import { compareFiles } from "../tools/golden/compare.js";
import { MOST_TOLERANCE, type Tolerance } from "../tools/golden/tolerance.js";
import { EXIT } from "../util/errors.js";
import { encodePng } from "../write/png/png.js";
import { numberFrom } from "./flags.js";
import { checkPngName, writeOutput } from "./io.js";
import { printable, send, tell } from "./terminal.js";

export function defineDiff(command: Command): () => Promise<number> {
  addToleranceFlags(command)
    .description("Compare two PNG files pixel by pixel, or two vector files. Exits with 1 if they differ.")
    .argument("<a>", "the new file")
    .argument("<b>", "the file to hold it against")
    .option("-o, --output <file>", "if pixels differ, write a PNG that marks them");

  return async () => {
    const flags = command.opts();
    if (flags.output) {
      checkPngName(flags.output);
      new InputFiles().add(command.args[0]).add(command.args[1]).protectFrom(flags.output, "the output");
    }
    const [a, b] = command.args.map((name) => ({ name, bytes: withFile(name, readBytes) }));
    const { matches, summary, diff } = compareFiles(a, b, flags);
    if (!isPng(b.bytes)) await tell({ notes: notesOnTolerance(flags) });
    if (flags.output && diff) await writeOutput(flags.output, await encodePng(diff));
    else if (flags.output && !matches)
      await tell({ notes: ["-o has no effect: only pictures of one size have pixels to mark"] });
    await send(flags.output === "-" ? process.stderr : process.stdout, `${printable(summary)}\n`);
    return matches ? EXIT.done : EXIT.imagesDiffer;
  };
}

export function addToleranceFlags(command: Command): Command {
  return command
    .option("--levels <n>", "forgive a channel that is off by up to this much", numberFrom(0, MOST_TOLERANCE.levels))
    .option("--max-pixels <n>", "forgive this many differing pixels", numberFrom(0, MOST_TOLERANCE.maxPixels))
    .option(
      "--perceptual <t>",
      "forgive what is hard to see, and anti-aliased edges; from 0 to 1, such as 0.1",
      numberFrom(0, MOST_TOLERANCE.perceptual),
    );
}

/** For files that are not PNG. */
export function notesOnTolerance(tolerance: Tolerance): string[] {
  return (["levels", "maxPixels", "perceptual"] as const)
    .filter((name) => tolerance[name] !== undefined)
    .map((name) => `${flagOf(name)} has no effect: only PNG files are compared as pixels`);
}
