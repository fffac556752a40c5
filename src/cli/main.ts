import { Command, CommanderError } from "commander";
import { EXIT, exitCodeOf, InputError, messageOf, quoted } from "../errors.js";
import { didYouMean } from "../options/suggest.js";
import { defineDraw } from "./draw.js";
import { complain, printable } from "./terminal.js";

/** The package's version, which the build fills in. */
declare const VERSION: string;

/** Gives a command its arguments, flags and help, and returns what carries it out once they are parsed. */
export type Define = (command: Command) => () => Promise<number>;

/** Each is loaded only when it is asked for. */
const COMMANDS: Record<string, () => Promise<Define>> = {
  compare: async () => (await import("./compare.js")).defineCompare,
  info: async () => (await import("./info.js")).defineInfo,
  batch: async () => (await import("./batch.js")).defineBatch,
  worker: async () => (await import("./batch.js")).defineWorker,
  test: async () => (await import("./golden.js")).defineTest,
  diff: async () => (await import("./golden.js")).defineDiff,
};

/** Runs the command, and returns its exit code. */
export async function main(words: string[]): Promise<number> {
  const isNamed = Object.hasOwn(COMMANDS, words[0]);
  const rest = isNamed ? words.slice(1) : words;
  const command = new Command(isNamed ? `render ${words[0]}` : "render")
    .configureOutput({ outputError: (text, write) => write(text.split("\n").map(printable).join("\n")) })
    .exitOverride()
    .helpOption("-h, --help", "show this help");
  try {
    const carryOut = (isNamed ? await COMMANDS[words[0]]() : defineDraw)(command);
    if (!isNamed) command.version(VERSION, "-V, --version", "show the version");
    if (rest.length === 0) command.help({ error: true });
    if (!isNamed && words[0] === "help") return main([...words.slice(1, 2), "--help"]);
    command.allowExcessArguments(!isNamed).parse(rest, { from: "user" });
    if (!isNamed && command.args.length > 1) throw new InputError(explainExcess(command.args));
    return await carryOut();
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    await complain("error", messageOf(error));
    return exitCodeOf(error);
  }
}

function explainExcess([first, second]: string[]): string {
  const command = /[./\\]/.test(first) ? "" : didYouMean(first, Object.keys(COMMANDS), "");
  return command
    ? `there is no command ${quoted(first)}${command}`
    : `${quoted(second)} is a second input; name the output with -o, or draw many inputs with "render batch"`;
}

/** Runs a thread of a batch, which shares this bundle. */
export async function serveJobs(): Promise<void> {
  (await import("../batch/perform.js")).serveJobs();
}
