// Chooses a mesh's crease angle. The kernel tells creases from the steps of curves, and the angle is the one that
// leaves least of either on its wrong side.

import { type Arena, withScratch } from "../../kernel/arena.js";
import { inRanges } from "../../kernel/ranges.js";
import { BEND_STEPS, Bends, loops } from "../../kernel/records.js";
import { atan2Degrees } from "../../math/trig.js";
import { triangleCount, vertexCount } from "../../scene/mesh.js";
import type { Placed, Triangles } from "../face-runs.js";
import { WELD, weld } from "../weld.js";

interface Positioned extends Triangles {
  readonly positions: Float64Array;
}

/** The step of about 42°, from which the angle moves only with cause. */
const USUAL = 23;
/** A rounded crease looks worse than a facet. */
const CREASE_WEIGHT = 3;
/** A triangle with this share of a mesh's area is a flat face. */
const LARGE = 1 / 200;
/** Creases that are no more than this share of all bends are flaws. */
const STRAY = 0.001;
/** A mesh with no creases keeps only the edges at which it folds right back. */
const SMOOTH = 150;

const chosen = new WeakMap<Placed, number>();

/** In degrees. `firsts` saves welding the object's vertices again. */
export function creaseAngleOf(stage: Positioned, object: Placed, firsts?: Int32Array): number {
  if (object.crease !== "auto") return object.crease;
  const angle =
    chosen.get(object) ?? withScratch(stage.kernel, (scratch) => angleFor(tallyBends(stage, object, scratch, firsts)));
  chosen.set(object, angle);
  return angle;
}

function tallyBends(stage: Positioned, object: Placed, scratch: Arena, welded?: Int32Array): Float64Array {
  const { kernel, geometry, positions } = stage;
  const { mesh, firstVertex, firstTriangle } = object;
  const [vertices, triangles] = [vertexCount(mesh), triangleCount(mesh)];
  const firsts = welded ?? scratch.allocate(Int32Array, firstVertex + vertices);
  if (!welded) weld(kernel, { points: positions, firsts }, firstVertex, firstVertex + vertices, WELD.equal);
  const tally = scratch.zeros(Float64Array, 2 * BEND_STEPS);
  const bends = scratch.record(Bends, {
    geometry,
    firstTriangle,
    firstVertex,
    firsts,
    tally,
    normals: scratch.allocate(Float32Array, 4 * triangles),
    heads: scratch.zeros(Int32Array, vertices),
    links: scratch.zeros(Int32Array, 4 * triangles),
    around: scratch.zeros(Uint8Array, 8 * vertices),
    flats: scratch.zeros(Uint8Array, triangles),
  });
  let area = 0;
  inRanges(0, triangles, (from, to) => (area += kernel.call(loops.measureTriangles, bends, from, to)));
  inRanges(0, triangles, (from, to) => kernel.call(loops.findBends, bends, from, to));
  inRanges(0, triangles, (from, to) => kernel.call(loops.tallyBends, bends, from, to, LARGE * area));
  return tally;
}

function angleFor(tally: Float64Array): number {
  const [creases, curves] = [0, 1].map((kind) =>
    tally.reduce((sum, area, at) => (at % 2 === kind ? sum + area : sum), 0),
  );
  // Among many curves, what looks like a crease is more likely to be noise.
  const share = creases && creases / (creases + curves);
  const weight = CREASE_WEIGHT * share * share;
  // The cost of smoothing every bend below each step, less that of smoothing none.
  const costs = [0];
  for (let step = 0; step < BEND_STEPS; step++)
    costs.push(costs[step] + weight * tally[2 * step] - tally[2 * step + 1]);
  let best = USUAL;
  for (const [step, cost] of costs.entries())
    if (cost < costs[best] || (cost === costs[best] && Math.abs(step - USUAL) < Math.abs(best - USUAL))) best = step;
  // Faces across a vertex differ by more than those across an edge, so a mesh that needs a wide angle gets all it can take.
  const bearable = costs[best] + weight * STRAY * (creases + curves);
  if (best > USUAL) while (best < BEND_STEPS && costs[best + 1] <= bearable) best++;
  return Math.min(degreesOf(best), SMOOTH);
}

function degreesOf(step: number): number {
  const sine = step / BEND_STEPS;
  return 2 * atan2Degrees(sine, Math.sqrt(1 - sine * sine));
}
