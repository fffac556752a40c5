// Polylines as a graph. Points that coincide are one node, and a segment is split where another polyline ends on it.
// Of two edges between the same nodes, the earlier stays.

import { distance, distanceToSegment, nearestOn, type Point } from "../../drawing/points.js";

export interface Edge {
  readonly from: number;
  readonly to: number;
  /** The index of its polyline. */
  readonly line: number;
}

export interface Network {
  readonly nodes: readonly Point[];
  /** In the order of the polylines, and along each. */
  readonly edges: readonly Edge[];
  /** The nodes where a polyline ends or is split. */
  readonly junctions: ReadonlySet<number>;
}

export function networkOf(lines: readonly Point[][], tolerance: number): Network {
  const nodes: Point[] = [];
  const known = new Grid(8 * tolerance);
  const nodeAt = (point: Point): number => {
    const found = known.near(point, point, tolerance).find((node) => distance(nodes[node], point) <= tolerance);
    if (found !== undefined) return found;
    known.add(point, nodes.length);
    return nodes.push(point) - 1;
  };
  const routes = lines.map((points) => points.map(nodeAt));
  const steps = lines.flatMap((points) => points.slice(1).map((point, at) => distance(points[at], point)));
  const meanStep = steps.reduce((sum, step) => sum + step, 0) / steps.length;
  // A polyline may touch another at a corner too, so every node is a candidate.
  const grid = new Grid(Math.max(meanStep, 8 * tolerance));
  for (const [node, point] of nodes.entries()) grid.add(point, node);

  const edges: Edge[] = [];
  const joined = new Set<number>();
  const junctions = new Set(routes.flatMap((route) => [route[0], route[route.length - 1]]));
  for (const [line, route] of routes.entries()) {
    for (let at = 1; at < route.length; at++) {
      const [first, last] = [route[at - 1], route[at]];
      if (first === last) continue;
      const [a, b] = [nodes[first], nodes[last]];
      const between = grid
        .near(a, b, tolerance)
        .filter((node) => node !== first && node !== last && distanceToSegment(nodes[node], a, b) <= tolerance)
        .sort((p, q) => distance(a, nodes[p]) - distance(a, nodes[q]));
      for (const node of between) junctions.add(node);
      let from = first;
      for (const to of [...new Set(between), last]) {
        const pair = Math.min(from, to) * nodes.length + Math.max(from, to);
        if (!joined.has(pair)) edges.push({ from, to, line });
        joined.add(pair);
        from = to;
      }
    }
  }
  return { nodes, edges, junctions };
}

/** A step from each loose end to the nearest other line or end, if that is within `gap`. */
export function bridgesOf({ nodes, edges }: Network, gap: number): { points: Point[]; line: number }[] {
  const degrees = new Int32Array(nodes.length);
  for (const { from, to } of edges) for (const node of [from, to]) degrees[node]++;
  const loose = edges.flatMap(({ from, to, line }) =>
    [from, to].filter((node) => degrees[node] === 1).map((node) => ({ node, line, span: gap, target: nodes[node] })),
  );
  if (loose.length === 0) return [];
  const grid = new Grid(16 * gap);
  for (const [at, { node }] of loose.entries()) grid.add(nodes[node], at);
  for (const { from, to, line } of edges) {
    for (const end of grid.near(nodes[from], nodes[to], gap).map((at) => loose[at])) {
      if (from === end.node || to === end.node) continue;
      // A line may close on its own other end, but its last few steps are no other line.
      const isOwn = line === end.line;
      if (isOwn && degrees[from] > 1 && degrees[to] > 1) continue;
      const target = isOwn
        ? nodes[degrees[from] === 1 ? from : to]
        : nearestOn(nodes[end.node], nodes[from], nodes[to]);
      const span = distance(nodes[end.node], target);
      if (span < end.span) Object.assign(end, { span, target });
    }
  }
  return loose
    .filter(({ span }) => span < gap)
    .map(({ node, line, target }) => ({ points: [nodes[node], target], line }));
}

/** Items in square cells, by a hash of the cell. */
class Grid {
  private readonly cells = new Map<number, number[]>();
  private readonly side: number;

  constructor(side: number) {
    this.side = side;
  }

  add([x, y]: Point, item: number): void {
    const key = keyOf(Math.floor(x / this.side), Math.floor(y / this.side));
    const cell = this.cells.get(key);
    if (cell) cell.push(item);
    else this.cells.set(key, [item]);
  }

  /** All the items within `margin` of a segment, among others. */
  near(a: Point, b: Point, margin: number): number[] {
    const { side } = this;
    const [left, right] = a[0] <= b[0] ? [a, b] : [b, a];
    const width = right[0] - left[0];
    const heightAt = (x: number): number =>
      x < left[0] ? left[1] : x >= right[0] ? right[1] : left[1] + ((x - left[0]) / width) * (right[1] - left[1]);
    const items: number[] = [];
    for (let column = Math.floor((left[0] - margin) / side); column * side <= right[0] + margin; column++) {
      const enters = width > 0 ? heightAt(column * side - margin) : left[1];
      const leaves = heightAt((column + 1) * side + margin);
      const bottom = Math.max(enters, leaves) + margin;
      for (let row = Math.floor((Math.min(enters, leaves) - margin) / side); row * side <= bottom; row++)
        for (const item of this.cells.get(keyOf(column, row)) ?? []) items.push(item);
    }
    return items;
  }
}

function keyOf(column: number, row: number): number {
  return (Math.imul(column, 0x1e3779b1) + row) & 0x3fffffff;
}
