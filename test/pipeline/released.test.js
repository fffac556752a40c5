import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import * as library from "../../src/index.js";
import { folderWith, ROOT, withWorkers } from "../helpers.js";
import { CASES, caseDrawer, hashOfInputs } from "../released/cases.mjs";
import { CORRECTIONS } from "../released/corrections.mjs";

const FOLDER = join(ROOT, "test/released");
const RECORDS = readdirSync(FOLDER).filter((name) => name.endsWith(".json"));
const corrected = Object.assign({}, ...CORRECTIONS.map(({ hashes }) => hashes));

const draw = caseDrawer(library, folderWith());
const drawn = new Map();
async function hashToday(name) {
  const isThreaded = CASES.get(name)[1].threads > 1;
  if (!drawn.has(name)) drawn.set(name, (await (isThreaded ? withWorkers(() => draw(name)) : draw(name))).hash);
  return drawn.get(name);
}

it("has a record of each release", () => {
  expect(RECORDS.toSorted()).toEqual(["6a25fee.json", "87e4d71.json"]);
});

describe.each(RECORDS)("the release recorded in %s", (record) => {
  const { inputs, hashes } = JSON.parse(readFileSync(join(FOLDER, record), "utf8"));

  it("was recorded from today's cases and inputs", () => {
    expect([Object.keys(hashes), inputs]).toEqual([[...CASES.keys()], hashOfInputs()]);
  });

  it("drew what is drawn today, apart from the listed corrections", async () => {
    const moved = {};
    for (const [name, hash] of Object.entries({ ...hashes, ...corrected })) {
      if ((await hashToday(name)) !== hash) moved[name] = await hashToday(name);
    }
    expect(moved).toEqual({});
  });
});

it("gives a reason for each correction, and lists only pictures that it changed", () => {
  const { hashes: first } = JSON.parse(readFileSync(join(FOLDER, "6a25fee.json"), "utf8"));
  const idle = Object.keys(corrected).filter((name) => !(name in first) || first[name] === corrected[name]);
  expect([idle, CORRECTIONS.filter(({ reason }) => !reason)]).toEqual([[], []]);
});
