// `render <input>`: one picture.

import type { Command } from "commander";
import { EXIT } from "../errors.js";
import { now } from "../kernel/tasks.js";
import { explain, renderFile } from "../render.js";
import { encodePng } from "../write/png.js";
import { addRenderFlags, renderOptionsOf } from "./flags.js";
import { addInput, checkPngName, formatOf, readInput, writeOutput } from "./io.js";
import { describeStats } from "./tables.js";
import { send, warnAll } from "./terminal.js";

const OPENING = `Examples:
  render model.obj                       a framed, lit picture in out.png
  render model.obj --view top -o top.png
  render scene.json --algo zbuffer --shading phong -o out.png
  render model.obj --style hidden-line --paper a4 -o drawing.pdf

Other commands, each with its own --help:
  render compare <input>                 the algorithms side by side
  render info <input>                    what a file holds
  render batch <inputs...>               many files in one process
  render worker --queue <url>            a batch's jobs, on another machine
  render test <inputs...>                scenes against golden files
  render diff <a> <b>                    two pictures against each other
`;

export function defineDraw(command: Command): () => Promise<number> {
  addRenderFlags(addInput(command))
    .description("Draw a model or a JSON scene, with no GPU or display.")
    .addHelpText("before", OPENING)
    .option("-o, --output <file>", "the file to write, or - for standard output (default: out.png)")
    .optionsGroup("Insight:")
    .option("--stats", "print each stage's time and the algorithm's counts")
    .option("--explain <file>", "also write a PNG that shows the algorithm at work")
    .optionsGroup("Options:");

  return async () => {
    const flags = command.opts();
    const options = renderOptionsOf(flags);
    const named = options.format ?? formatOf(flags.output ?? "");
    if (flags.explain) checkPngName(flags.explain);
    const start = now();
    const scene = await readInput(command, options);
    const read = now() - start;
    const format = named ?? scene.options.format ?? "png";
    const { bytes, warnings, stats } = await renderFile(scene, { ...options, format });
    await warnAll(warnings);
    await writeOutput(flags.output ?? `out.${format}`, bytes);
    if (flags.stats)
      await send(process.stderr, describeStats({ ...stats, milliseconds: { read, ...stats.milliseconds } }));
    if (flags.explain) await writeOutput(flags.explain, await encodePng(await explain(scene, { ...options, format })));
    return EXIT.done;
  };
}
