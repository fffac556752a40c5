// Makes a checkout ready to run: installs the locked packages if they are absent or stale, and builds if needed.
import { execSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command) => execSync(command, { stdio: "inherit" });

if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
  run("npm ci --include=dev --ignore-scripts");
}
const sources = ["src", "scripts"].flatMap((top) =>
  readdirSync(top, { recursive: true }).map((name) => `${top}/${name}`),
);
const newest = Math.max(...[...sources, "package.json", "package-lock.json"].map(changed));
if (changed("dist/cli.cjs") < newest) run("node scripts/build.mjs");
