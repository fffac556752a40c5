// The package as it is installed: with its dependencies and no others.

import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { folderWith, ROOT } from "../helpers.js";
import { spawnSync } from "../processes.js";

const read = (...path) => readFileSync(join(ROOT, ...path), "utf8");
const DEPENDENCIES = Object.keys(JSON.parse(read("package.json")).dependencies);

function packagesIn(bundle) {
  const { sources } = JSON.parse(read("dist", `${bundle}.map`));
  return [...new Set(sources.flatMap((path) => path.match(/(?<=node_modules\/)(@[^/]+\/)?[^/]+/)?.[0] ?? []))].sort();
}

it.each([
  ["cli.cjs", ["valibot"]],
  ["library.cjs", []],
])("%s has only the packages built in that the manual names", (bundle, copied) => {
  const builtIn = packagesIn(bundle);
  expect(builtIn).toContain("earcut");
  expect(builtIn.filter((name) => DEPENDENCIES.includes(name))).toEqual(copied);
  expect(builtIn.filter((name) => !read("docs/installing.md").includes(`\`${name}\``))).toEqual([]);
});

it("gives the version and the licence of each package that is copied", () => {
  const notices = read("dist/THIRD-PARTY-NOTICES.txt").split(`\n${"-".repeat(80)}\n`);
  const copied = packagesIn("standalone.cjs");
  expect(copied).toContain("draco3dgltf");
  for (const name of copied) {
    const { version } = JSON.parse(read("node_modules", name, "package.json"));
    expect(notices.find((text) => text.startsWith(`${name} ${version}\n`))).toMatch(/warrant/i);
  }
});

it("maps the command to its source", () => {
  const lines = read("dist/cli.cjs").split("\n");
  const line = lines.findIndex((text) => text.includes('"show the version"'));
  const map = new SourceMap(JSON.parse(read("dist/cli.cjs.map")));
  const { originalSource, originalLine } = map.findEntry(line, lines[line].indexOf('"show the version"'));
  expect(read("dist", originalSource).split("\n")[originalLine]).toContain("show the version");
});

/** An installed copy, in which one package is overridden by one that says that it has been loaded. */
function overriding(overridden) {
  const home = folderWith({ "a.json": "// A comment.\n{}" });
  for (const part of ["bin", "dist", "package.json"]) cpSync(join(ROOT, part), join(home, part), { recursive: true });
  for (const name of DEPENDENCIES) {
    const folder = join(home, "node_modules", name);
    mkdirSync(name === overridden ? folder : dirname(folder), { recursive: true });
    if (name === overridden) writeFileSync(join(folder, "index.js"), `console.log("${name}"); process.exit();`);
    else symlinkSync(join(ROOT, "node_modules", name), folder, "junction");
  }
  return (...words) => spawnSync(process.execPath, words, { cwd: home, encoding: "utf8" }).stdout;
}

it.each(["commander", "jsonc-parser"])("an override of %s reaches the command", (name) => {
  expect(overriding(name)("bin/render.js", "a.json", "-o", "a.png")).toBe(`${name}\n`);
});

it.runIf(process.features.require_module)("an override reaches the library, once the package is needed", () => {
  const program = 'const { loadScene } = require("frontmost"); console.log("loaded"); loadScene("a.json");';
  expect(overriding("jsonc-parser")("-e", program)).toBe("loaded\njsonc-parser\n");
});

it.runIf(process.features.require_module)(
  "the command needs no `require` of an ES module, which older Nodes lack",
  () => {
    const words = ["--no-experimental-require-module", join(ROOT, "bin/render.js"), "absent.obj", "-o", "a.png"];
    const env = { ...process.env, NO_COLOR: "", FORCE_COLOR: "1" };
    const { status, stderr } = spawnSync(process.execPath, words, { cwd: folderWith(), env, encoding: "utf8" });
    expect([status, stderr]).toEqual([2, expect.stringContaining("\u001b[31m")]);
  },
);
