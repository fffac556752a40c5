// A crease is an edge whose faces meet at more than the crease angle. Where one fades out, as a ridge does, it is
// followed for as long as it runs on straight and keeps a third of that angle, so that it does not stop in mid air.
//
// Unless the angle was given, a gentler edge is a crease too if it is a kink, as kernel/assembly/lines/borders.ts
// explains, and part of a line of kinks that could be the border of a face.

import { creaseAngleOf } from "../geometry/crease-angle.js";
import { inRanges } from "../geometry/face-runs.js";
import { oncePerStage, type Stage } from "../geometry/stage.js";
import { type Arena, withScratch } from "../kernel/arena.js";
import { BendSearch, Flank, Profiler } from "../kernel/records.js";
import type { Struct } from "../kernel/struct.js";
import { cosDegrees } from "../math/trig.js";
import { triangleCount } from "../scene/mesh.js";
import { jointsOf } from "./joints.js";
import { bordersAmong, straightness } from "./runs.js";
import { errorOf, sizeOf } from "./topology.js";

const COS_STRAIGHT = 0.95;
/** A mesh of this many triangles is a scan or a sculpture, unless flat faces cover this share of its size squared. */
const [DENSE, LEAST_FLAT] = [10_000, 0.008];
/** A triangle with this share of it is large. */
const LARGE = 2e-5;
/** Each crease that is found may leave another edge with no curve to belong to. */
const ROUNDS = 3;

interface SharpEdges {
  /** 1 for each edge that is a crease by its angle. */
  readonly isCrease: Uint8Array;
  /** The objects that may have gentler creases. */
  readonly parts: readonly number[];
}

export const sharpEdgesOf = oncePerStage((stage): SharpEdges => {
  const { edgeCount, ends } = jointsOf(stage);
  const isCrease = stage.arena.zeros(Uint8Array, edgeCount);
  const degrees = new Int32Array(stage.vertexCount);
  // An end is 2·edge or the next. Each vertex has a linked list of the ends of its faint edges, plus 1.
  const [firstFaint, nextFaint] = [new Int32Array(stage.vertexCount), new Int32Array(2 * edgeCount)];
  let open: number[] = [];
  const mark = (edge: number): void => {
    if (isCrease[edge]) return;
    isCrease[edge] = 1;
    for (let end = 2 * edge; end < 2 * edge + 2; end++) if (degrees[ends[end]]++ === 0) open.push(end);
  };
  const parts = forEachBend(stage, (edge, isFaint) => {
    if (!isFaint) mark(edge);
    for (let end = 2 * edge; isFaint && end < 2 * edge + 2; end++) {
      nextFaint[end] = firstFaint[ends[end]];
      firstFaint[ends[end]] = end + 1;
    }
  });

  // All loose ends take each step together, and by the straightest way, so the order of the edges does not matter.
  const wires = { positions: stage.positions, ends };
  while (open.length > 0) {
    const steps: number[] = [];
    for (const end of open) {
      let [best, straightest] = [-1, COS_STRAIGHT];
      for (let link = degrees[ends[end]] === 1 ? firstFaint[ends[end]] : 0; link > 0; link = nextFaint[link - 1]) {
        const cosine = straightness(wires, end, link - 1);
        if (cosine > straightest) [best, straightest] = [(link - 1) >> 1, cosine];
      }
      if (best >= 0) steps.push(best);
    }
    open = [];
    steps.forEach(mark);
  }
  return { isCrease, parts };
});

