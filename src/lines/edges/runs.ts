// Strings edges together, so that a line is judged as a whole.

/** An end is 2·edge or the next. */
export interface Wires {
  readonly positions: Float64Array;
  readonly ends: Int32Array;
}

/** Wires that are searched many times, a few at a time. */
export interface Network extends Wires {
  /** A zero for each vertex. It is written on, and left as it was. */
  readonly slate: Int32Array;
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
  const here = 3 * ends[arriving];
  const before = 3 * ends[arriving ^ 1];
  const after = 3 * ends[leaving ^ 1];
  let along = 0;
  let backSquared = 0;
  let onSquared = 0;
  for (let k = 0; k < 3; k++) {
    const back = positions[here + k] - positions[before + k];
    const on = positions[after + k] - positions[here + k];
    along += back * on;
    backSquared += back * back;
    onSquared += on * on;
  }
  return along / Math.sqrt(backSquared * onSquared);
}

/** The places in a list of vertices that name the same one: `first[place]`, then `next` of each until −1. */
function meetingsOf({ slate }: Network, vertices: Int32Array): { first: Int32Array; next: Int32Array } {
  const next = new Int32Array(vertices.length);
  for (let place = vertices.length - 1; place >= 0; place--) {
    next[place] = slate[vertices[place]] - 1;
    slate[vertices[place]] = place + 1;
  }
  const first = vertices.map((vertex) => slate[vertex] - 1);
  for (let place = 0; place < vertices.length; place++) slate[vertices[place]] = 0;
  return { first, next };
}

/** For each end of the listed edges, numbered by their places in the list, the end that leaves straightest, or −1. */
function straightestWays(network: Network, edges: readonly number[], crosses: boolean): Int32Array {
  const ends = new Int32Array(2 * edges.length).map((_, place) => 2 * edges[place >> 1] + (place & 1));
  const vertices = ends.map((end) => network.ends[end]);
  const { first, next } = meetingsOf(network, vertices);
  const limit = crosses ? MOST_CROSSING : 2;
  return ends.map((end, place) => {
    let count = 0;
    for (let other = first[place]; other >= 0; other = next[other]) if (++count > limit) return -1;
    let best = -1;
    let most = count === 2 ? COS_ONWARD : COS_ACROSS;
    for (let other = first[place]; other >= 0; other = next[other]) {
      const cosine = other === place ? -1 : straightness(network, end, ends[other]);
      if (!(cosine > most)) continue;
      best = other;
      most = cosine;
    }
    return best;
  });
}

/** A run stops at a corner, and where it meets others, unless it `crosses` them by the straightest way. */
function forEachRun(network: Network, edges: readonly number[], crosses: boolean, visit: (run: Run) => void): void {
  const ways = straightestWays(network, edges, crosses);
  const onward = (end: number): number => (ways[end] >= 0 && ways[ways[end]] === end ? ways[end] : -1);
  const isTaken = new Uint8Array(edges.length);
  for (let first = 0; first < edges.length; first++) {
    if (isTaken[first]) continue;
    isTaken[first] = 1;
    const run = { edges: [edges[first]], tips: [] as number[] };
    for (let side = 0; side < 2; side++) {
      let end = 2 * first + side;
      let next = onward(end);
      for (; next >= 0 && !isTaken[next >> 1]; next = onward(end)) {
        isTaken[next >> 1] = 1;
        run.edges.push(edges[next >> 1]);
        end = next ^ 1;
      }
      run.edges.reverse();
      if (next < 0) run.tips.push(network.ends[2 * edges[end >> 1] + (end & 1)]);
    }
    visit(run);
  }
}

/** The runs that stop wherever lines meet. */
export function runsOf(network: Network, edges: readonly number[]): Run[] {
  const runs: Run[] = [];
  forEachRun(network, edges, false, (run) => runs.push(run));
  return runs;
}

/** A run of this many edges is no accident, so it may fade out at one end. */
const LONG_RUN = 6;

/**
 * A border closes on itself or ends on other lines, and is long or clear. Each candidate is an edge doubled, plus 1 if it
 * is clear.
 */
export function bordersAmong(network: Network, candidates: readonly number[], isOnLine: Uint8Array): number[] {
  const all = candidates.map((each) => each >> 1);
  const isClear = new Set(candidates.filter((each) => each & 1).map((each) => each >> 1));
  forEachRun(network, all, true, ({ edges, tips }) => {
    if (edges.length >= LONG_RUN && tips.every((tip) => isOnLine[tip])) for (const edge of edges) isClear.add(edge);
  });
  const runs: Run[] = [];
  forEachRun(network, all, false, (run) => {
    if (run.edges.length >= LONG_RUN || run.edges.every((edge) => isClear.has(edge))) runs.push(run);
  });
  return withoutLooseEnds(network, runs, isOnLine).flatMap(({ edges }) => edges);
}

/** Drops runs with loose ends until none is left. */
function withoutLooseEnds(network: Network, runs: readonly Run[], isOnLine: Uint8Array): Run[] {
  const open = runs.filter(({ tips }) => tips.length > 0);
  const tips = new Int32Array(2 * open.length).map((_, place) => open[place >> 1].tips[place & 1]);
  const { first, next } = meetingsOf(network, tips);
  const degrees = new Int32Array(tips.length);
  for (const meeting of first) degrees[meeting]++;
  const looseness = (place: number): number => Number(!isOnLine[tips[place]] && degrees[first[place]] < 2);
  const isDropped = new Uint8Array(open.length);
  for (const doubtful = [...open.keys()]; doubtful.length > 0; ) {
    const index = doubtful.pop() as number;
    const loose = looseness(2 * index) + looseness(2 * index + 1);
    if (isDropped[index] || loose <= Number(open[index].edges.length >= LONG_RUN)) continue;
    isDropped[index] = 1;
    for (let place = 2 * index; place < 2 * index + 2; place++)
      if (--degrees[first[place]] === 1)
        for (let other = first[place]; other >= 0; other = next[other]) doubtful.push(other >> 1);
  }
  let index = 0;
  return runs.filter((run) => run.tips.length === 0 || !isDropped[index++]);
}
