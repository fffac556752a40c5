// Checks the packed package as its users get it: with publint, with arethetypeswrong, and by compiling test/types/
// in a project that has only the package and its dependencies.

import { execFileSync, execSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const NODE = { lib: ["es2023"], types: ["node"] };
const BOTH_KINDS = ["library.mts", "library.cts"];
const PROJECTS = [
  [{ module: "nodenext", ...NODE }, BOTH_KINDS],
  [{ module: "node16", ...NODE, exactOptionalPropertyTypes: true }, BOTH_KINDS],
  [{ module: "preserve", moduleResolution: "bundler", lib: ["es2023", "dom"], types: [] }, BOTH_KINDS],
  // vitest's own declarations need packages that it does not install.
  [{ module: "nodenext", ...NODE, skipLibCheck: true }, ["matcher.mts"]],
];

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const folder = mkdtempSync(join(tmpdir(), "frontmost-package-"));
const run = (command) => execSync(command, { stdio: "inherit" });
try {
  const packed = execSync(`npm pack --ignore-scripts --silent --pack-destination "${folder}"`, { encoding: "utf8" });
  const tarball = join(folder, packed.trim().split("\n").at(-1));
  run(`publint run "${tarball}" --strict`);
  // frontmost/vitest is an ES module alone, as vitest is, and is compiled below.
  run(`attw "${tarball}" --no-definitely-typed --format ascii --entrypoints . testing`);
  install(tarball);
  for (const [options, files] of PROJECTS) compile(options, files);
} finally {
  rmSync(folder, { recursive: true, force: true });
}

function install(tarball) {
  const home = join(folder, "node_modules/frontmost");
  mkdirSync(home, { recursive: true });
  execFileSync("tar", ["-xzf", tarball, "-C", home, "--strip-components=1"]);
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  for (const name of [...Object.keys(dependencies), "@types/node", "vitest"]) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve("node_modules", name), link, "junction");
  }
  for (const name of BOTH_KINDS) cpSync("test/types/library.ts", join(folder, name));
  cpSync("test/types/matcher.ts", join(folder, "matcher.mts"));
}

function compile(options, files) {
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: false, target: "es2023", ...options };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
  console.log(`Compiling ${files.join(" and ")} as ${options.module}`);
  run(`tsc -p "${folder}"`);
}
