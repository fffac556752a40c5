// The loops around the polygons of some depth layers: their edges, less those that two of them share. Each long loop is a
// function of its own, since the engine throws away what it compiled of one when it comes to the code after it.

import { Paths } from "../../math/paths.js";
import { doubles, IntList, ints } from "../../util/arrays.js";
import { SharedEdges } from "./edges.js";

/** Corners are compared as a file writes them. */
const GRAIN = 100;

export class Outliner {
  private readonly shared: SharedEdges;

  constructor(layers: readonly Paths[]) {
    this.shared = new SharedEdges(layers, GRAIN);
  }

  /** Around one layer and all those after it. */
  outlineFrom(firstLayer: number): Paths {
    const { nodes } = this.shared;
    const ways = this.unsharedEdges(firstLayer);
    // Each node has a stack of the ways that leave it, numbered from 1.
    const latest = ints(nodes.count);
    const earlier = stackWays(ways, latest);
    const corners = ints(ways.length / 2);
    const ends = followWays(ways, latest, earlier, corners);
    return Paths.copyOf(placesOf(corners, nodes.pairs.items), ends.finish());
  }

  /** The nodes at which each begins and ends. As many reach a node as leave it, since polygons are closed. */
  private unsharedEdges(firstLayer: number): Int32Array {
    const { edges, ending } = this.shared;
    const layers = ending.slice(firstLayer);
    const surplus = ints(edges.count + 1);
    for (const layer of layers) addSurplus(layer, surplus);
    const ways = ints(2 * layers.reduce((sum, { length }) => sum + length, 0));
    const length = layers.reduce((at, layer) => listWays(layer, surplus, edges.pairs.items, ways, at), 0);
    return ways.subarray(0, length);
  }
}

/** Counts how many more times each edge is run forwards than backwards. */
function addSurplus(layer: Int32Array, surplus: Int32Array): void {
  for (let corner = 0; corner < layer.length; corner++) surplus[Math.abs(layer[corner])] += Math.sign(layer[corner]);
}

/** Uses up the surplus of a layer's edges. It writes from `start` on, and returns where it stopped. */
function listWays(layer: Int32Array, surplus: Int32Array, ends: Int32Array, ways: Int32Array, start: number): number {
  let at = start;
  for (let corner = 0; corner < layer.length; corner++) {
    const edge = Math.abs(layer[corner]);
    const backwards = surplus[edge] < 0 ? 1 : 0;
    for (; surplus[edge] !== 0; surplus[edge] += 2 * backwards - 1) {
      ways[at++] = ends[2 * edge - 2 + backwards];
      ways[at++] = ends[2 * edge - 1 - backwards];
    }
  }
  return at;
}

/** Returns the way that is under each. */
function stackWays(ways: Int32Array, latest: Int32Array): Int32Array {
  const earlier = ints(ways.length / 2 + 1);
  for (let way = 1; way < earlier.length; way++) {
    earlier[way] = latest[ways[2 * way - 2]];
    latest[ways[2 * way - 2]] = way;
  }
  return earlier;
}

/** Writes the nodes of each loop to `corners`, and returns where each loop ends. */
function followWays(ways: Int32Array, latest: Int32Array, earlier: Int32Array, corners: Int32Array): IntList {
  const ends = new IntList();
  for (let at = 0, count = 0; at < ways.length; at += 2) {
    const start = ways[at];
    while (latest[start] > 0) {
      let node = start;
      do {
        corners[count++] = node;
        const way = latest[node];
        latest[node] = earlier[way];
        node = ways[2 * way - 1];
      } while (node !== start);
      ends.push(count);
    }
  }
  return ends;
}

function placesOf(corners: Int32Array, nodes: Int32Array): Float64Array {
  const points = doubles(2 * corners.length);
  for (let at = 0; at < points.length; at++) points[at] = nodes[2 * corners[at >> 1] + (at & 1)] / GRAIN;
  return points;
}
