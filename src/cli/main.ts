import { Command, CommanderError } from "commander";
import { InputError } from "../errors.js";
import { draw } from "./draw.js";
import { addRenderFlags } from "./flags.js";
import { complain, EXIT, printable } from "./terminal.js";

/** The package's version, which the build fills in. */
declare const VERSION: string;

const EXAMPLES = `Examples:
  render model.obj                       a framed, lit picture in out.png
  render model.obj --view top -o top.png
  render scene.json --algo zbuffer --shading phong -o out.png
`;

/** Runs the command, and returns its exit code. */
export async function main(words: string[]): Promise<number> {
  const program = new Command("render")
    .description("Draw an OBJ model or a JSON scene, with no GPU or display.")
    .addHelpText("before", EXAMPLES)
    .configureOutput({ outputError: (text, write) => write(text.split("\n").map(printable).join("\n")) })
    .exitOverride()
    .argument("<input>", "a .json scene or a model file")
    .option("-o, --output <file>", "the file to write, or - for standard output", "out.png")
    .version(VERSION)
    .helpOption("-h, --help", "show this help")
    .action(draw);
  addRenderFlags(program);

  try {
    if (words.length === 0) program.help({ error: true });
    await program.parseAsync(words, { from: "user" });
    return EXIT.done;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    await complain("error", error instanceof Error ? error.message : String(error));
    return error instanceof InputError ? EXIT.badInput : EXIT.failure;
  }
}
