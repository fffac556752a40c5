// `render compare <input>`: the algorithms side by side.

import type { Command } from "commander";
import { compareAlgorithms } from "../tools/compare.js";
import { EXIT, grouped } from "../util/errors.js";
import { encodePng } from "../write/png/png.js";
import { addRenderFlags, renderOptionsOf } from "./flags.js";
import { addInput, checkPngName, readInput, writeOutput } from "./io.js";
import { describeCounts, megabytes, table } from "./tables.js";
import { asJson, send, tell } from "./terminal.js";

export function defineCompare(command: Command): () => Promise<number> {
  addRenderFlags(addInput(command), ["algo", "format", "paper", "crop", "margin", "scale", "units"])
    .description("Draw one view with every hidden-surface algorithm, and print what each one took.")
    .option("-o, --output <file>", "write the pictures side by side, as a PNG")
    .option("--json", "print JSON instead of a table");

  return async () => {
    const flags = command.opts();
    const options = renderOptionsOf(flags);
    if (flags.output) checkPngName(flags.output);
    const { scene, inputs } = await readInput(command, options);
    if (flags.output) inputs.protectFrom(flags.output, "the output");
    const { rows, warnings, notes, sheet } = await compareAlgorithms(scene, options, Boolean(flags.output));
    await tell({ warnings, notes });
    if (sheet) await writeOutput(flags.output, await encodePng(sheet));
    const cells = rows.map((row) => [
      row.algo,
      `${grouped(Math.round(row.milliseconds))} ms`,
      megabytes(row.workingBytes),
      grouped(row.differingPixels),
      describeCounts(row.counts),
    ]);
    const text = flags.json
      ? asJson({ algorithms: rows, warnings: [...scene.warnings, ...warnings], notes: [...scene.notes, ...notes] })
      : table([["algorithm", "time", "memory", "pixels that differ", "counts"], ...cells], [1, 2, 3]);
    await send(flags.output === "-" ? process.stderr : process.stdout, text);
    return EXIT.done;
  };
}
