// Slivers, stacks and huge faces at two sizes ten times apart. Where work is near-linear, both rows of a family are alike.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { building, fanCylinder, joined, OUTLINES, polygon, slabs } from "../fixtures/hard.mjs";
import { objText } from "../fixtures/meshes.mjs";
import { inTurn, median, RENDER, scratch, table } from "./measure.mjs";

const MOST_SECONDS = 20;

// Node parses these certificates at every start.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

/** The Z-buffer's short command divides every figure, and with fewer rounds its noise moves them by half. */
const ROUNDS = 9;

const FAMILIES = [
  ["Fan cylinder", "sides", 500, fanCylinder],
  ["Stack", "slabs", 100, slabs],
  ["Building", "floors", 3, (floors) => joined(Object.values(building(floors, 64)))],
  ["Concave polygon", "corners", 5000, (corners) => polygon(OUTLINES.comb(corners))],
];

const OUTPUTS = {
  Painter: ["out.png", "--algo", "painter"],
  BSP: ["out.png", "--algo", "bsp"],
  PDF: ["out.pdf"],
  "Hidden lines": ["out.svg", "--style", "hidden-line"],
};

export function hard() {
  const title = "A whole command: the Z-buffer's in milliseconds, and the others as multiples of it";
  const row = table(title, "Mesh", "Z-buffer", ...Object.keys(OUTPUTS));
  for (const [family, unit, small, make] of FAMILIES) {
    for (const size of [small, 10 * small]) {
      writeFileSync(scratch("hard.obj"), objText(make(size), 7));
      const [base, ...times] = inTurn([["out.png"], ...Object.values(OUTPUTS)].map(timer), ROUNDS).map(median);
      const shown = (time, text) => (Number.isFinite(time) ? text : `cut off at ${MOST_SECONDS} s`);
      const multiple = (time) => (Number.isFinite(base) ? (time / base).toFixed(1) : `${time.toFixed(0)} ms`);
      const multiples = times.map((time) => shown(time, multiple(time)));
      row(`${family}, ${size} ${unit}`, shown(base, base.toFixed(0)), ...multiples);
    }
  }
}

/** A measurement in milliseconds. Once a run has been cut off it is infinite, and is not tried again. */
function timer([output, ...flags]) {
  const [program, ...words] = [...RENDER, scratch("hard.obj"), "-o", scratch(output), ...flags];
  let isCutOff = false;
  return () => {
    if (isCutOff) return Number.POSITIVE_INFINITY;
    const start = performance.now();
    const done = spawnSync(program, words, { env, timeout: 1000 * MOST_SECONDS, killSignal: "SIGKILL" });
    isCutOff = done.error?.code === "ETIMEDOUT";
    if (!isCutOff && done.status !== 0) throw new Error(`render failed: ${done.error?.message ?? done.stderr}`);
    return isCutOff ? Number.POSITIVE_INFINITY : performance.now() - start;
  };
}