/** Calls back with each edge that bends by the crease angle, or faintly, by a third of it. Returns the parts. */
function forEachBend(stage: Stage, visit: (edge: number, isFaint: boolean) => void): number[] {
  const { mesh, edgeCount, ranges } = jointsOf(stage);
  return withScratch(stage.kernel, (scratch) => {
    const bends = scratch.allocate(Int32Array, edgeCount);
    const plainSides = scratch.zeros(Uint8Array, stage.triangleCount);
    const flatArea = scratch.allocate(Float64Array, 1);
    const search = scratch.record(BendSearch, { mesh, bends, plainSides });
    return [...stage.objects.entries()].flatMap(([index, object]) => {
      const [sharp, faint] = [1, 3].map((divisor) => cosDegrees(creaseAngleOf(stage, object) / divisor) - 1e-6);
      const size = sizeOf(stage, index);
      search.set({ sharp, faint, flatArea: flatArea.fill(0), largeArea: LARGE * size * size });
      for (const range of ranges[index]) {
        inRanges(...range, (from, to) => {
          const count = stage.kernel.call("listBends", search, from, to);
          for (let at = 0; at < count; at++) visit(bends[at] >> 1, (bends[at] & 1) === 1);
        });
      }
      const isScan = triangleCount(object.mesh) >= DENSE && flatArea[0] < LEAST_FLAT * size * size;
      return object.isCreaseGiven || isScan ? [] : [index];
    });
  });
}

/** 1 for each edge that is a crease, sharp or gentle. */
export const creasesOf = oncePerStage((stage): Uint8Array => {
  const sharp = sharpEdgesOf(stage);
  if (sharp.parts.length === 0) return sharp.isCrease;
  const { kernel, positions } = stage;
  const { edgeCount, ends } = jointsOf(stage);
  const isCrease = stage.arena.copy(Uint8Array, sharp.isCrease);
  withScratch(kernel, (scratch) => {
    const profiler = profilerFor(scratch, stage, isCrease, sharp.parts);
    const found = scratch.allocate(Int32Array, edgeCount);
    const isOnLine = verticesOnLines(stage, isCrease);
    for (let round = 0, parts = sharp.parts; round < ROUNDS; round++) {
      parts = parts.filter((index) => {
        let count = 0;
        forEdgesOf(stage, index, profiler, (from, to) => {
          count += kernel.call("listKinks", profiler, from, to, found.subarray(count));
        });
        const borders = bordersAmong({ positions, ends }, [...found.subarray(0, count)], isOnLine);
        for (const edge of borders) isCrease[edge] = isOnLine[ends[2 * edge]] = isOnLine[ends[2 * edge + 1]] = 1;
        return borders.length > 0;
      });
    }
  });
  return isCrease;
});

/** 1 for each vertex of a crease or an open edge. */
export function verticesOnLines(stage: Stage, creases: Uint8Array): Uint8Array {
  const { edgeCount, ends, uses } = jointsOf(stage);
  const isOnLine = new Uint8Array(stage.vertexCount);
  for (const table of [creases, uses.subarray(0, edgeCount)])
    for (let edge = table.indexOf(1); edge >= 0; edge = table.indexOf(1, edge + 1))
      isOnLine[ends[2 * edge]] = isOnLine[ends[2 * edge + 1]] = 1;
  return isOnLine;
}

/** Makes ready to walk over some of the objects, as far as their `creases`. */
export function profilerFor(
  arena: Arena,
  stage: Stage,
  creases: Uint8Array,
  objects: readonly number[],
): Struct<Profiler> {
  const { mesh, edgeCount, bundleOf, bundles } = jointsOf(stage);
  const profiler = arena.record(Profiler, {
    mesh,
    creases,
    firstLinks: arena.zeros(Int32Array, stage.triangleCount),
    links: arena.allocate(Int32Array, 2 * (1 + 2 * edgeCount + (bundles?.length ?? 0))),
    bundleOf,
    bundles,
    left: arena.record(Flank),
    right: arena.record(Flank),
  });
  for (const index of objects)
    forEdgesOf(stage, index, profiler, (from, to) => stage.kernel.call("linkEdges", profiler, from, to));
  return profiler;
}

/** Gives the profiler an object's precision, and calls back with ranges of its edges. */
export function forEdgesOf(
  stage: Stage,
  index: number,
  profiler: Struct<Profiler>,
  visit: (from: number, to: number) => void,
): void {
  profiler.set({ precision: errorOf(stage, index) });
  for (const range of jointsOf(stage).ranges[index]) inRanges(...range, visit);
}
