// `render <input>`: one picture.

import { extname } from "node:path";
import { InputError, quoted } from "../errors.js";
import { readScene } from "../read/load.js";
import { Reading } from "../read/reading.js";
import { expectModel, renderFile } from "../render.js";
import { writeWhole } from "../write/file.js";
import { type Flags, renderOptionsOf } from "./flags.js";
import { send, warnAll } from "./terminal.js";

export async function draw(input: string, flags: Flags): Promise<void> {
  const options = renderOptionsOf(flags);
  const output = String(flags.output);
  const extension = extname(output).toLowerCase();
  if (extension !== ".png" && extension !== "") {
    throw new InputError(`cannot write ${quoted(extension)} files; the output's name must end in .png`);
  }
  if (output === "-" && process.stdout.isTTY) {
    throw new InputError("standard output is a terminal; redirect it, or name a file with -o");
  }
  const scene = await readScene(input, new Reading({ beforeModel: (bytes) => expectModel(bytes, options.threads) }));
  await warnAll(scene.warnings);
  const { bytes, warnings } = await renderFile(scene, options);
  await warnAll(warnings);
  if (output === "-") await send(process.stdout, bytes);
  else writeWhole(output, bytes);
}
