import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "./helpers.js";

const partOf = (path) => path.split(sep)[0].replace(/\.[jt]s$/, "");
const firstCells = readFileSync(join(ROOT, "docs/architecture.md"), "utf8").match(/^\| `[^|]*/gm);
const ORDER = firstCells.flatMap((cell) => cell.match(/(?<=`)\w+/g));
const FILES = readdirSync(join(ROOT, "src"), { recursive: true }).filter((name) => name.endsWith(".ts"));

it("has every part of the source in the architecture's table", () => {
  expect([...new Set(FILES.map(partOf))].sort()).toEqual(ORDER.toSorted());
});

it("imports only parts that come later in that table", () => {
  const imports = FILES.flatMap((file) =>
    [...readFileSync(join(ROOT, "src", file), "utf8").matchAll(/(?:from |import\()"(\.[^"]+)"/g)].map((match) => [
      file,
      join(dirname(file), match[1]),
    ]),
  );
  expect(imports.length).toBeGreaterThan(FILES.length);
  expect(imports.filter(([from, to]) => ORDER.indexOf(partOf(to)) < ORDER.indexOf(partOf(from)))).toEqual([]);
});
