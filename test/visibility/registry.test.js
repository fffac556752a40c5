import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { ALGORITHMS } from "../../src/visibility/registry.js";

const SOURCE = fileURLToPath(new URL("../../src", import.meta.url));
const NAME = `(?:${Object.keys(ALGORITHMS).join("|")})`;
const QUOTE = "[\"'`]";

/** A name may be chosen, as in `algo: "zbuffer"`. Any other use of it, or of the setting's text, is a test of it. */
const TESTS = [
  new RegExp(`(?<!\\balgo: )${QUOTE}${NAME}${QUOTE}`),
  new RegExp(`\\bALGORITHMS\\.${NAME}\\b`),
  /\balgo\??\.(startsWith|endsWith|includes|match)\(|\.test\([\w.]*\balgo\)/,
];

const isComment = (line) => /^\s*(\/\/|\/?\*)/.test(line);
const testsName = (line) => !isComment(line) && TESTS.some((pattern) => pattern.test(line));

it("no file outside visibility/ tests an algorithm's name", () => {
  const tests = ['algo === "bsp"', 'case "painter":', '["raytrace"].includes(algo)', 'algo.endsWith("trace")'];
  expect([...tests, 'algo: "zbuffer",'].filter(testsName)).toEqual(tests);

  const files = readdirSync(SOURCE, { recursive: true }).filter(
    (file) => /(?<!\.d)\.ts$/.test(file) && !file.startsWith(`visibility${sep}`),
  );
  expect(files.length).toBeGreaterThan(100);
  const linesOf = (file) => readFileSync(join(SOURCE, file), "utf8").split("\n");
  expect(files.flatMap((file) => linesOf(file).flatMap((line) => (testsName(line) ? `${file}: ${line}` : [])))).toEqual(
    [],
  );
});
