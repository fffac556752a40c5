// `render test <inputs...>`: scenes against golden files.

import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { type Command, Option } from "commander";
import { identityOf } from "../host/protection.js";
import { writeWhole } from "../host/write-file.js";
import { FORMATS } from "../options/values.js";
import { isUnder } from "../read/paths.js";
import { listFolder } from "../tools/batch/folders.js";
import type { BatchJob, Product } from "../tools/batch/job.js";
import { runLocally } from "../tools/batch/local.js";
import { earlierEvidence, evidenceHash, removeFrom } from "../tools/golden/evidence.js";
import { hasFailed, judge, nameFor, ROLES } from "../tools/golden/judge.js";
import { type Hashes, junitXml } from "../tools/golden/junit.js";
import { htmlReport, type TestCase } from "../tools/golden/report.js";
import type { Tolerance } from "../tools/golden/tolerance.js";
import { EXIT, exitCodeOf, messageOf } from "../util/errors.js";
import { Commentary } from "./commentary.js";
import { addToleranceFlags, notesOnTolerance } from "./diff.js";
import { addJobFlags, highestExitCode, type Output, planFrom, protectInputs, type Run, summary } from "./many.js";
import { annotate, asJson, type Messages, printable, send, tell } from "./terminal.js";

interface TestFlags extends Tolerance {
  readonly golden: string;
  readonly update?: boolean;
  readonly report?: string;
  readonly stale: "list" | "fail" | "prune";
  readonly json?: boolean;
}

type Outcome = TestCase & Messages & { readonly exitCode: number; readonly hashes?: Hashes };

const DEFAULT_REPORT = "render-report";
const REPORT_FILES = ["index.html", "junit.xml"];
/** Past this, further failures' pictures are in the report's folder but not inside its page. */
const MOST_EMBEDDED_BYTES = 100 << 20;

export function defineTest(command: Command): () => Promise<number> {
  command
    .description("Draw scenes and hold them against golden files. Exits with 1 if any differs or is missing.")
    .addHelpText("before", "Example:\n  render test scenes --golden goldens\n")
    .requiredOption("--golden <dir>", "the folder of golden files")
    .option("--update", "write the golden files that are missing or differ")
    .addOption(
      new Option("--stale <how>", "what to do with golden files that no job draws")
        .choices(["list", "fail", "prune"])
        .default("list"),
    )
    .option(
      "--report <dir>",
      `where to write pictures, index.html and junit.xml (default: ${DEFAULT_REPORT}, on failure)`,
    );
  addJobFlags(addToleranceFlags(command));

  return async () => {
    const flags = command.opts<TestFlags>();
    const report = flags.report ?? DEFAULT_REPORT;
    const run = await planFrom(command, flags.golden);
    if (run.jobs.every(({ options }) => options.format !== "png")) run.notes.push(...notesOnTolerance(flags));
    await tell(run);
    const orphans = await clearTheWay(run, flags, report);
    const cases = await runTests(run, flags, report);

    // A scene that cannot be read does not say which frames it has.
    const isPruned = flags.stale === "prune" && cases.every(({ status }) => status !== "error");
    for (const name of isPruned ? orphans : []) removeFrom(flags.golden, join(flags.golden, name));
    if (flags.stale === "prune" && !isPruned && orphans.length > 0) {
      run.notes.push("nothing is pruned while a job has an error");
      await tell({ notes: run.notes.slice(-1) });
    }
    const all = [...cases, ...(flags.stale === "fail" ? orphans.map((name) => staleCase(name, flags.golden)) : [])];
    const failed = all.filter(hasFailed);
    // An earlier report is replaced too, so that it cannot be taken for this run's.
    if (failed.length > 0 || flags.report || existsSync(join(report, "junit.xml"))) {
      writeWhole(join(report, "index.html"), htmlReport(all, flags.stale === "fail" || isPruned ? [] : orphans));
      writeWhole(join(report, "junit.xml"), junitXml(all));
    }
    for (const { input, name, summary: text } of failed) await annotate(relative(".", input), name, text);

    const exitCode = highestExitCode(all);
    const tests = all.map(({ actual: _a, golden: _g, diff: _d, hashes: _h, ...outcome }) => outcome);
    const lines = [
      ...(flags.stale === "fail" ? [] : orphans).map(
        (name) => `  ${isPruned ? "removed, since " : ""}no scene draws ${join(flags.golden, name)}`,
      ),
      ...(failed.length > 0 ? [`See ${join(report, "index.html")}${adviceOn(failed)}.`] : []),
    ];
    const text = summary(all, hasFailed) + lines.map((line) => `${printable(line)}\n`).join("");
    const results = { exitCode, tests, orphans, pruned: isPruned ? orphans : [], notes: run.notes };
    await send(process.stdout, flags.json ? asJson(results) : text);
    return exitCode;
  };
}

