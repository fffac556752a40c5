// Runs as a package manager installs from a clone or packs one. It builds, and first installs the build's own tools if
// the manager has not.

import { execSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = realpathSync(fileURLToPath(new URL("..", import.meta.url)));
const run = (command) => execSync(command, { cwd: root, stdio: "inherit" });
const { npm_config_global: isGlobal, npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isFromGit } = process.env;

if (!existsSync(join(root, "node_modules/assemblyscript"))) {
  run("npm ci --include=dev --ignore-scripts --global=false --location=project --dry-run=false");
}
if (isGlobal === "true" && isFromGit && prefix) {
  restore(join(prefix, process.platform === "win32" ? "" : "lib", "node_modules/frontmost"));
}
run("node scripts/build.mjs");

/**
 * `npm install -g URL` runs a second npm in its temporary clone, which inherits -g. So that one links the clone in place
 * of the folder that the first is filling. The dependencies that were there are lost, and the package would vanish with
 * the clone.
 */
function restore(folder) {
  if (!existsSync(folder) || folder === root || realpathSync(folder) !== root) return;
  unlinkSync(folder);
  mkdirSync(folder);
  const { packages } = JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8"));
  for (const [path, { dev, devOptional, optional }] of Object.entries(packages))
    if (path && !dev && !devOptional && !optional) cpSync(join(root, path), join(folder, path), { recursive: true });
}
