// Where segments lie along each other on the page, keeps one, so that a pen draws no stroke twice.

import { doubles, sortedByKey } from "../util/arrays.js";
import { Segments } from "./segments.js";

/** Segments whose slopes and distances from the centre differ by less than these are on one line. */
const SAME_SLOPE = 1e-5;
const SAME_PLACE = 4e-3;
const SHORTEST = 2e-3;
/** Slopes are taken against a direction that a drawing is unlikely to hold, so that none falls at the end of the range. */
const [AXIS_X, AXIS_Y] = [0.9631, 0.2691];

export function withoutOverlaps(segments: Segments): Segments {
  const { ends, count } = segments;
  const directions = doubles(2 * count);
  const slopes = doubles(count);
  for (let index = 0; index < count; index++) {
    const dx = ends[4 * index + 2] - ends[4 * index];
    const dy = ends[4 * index + 3] - ends[4 * index + 1];
    const scale = (dx * AXIS_Y > dy * AXIS_X ? -1 : 1) / Math.sqrt(dx * dx + dy * dy);
    const x = dx * scale;
    const y = dy * scale;
    directions[2 * index] = x;
    directions[2 * index + 1] = y;
    // It rises with the angle. A dot has none, and goes last.
    slopes[index] =
      dx === 0 && dy === 0
        ? 9
        : (x * AXIS_X + y * AXIS_Y) / (Math.abs(x * AXIS_X + y * AXIS_Y) + y * AXIS_X - x * AXIS_Y);
  }

  const kept = new Segments();
  const keep = (index: number, from = 0, to = 1): void =>
    kept.addPart(ends, 4 * index, from, to, segments.kinds.items[index]);
  forEachCluster(
    sortedByKey(count, (index) => slopes[index]),
    slopes,
    SAME_SLOPE,
    (parallel) => {
      const [x, y] = [directions[2 * parallel[0]], directions[2 * parallel[0] + 1]];
      if (parallel.length === 1 || Number.isNaN(x)) {
        for (const index of parallel) keep(index);
        return;
      }
      // The slopes are not needed again, so their places hold the distances.
      for (const index of parallel) slopes[index] = x * ends[4 * index + 1] - y * ends[4 * index];
      parallel.sort((a, b) => slopes[a] - slopes[b]);
      forEachCluster(parallel, slopes, SAME_PLACE, (collinear) => {
        if (collinear.length === 1) keep(collinear[0]);
        else sweep(collinear, segments, x, y, keep);
      });
    },
  );
  return kept;
}

function forEachCluster(
  sorted: Int32Array,
  values: Float64Array,
  width: number,
  visit: (cluster: Int32Array) => void,
): void {
  for (let from = 0, to = 1; from < sorted.length; to++) {
    // A gap ends a cluster, and so does a total width that would let near neighbours drift apart.
    if (
      to < sorted.length &&
      values[sorted[to]] - values[sorted[to - 1]] < width &&
      values[sorted[to]] - values[sorted[from]] < 4 * width
    )
      continue;
    visit(sorted.subarray(from, to));
    from = to;
  }
}

/** Goes along one line a kind at a time, and keeps of each segment what no earlier one has taken. */
function sweep(
  collinear: Int32Array,
  { ends, kinds }: Segments,
  x: number,
  y: number,
  keep: (index: number, from: number, to: number) => void,
): void {
  const spans = Array.from(collinear, (index) => {
    const [start, end] = [0, 2].map((at) => x * ends[4 * index + at] + y * ends[4 * index + at + 1]);
    return { index, start, end, low: Math.min(start, end), high: Math.max(start, end), kind: kinds.items[index] };
  }).sort((a, b) => a.kind - b.kind || a.low - b.low);
  const taken: [low: number, high: number][] = [];
  let [kind, earlier, next, reached] = [-1, 0, 0, 0];
  for (const span of spans) {
    if (span.kind !== kind) {
      taken.sort((a, b) => a[0] - b[0]);
      [kind, earlier, next, reached] = [span.kind, taken.length, 0, Number.NEGATIVE_INFINITY];
    }
    const share = (place: number): number => (place - span.start) / (span.end - span.start);
    for (reached = Math.max(reached, span.low); reached < span.high; ) {
      const isBlocked = next < earlier && taken[next][0] < span.high;
      const stop = isBlocked ? taken[next][0] : span.high;
      if (stop - reached > SHORTEST) {
        keep(span.index, share(reached), share(stop));
        taken.push([reached, stop]);
      }
      reached = isBlocked ? Math.max(reached, taken[next++][1]) : stop;
    }
  }
}
