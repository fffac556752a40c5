import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { folderWith, ROOT } from "./helpers.js";

/** The path of a user's program, in a project that has the package installed. */
export function appWith(source) {
  const folder = folderWith({ "app.mjs": source });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/frontmost"), "junction");
  return join(folder, "app.mjs");
}
