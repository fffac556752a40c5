import { Command, CommanderError } from "commander";
import { EXIT, exitCodeOf, messageOf } from "../errors.js";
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
    command.parse(rest, { from: "user" });
    return await carryOut();
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    await complain("error", messageOf(error));
    return exitCodeOf(error);
  }
}

/** Runs a thread of a batch, which shares this bundle. */
export async function serveJobs(): Promise<void> {
  (await import("../batch/perform.js")).serveJobs();
}
