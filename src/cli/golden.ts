// `render test <inputs...>` and `render diff <a> <b>`.

import { existsSync, readdirSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import type { Command } from "commander";
import type { BatchJob, Product } from "../batch/job.js";
import { runLocally } from "../batch/local.js";
import { EXIT, exitCodeOf, messageOf } from "../errors.js";
import { compareFiles, type Tolerance } from "../golden/compare.js";
import { hasFailed, judge, nameFor } from "../golden/judge.js";
import { junitXml } from "../golden/junit.js";
import { htmlReport, type TestCase } from "../golden/report.js";
import { FORMATS } from "../options/values.js";
import { readBytes, withFile } from "../read/source.js";
import { writeWhole } from "../write/file.js";
import { encodePng } from "../write/png.js";
import { numberFrom } from "./flags.js";
import { checkPngName, writeOutput } from "./io.js";
import { addJobFlags, Commentary, highestExitCode, planFrom, summary } from "./many.js";
import { annotate, asJson, printable, send } from "./terminal.js";

const DEFAULT_REPORT = "render-report";
/** Past this, further failures' pictures are in the report's folder but not inside its page. */
const MOST_EMBEDDED_BYTES = 100 << 20;

export function defineTest(command: Command): () => Promise<number> {
  command
    .description("Draw scenes and hold them against golden files. Exits with 1 if any differs or is missing.")
    .addHelpText("before", "Example:\n  render test scenes --golden goldens\n")
    .requiredOption("--golden <dir>", "the folder of golden files")
    .option("--update", "write the golden files that are missing or differ")
    .option(
      "--report <dir>",
      `where to write pictures, index.html and junit.xml (default: ${DEFAULT_REPORT}, on failure)`,
    );
  addJobFlags(addToleranceFlags(command));

  return async () => {
    const flags = command.opts();
    const report: string = flags.report ?? DEFAULT_REPORT;
    const { all, jobs, threads } = await planFrom(command, flags.golden);
    const commentary = new Commentary(jobs.length);
    const cases: Outcome[] = [];
    let embedded = 0;
    const take = async (job: BatchJob, product: Product): Promise<void> => {
      const { actual, golden, diff, ...outcome } = await outcomeOf(job, product, flags, flags.update === true);
      if (actual) writeWhole(join(report, nameFor(job.name, "actual")), actual);
      if (diff) writeWhole(join(report, nameFor(job.name, "diff")), diff);
      embedded += 3 * (actual?.length ?? 0);
      cases.push(embedded < MOST_EMBEDDED_BYTES ? { ...outcome, actual, golden, diff } : outcome);
      await commentary.tell(
        job.name,
        outcome.status,
        product.warnings,
        hasFailed(outcome) ? outcome.summary : undefined,
      );
    };
    await runLocally(jobs, take, threads);
    cases.sort((a, b) => (a.name < b.name ? -1 : 1));

    const orphans = findOrphans(flags.golden, all, report);
    const failed = cases.filter(hasFailed);
    // An earlier report is replaced too, so that it cannot be taken for this run's.
    if (failed.length > 0 || flags.report || existsSync(join(report, "junit.xml"))) {
      writeWhole(join(report, "index.html"), htmlReport(cases, orphans));
      writeWhole(join(report, "junit.xml"), junitXml(cases));
    }
    for (const { input, name, summary: text } of failed) await annotate(relative(".", input), name, text);
    const exitCode = highestExitCode(cases);
    const advice = failed.some(({ status }) => status !== "error")
      ? ", and run with --update if the new pictures are right"
      : "";
    const notes = [
      ...orphans.map((name) => `  no scene draws ${join(flags.golden, name)}`),
      ...(failed.length > 0 ? [`See ${join(report, "index.html")}${advice}.`] : []),
    ];
    const tests = cases.map(({ actual: _a, golden: _g, diff: _d, ...outcome }) => outcome);
    const text = summary(cases, hasFailed) + notes.map((note) => `${printable(note)}\n`).join("");
    await send(process.stdout, flags.json ? asJson({ exitCode, tests, orphans }) : text);
    return exitCode;
  };
}

export function defineDiff(command: Command): () => Promise<number> {
  addToleranceFlags(command)
    .description("Compare two PNG files pixel by pixel, or two vector files. Exits with 1 if they differ.")
    .argument("<a>", "the new file")
    .argument("<b>", "the file to hold it against")
    .option("-o, --output <file>", "if pixels differ, write a PNG that marks them");

  return async () => {
    const flags = command.opts();
    if (flags.output) checkPngName(flags.output);
    const [a, b] = command.args.map((name) => ({ name, bytes: withFile(name, readBytes) }));
    const { matches, summary: text, diff } = compareFiles(a, b, flags);
    if (flags.output && diff) await writeOutput(flags.output, await encodePng(diff));
    await send(flags.output === "-" ? process.stderr : process.stdout, `${text}\n`);
    return matches ? EXIT.done : EXIT.imagesDiffer;
  };
}

function addToleranceFlags(command: Command): Command {
  return command
    .option("--levels <n>", "forgive a channel that is off by up to this much", numberFrom(0, 255))
    .option("--max-pixels <n>", "forgive this many differing pixels", numberFrom(0, 1e9))
    .option(
      "--perceptual <t>",
      "forgive what is hard to see, and anti-aliased edges; from 0 to 1, such as 0.1",
      numberFrom(0, 1),
    );
}

type Outcome = TestCase & { readonly exitCode: number };

async function outcomeOf(
  { name, input, folder }: BatchJob,
  product: Product,
  tolerance: Tolerance,
  update: boolean,
): Promise<Outcome> {
  const { bytes, milliseconds, error = "", exitCode } = product;
  if (!bytes) return { name, input, milliseconds, status: "error", summary: error, exitCode };
  try {
    const judgement = await judge(bytes, join(folder, name), tolerance, update);
    return { name, input, milliseconds, ...judgement, exitCode: judgement.actual ? EXIT.imagesDiffer : EXIT.done };
  } catch (thrown) {
    return { name, input, milliseconds, status: "error", summary: messageOf(thrown), exitCode: exitCodeOf(thrown) };
  }
}

function findOrphans(folder: string, jobs: readonly BatchJob[], report: string): string[] {
  const wanted = new Set(jobs.map(({ name }) => name));
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  return names
    .filter(
      (name) =>
        FORMATS.some((format) => name.endsWith(`.${format}`)) &&
        !resolve(folder, name).startsWith(resolve(report) + sep),
    )
    .map((name) => name.replaceAll(sep, "/"))
    .filter((name) => !wanted.has(name))
    .sort();
}
