import { ints } from "../util/arrays.js";

/** As a share of the vertices' extent: about the last digit that files usually keep. */
const TOLERANCE = 5e-7;
const TOLERANCES_PER_CELL = 64;

/** Writes, for each vertex from..to, the first one that is at the same place to within rounding. */
export function weld(positions: Float64Array, from: number, to: number, firsts: Int32Array): void {
  let extent = 0;
  for (let at = 3 * from; at < 3 * to; at++)
    extent = Math.max(extent, Math.abs(positions[at] - positions[3 * from + (at % 3)]));
  const tolerance = extent * TOLERANCE;
  const perCell = tolerance > 1e-200 ? 1 / (tolerance * TOLERANCES_PER_CELL) : 0;
  const table = ints(2 << (32 - Math.clz32(to - from)));
  const cell = (at: number, shift: number): number =>
    Math.round((positions[at] - positions[3 * from + (at % 3)] + shift) * perCell);
  const slot = (x: number, y: number, z: number): number =>
    (Math.imul(Math.imul(Math.imul(x, 0x9e3779b1) + y, 0x85ebca6b) + z, 0xc2b2ae35) >>> Math.clz32(table.length - 1)) |
    0;
  const isNear = (a: number, b: number): boolean =>
    Math.abs(positions[a] - positions[b]) <= tolerance &&
    Math.abs(positions[a + 1] - positions[b + 1]) <= tolerance &&
    Math.abs(positions[a + 2] - positions[b + 2]) <= tolerance;

  for (let vertex = from, at = 3 * from; vertex < to; vertex++, at += 3) {
    let first = vertex;
    // Nearly always this is one cell.
    for (let x = cell(at, -tolerance); x <= cell(at, tolerance); x++) {
      for (let y = cell(at + 1, -tolerance); y <= cell(at + 1, tolerance); y++) {
        for (let z = cell(at + 2, -tolerance); z <= cell(at + 2, tolerance); z++) {
          for (let place = slot(x, y, z); table[place] && first === vertex; place = (place + 1) & (table.length - 1)) {
            if (isNear(at, 3 * (table[place] - 1))) first = table[place] - 1;
          }
        }
      }
    }
    firsts[vertex] = first;
    if (first < vertex) continue;
    let place = slot(cell(at, 0), cell(at + 1, 0), cell(at + 2, 0));
    while (table[place]) place = (place + 1) & (table.length - 1);
    table[place] = vertex + 1;
  }
}