/** Refuses to write over an input, removes the last failures' pictures, and returns the goldens that no job draws. */
async function clearTheWay(run: Run, { golden, update }: TestFlags, report: string): Promise<string[]> {
  const { own, jobs } = run;
  const [names, goldens] = [own.map(({ name }) => name), jobs.map(({ name }) => join(golden, name))];
  const others = new Set(jobs.map(({ name }) => name));
  for (const name of names) others.delete(name);
  const evidence = earlierEvidence(report, names, others);
  const unused = unusedGoldens(golden, goldens, report, evidence);
  const reports = [
    ...REPORT_FILES.map((name): Output => [join(report, name), "the report"]),
    ...own.flatMap(({ name, input }) =>
      ROLES.map((role): Output => [join(report, nameFor(name, role)), `the report on ${input}`]),
    ),
  ];
  const updates = update
    ? own.map(({ name, input }): Output => [join(golden, name), `the golden file of ${input}`])
    : [];
  const inputs = await protectInputs(
    run,
    updates,
    evidence.length + unused.length > 0 || reports.some(([path]) => identityOf(path)),
  );
  const orphans = unused.filter((name) => !inputs.has(join(golden, name)));
  for (const path of goldens) inputs.add(path);
  for (const [path, role] of reports) inputs.protectFrom(path, role);
  for (const path of evidence) if (!inputs.has(path)) removeFrom(report, path);
  return orphans;
}

function unusedGoldens(
  folder: string,
  goldens: readonly string[],
  report: string,
  evidence: readonly string[],
): string[] {
  // By identity, since a name may be in another letter case on disk, or a link to another golden.
  const known = new Set([...goldens, ...evidence].map(identityOf));
  const isReportInside = isUnder(folder, report) && !isUnder(report, folder);
  return listFolder(folder, "keep to the folder").names.filter(
    (name) =>
      FORMATS.some((format) => name.endsWith(`.${format}`)) &&
      !known.has(identityOf(join(folder, name))) &&
      !(isReportInside && isUnder(report, join(folder, name))),
  );
}

async function runTests({ own, threads }: Run, flags: TestFlags, report: string): Promise<Outcome[]> {
  const commentary = new Commentary(own.length);
  const cases: Outcome[] = [];
  let embedded = 0;
  const take = async (job: BatchJob, product: Product): Promise<void> => {
    const { actual, golden, diff, ...outcome } = await outcomeOf(job, product, flags);
    const hashes: Record<string, string> = {};
    for (const [role, bytes] of [
      ["actual", actual],
      ["diff", diff],
    ] as const) {
      if (!bytes) continue;
      writeWhole(join(report, nameFor(job.name, role)), bytes);
      hashes[role] = evidenceHash(bytes);
    }
    embedded += 3 * (actual?.length ?? 0);
    cases.push({ ...outcome, hashes, ...(embedded < MOST_EMBEDDED_BYTES && { actual, golden, diff }) });
    await commentary.tell(job.name, outcome.status, product, hasFailed(outcome) ? outcome.summary : undefined);
  };
  await runLocally(own, take, threads);
  await commentary.finish();
  return cases.sort((a, b) => (a.name < b.name ? -1 : 1));
}

async function outcomeOf({ name, input, folder }: BatchJob, product: Product, flags: TestFlags): Promise<Outcome> {
  const { bytes, milliseconds, warnings, notes, error = "", exitCode } = product;
  const facts = { name, input, milliseconds, warnings, notes };
  if (!bytes) return { ...facts, status: "error", summary: error, exitCode };
  try {
    const judgement = await judge(bytes, join(folder, name), flags, flags.update === true);
    return { ...facts, ...judgement, exitCode: judgement.actual ? EXIT.imagesDiffer : EXIT.done };
  } catch (thrown) {
    return { ...facts, status: "error", summary: messageOf(thrown), exitCode: exitCodeOf(thrown) };
  }
}

function staleCase(name: string, folder: string): Outcome {
  const facts = { name, input: join(folder, name), milliseconds: 0, warnings: [], notes: [] };
  return { ...facts, status: "stale", summary: "no scene draws this golden file", exitCode: EXIT.imagesDiffer };
}

function adviceOn(failed: readonly Outcome[]): string {
  if (failed.some(({ status }) => status === "missing" || status === "differs"))
    return ", and run with --update if the new pictures are right";
  return failed.some(({ status }) => status === "stale") ? ", and run with --stale prune to remove them" : "";
}
