// Strings edges together, so that a line is judged as a whole.

import { dot, pointAt, subtract } from "../math/vec3.js";

/** An end is 2·edge or the next. */
export interface Wires {
  readonly positions: Float64Array;
  readonly ends: Int32Array;
}

export interface Run {
  /** In order along it. */
  readonly edges: readonly number[];
  /** Its first and last vertex, or none if it is a loop. */
  readonly tips: readonly number[];
}

/** Half a right angle, and a little more. */
const COS_ONWARD = 0.7;
const COS_ACROSS = 0.9;
/** More edges than this at a vertex are the hub of a fan. */
const MOST_CROSSING = 8;

/** The cosine of the angle by which a line turns that arrives by one end and leaves by another. */
export function straightness({ positions, ends }: Wires, arriving: number, leaving: number): number {
  const here = pointAt(positions, ends[arriving]);
  const back = subtract(here, pointAt(positions, ends[arriving ^ 1]));
  const on = subtract(pointAt(positions, ends[leaving ^ 1]), here);
  return dot(back, on) / Math.sqrt(dot(back, back) * dot(on, on));
}

/** The ends that some edges have at each vertex. */
function endsByVertex({ ends }: Wires, edges: Iterable<number>): Map<number, number[]> {
  const meeting = new Map<number, number[]>();
  for (const edge of edges)
    for (let end = 2 * edge; end < 2 * edge + 2; end++)
      if (!meeting.get(ends[end])?.push(end)) meeting.set(ends[end], [end]);
  return meeting;
}

/** A run stops at a corner, and where it meets others, unless it `crosses` them by the straightest way. */
export function runsOf(wires: Wires, edges: readonly number[], crosses = false): Run[] {
  const meeting = endsByVertex(wires, edges);
  const straightest = (end: number): number => {
    const here = meeting.get(wires.ends[end]) ?? [];
    let [best, most] = [-1, here.length === 2 ? COS_ONWARD : COS_ACROSS];
    for (const other of here.length <= (crosses ? MOST_CROSSING : 2) ? here : []) {
      const cosine = straightness(wires, end, other);
      if (cosine > most) [best, most] = [other, cosine];
    }
    return best;
  };
  const onward = (end: number): number => {
    const next = straightest(end);
    return next >= 0 && straightest(next) === end ? next : -1;
  };
  const left = new Set(edges);
  const runs: Run[] = [];
  for (const first of left) {
    left.delete(first);
    const [run, tips]: number[][] = [[first], []];
    for (let end of [2 * first, 2 * first + 1]) {
      let next = onward(end);
      for (; next >= 0 && left.delete(next >> 1); next = onward(end)) {
        run.push(next >> 1);
        end = next ^ 1;
      }
      run.reverse();
      if (next < 0) tips.push(wires.ends[end]);
    }
    runs.push({ edges: run, tips });
  }
  return runs;
}

/** A run of this many edges is no accident, so it may fade out at one end. */
const LONG_RUN = 6;

/**
 * A border closes on itself or ends on other lines, and is long or clear. Runs with loose ends are dropped until none is
 * left. Each candidate is an edge doubled, plus 1 if it is clear.
 */
export function bordersAmong(wires: Wires, candidates: readonly number[], isOnLine: Uint8Array): number[] {
  const clear = new Set(candidates.filter((each) => each & 1).map((each) => each >> 1));
  const all = candidates.map((each) => each >> 1);
  const isWhole = ({ edges, tips }: Run): boolean => edges.length >= LONG_RUN && tips.every((tip) => isOnLine[tip]);
  for (const { edges } of runsOf(wires, all, true).filter(isWhole)) for (const edge of edges) clear.add(edge);
  const runs = runsOf(wires, all).filter(
    ({ edges }) => edges.length >= LONG_RUN || edges.every((edge) => clear.has(edge)),
  );
  const meeting = new Map<number, number[]>();
  for (const [index, { tips }] of runs.entries())
    for (const tip of tips) if (!meeting.get(tip)?.push(index)) meeting.set(tip, [index]);
  const kept = new Set(runs.keys());
  const isLoose = (tip: number): boolean =>
    !isOnLine[tip] && (meeting.get(tip) ?? []).filter((index) => kept.has(index)).length < 2;
  for (let doubtful = [...kept]; doubtful.length > 0; ) {
    const index = doubtful.pop() as number;
    const { edges, tips } = runs[index];
    if (!kept.has(index) || tips.filter(isLoose).length <= Number(edges.length >= LONG_RUN)) continue;
    kept.delete(index);
    for (const tip of tips) doubtful.push(...(meeting.get(tip) ?? []));
  }
  return [...kept].flatMap((index) => runs[index].edges);
}
