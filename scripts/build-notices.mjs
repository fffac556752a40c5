// Gathers the licences of the packages whose code is copied into dist/.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fontNotice } from "./build-font.mjs";

export function writeNotices(inputs) {
  const packages = inputs.flatMap((path) => path.match(/.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []);
  const notices = [...new Set(packages)].sort().map(noticeOf);
  writeFileSync("dist/THIRD-PARTY-NOTICES.txt", [...notices, fontNotice()].join(`\n${"-".repeat(80)}\n`));
}

/** A codec's own licence may lie deeper in its package. A package with no such file has its licence named. */
function noticeOf(folder) {
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const { name, license, author } = JSON.parse(read("package.json"));
  const files = readdirSync(folder, { recursive: true }).filter((path) => /^(codec[\\/])?licen[cs]e/i.test(path));
  const named = `By ${author?.name ?? author}, under the licence at https://spdx.org/licenses/${license}.html\n`;
  return `${name}\n\n${files.length > 0 ? files.sort().map(read).join("\n") : named}`;
}
