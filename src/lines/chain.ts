// Joins segments into polylines. A stroke starts where an odd number of them meet, since one must end there anyway,
// and at each junction goes on as straight as it can.

import { PairIndex } from "../math/pairs.js";
import { Paths } from "../math/paths.js";
import { IntList, ints } from "../util/arrays.js";
import type { Segments } from "./segments.js";

/** Ends are the same point if they round to the same 1/512 pixel. */
const GRAIN = 512;
/** A point this near the line between its neighbours is left out. */
const STRAIGHT = 1e-3;

export function chain({ ends, kinds, count }: Segments, kind: number): Paths {
  // A segment has two ends, 2·segment and the next. Each node has a linked list of the ends that meet there.
  const chosen = new IntList();
  for (let segment = 0; segment < count; segment++) if (kinds.items[segment] === kind) chosen.push(segment);
  const endCount = 2 * chosen.length;
  const placeOf = (end: number): number => 4 * chosen.items[end >> 1] + 2 * (end & 1);
  const index = new PairIndex(endCount);
  const [nodes, nextEnds, firstEnds, degrees] = [
    ints(endCount),
    ints(endCount),
    ints(endCount).fill(-1),
    ints(endCount),
  ];
  for (let end = 0; end < endCount; end++) {
    const node = index.indexOf(Math.round(ends[placeOf(end)] * GRAIN), Math.round(ends[placeOf(end) + 1] * GRAIN));
    nodes[end] = node;
    nextEnds[end] = firstEnds[node];
    firstEnds[node] = end;
    degrees[node]++;
  }

  const isDrawn = new Uint8Array(chosen.length);
  const straightest = (node: number, dx: number, dy: number): number => {
    while (isDrawn[firstEnds[node] >> 1]) firstEnds[node] = nextEnds[firstEnds[node]];
    let best = firstEnds[node];
    let most = Number.NEGATIVE_INFINITY;
    // A hub may have thousands of spokes, and the first few will do.
    for (let end = best, tried = 0; end >= 0 && tried < 16; end = nextEnds[end], tried++) {
      const x = ends[placeOf(end ^ 1)] - ends[placeOf(end)];
      const y = ends[placeOf(end ^ 1) + 1] - ends[placeOf(end) + 1];
      const ahead = (x * dx + y * dy) / Math.sqrt(x * x + y * y);
      if (isDrawn[end >> 1] || !(ahead > most)) continue;
      best = end;
      most = ahead;
    }
    return best;
  };

  const paths = new Paths();
  const follow = (start: number): void => {
    let [node, dx, dy] = [start, 0, 0];
    for (let isFirst = true; degrees[node] > 0; isFirst = false) {
      const end = straightest(node, dx, dy);
      const from = placeOf(end);
      const to = placeOf(end ^ 1);
      isDrawn[end >> 1] = 1;
      degrees[node]--;
      node = nodes[end ^ 1];
      degrees[node]--;
      const x = ends[to] - ends[from];
      const y = ends[to + 1] - ends[from + 1];
      // dx, dy run from the last point that stays to the latest one.
      const goesOn =
        x * dx + y * dy > 0 &&
        Math.abs(x * dy - y * dx) < STRAIGHT * Math.sqrt(Math.min(x * x + y * y, dx * dx + dy * dy));
      if (isFirst) paths.addPoint(ends[from], ends[from + 1]);
      if (goesOn) paths.pointCount--;
      paths.addPoint(ends[to], ends[to + 1]);
      dx = goesOn ? dx + x : x;
      dy = goesOn ? dy + y : y;
    }
    paths.endPath();
  };
  for (let node = 0; node < index.count; node++) if (degrees[node] & 1) follow(node);
  for (let node = 0; node < index.count; node++) while (degrees[node] > 0) follow(node);
  return paths;
}

/** The dashes of some polylines, as polylines of their own, since plotters ignore a dash pattern. */
export function dashed(paths: Paths, dash: number, gap: number): Paths {
  const dashes = new Paths();
  for (let path = 0; path < paths.count; path++) {
    const points = paths.path(path);
    const lengths = Array.from({ length: points.length / 2 - 1 }, (_, k) => {
      const [dx, dy] = [points[2 * k + 2] - points[2 * k], points[2 * k + 3] - points[2 * k + 1]];
      return Math.sqrt(dx * dx + dy * dy);
    });
    // The pattern is stretched so that the line begins and ends with a dash.
    const total = lengths.reduce((sum, length) => sum + length, 0);
    const count = Math.max(1, Math.round((total + gap) / (dash + gap)));
    const stretch = total / (count * (dash + gap) - gap);
    let [left, changes] = [dash * stretch, 0];
    dashes.addPoint(points[0], points[1]);
    for (const [k, length] of lengths.entries()) {
      for (; left < length && changes < 2 * count - 2; changes++) {
        const share = left / length;
        dashes.addPoint(
          points[2 * k] + share * (points[2 * k + 2] - points[2 * k]),
          points[2 * k + 1] + share * (points[2 * k + 3] - points[2 * k + 1]),
        );
        if (changes % 2 === 0) dashes.endPath();
        left += (changes % 2 === 0 ? gap : dash) * stretch;
      }
      left -= length;
      if (changes % 2 === 0) dashes.addPoint(points[2 * k + 2], points[2 * k + 3]);
    }
    dashes.endPath();
  }
  return dashes;
}
