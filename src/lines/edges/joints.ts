// The edges as a reader of the drawing would count them. The stored mesh may have T-junctions, faces that are there twice
// and triangles with no width. So each odd edge is cut at the vertices along it, and the triangles of each piece are
// counted afresh: slivers not at all, and those that lie on each other once.

import { oncePerStage, type Stage } from "../../geometry/stage.js";
import { errorOf } from "../../geometry/tolerance.js";
import { withScratch } from "../../kernel/arena.js";
import type { Range } from "../../kernel/ranges.js";
import { Adjacency, JunctionNode, JunctionSearch, loops, MATERIAL_BITS } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { dot, pointAt, subtract } from "../../math/vec3.js";
import { sliverCrosser } from "./slivers.js";
import { COS_FOLDED, type Topology, topologyOf, verticesOf } from "./topology.js";

export interface Joints {
  /** As the topology's, but an edge with no uses is gone, and new ones follow the rest. */
  readonly mesh: Struct<Adjacency>;
  readonly edgeCount: number;
  readonly ends: Int32Array;
  readonly sides: Int32Array;
  readonly uses: Int32Array;
  /** For each edge that has more triangles than its two sides name, where its bundle starts; otherwise 0. */
  readonly bundleOf?: Int32Array;
  /** Each is a number of triangles, whether the material changes there, and their sides. */
  readonly bundles?: Int32Array;
}

/** A stretch between two vertices, and the triangles along it: each doubled, plus 1 if it runs from high to low. */
interface Piece {
  readonly low: number;
  readonly high: number;
  readonly sides: number[];
  /** The stored edge with these ends, or −1. */
  edge: number;
  /** How many triangles lie along it, slivers included. */
  uses: number;
  /** A sliver along it, as a side. */
  sliver?: number;
}

/** A vertex and both ends of an edge may each be off, along every axis. */
const OFF_LINE = 3.5;
/** Where three or more triangles meet, those within a degree are copies. */
const COS_COPY = 0.99985;

/** With the ranges of each object's edges. */
export const jointsOf = oncePerStage((stage): Joints & { readonly ranges: readonly (readonly Range[])[] } => {
  const topology = topologyOf(stage);
  const extras = new Map<number, number[]>();
  for (let at = 0; at < topology.extras.length; at += 2) {
    const edge = topology.extras[at];
    if (!extras.get(edge)?.push(topology.extras[at + 1])) extras.set(edge, [topology.extras[at + 1]]);
  }
  const pieces: Piece[] = [];
  let { edgeCount } = topology;
  const ranges = topology.objects.map(({ edges }, index): Range[] => {
    const first = edgeCount;
    for (const piece of piecesOf(stage, index, extras)) {
      if (piece.edge < 0) piece.edge = edgeCount++;
      pieces.push(piece);
    }
    return [edges, [first, edgeCount]];
  });
  return { ...(pieces.length > 0 ? rejoin(stage, pieces, edgeCount) : topology), ranges };
});

/** What takes the place of an object's odd edges, apart from those that are simply open. */
function piecesOf(stage: Stage, index: number, extras: ReadonlyMap<number, number[]>): Iterable<Piece> {
  const { objects, ends, sides, uses, slivers } = topologyOf(stage);
  const { oddEdges } = objects[index];
  if (oddEdges.length === 0) return [];
  const paths = findJunctions(stage, index);
  const pieces = new Map<number, Piece>();
  const keyOf = (a: number, b: number): number => Math.min(a, b) * stage.vertexCount + Math.max(a, b);
  const pieceAt = (a: number, b: number): Piece => {
    const key = keyOf(a, b);
    const piece = pieces.get(key) ?? {
      low: Math.min(a, b),
      high: Math.max(a, b),
      sides: [],
      edge: -1,
      uses: 0,
    };
    pieces.set(key, piece);
    return piece;
  };
  for (const path of paths.values()) for (let k = 1; k < path.length; k++) pieceAt(path[k - 1], path[k]);

  for (const edge of oddEdges) {
    const [low, high] = [ends[2 * edge], ends[2 * edge + 1]];
    const isOpen = uses[edge] === 1 && !slivers[sides[2 * edge] >> 1];
    if (isOpen && (paths.size === 0 || !(paths.has(edge) || pieces.has(keyOf(low, high))))) continue;
    pieceAt(low, high).edge = edge;
    const all =
      uses[edge] === 1 ? [sides[2 * edge]] : [sides[2 * edge], sides[2 * edge + 1], ...(extras.get(edge) ?? [])];
    const proper = all.filter((side) => !slivers[side >> 1]);
    const path = paths.get(edge) ?? [low, high];
    for (let k = 1; k < path.length; k++) {
      const piece = pieceAt(path[k - 1], path[k]);
      piece.uses += all.length;
      piece.sliver ??= all.find((side) => slivers[side >> 1]);
      for (const side of proper) piece.sides.push(side ^ Number(path[k - 1] > path[k]));
    }
  }
  return pieces.values();
}

/** For each odd edge of an object that has the ends of others along it, all its vertices in order. */
function findJunctions(stage: Stage, index: number): Map<number, number[]> {
  const { kernel, positions } = stage;
  const { objects, ends } = topologyOf(stage);
  const { oddEdges } = objects[index];
  return withScratch(kernel, (scratch) => {
    const vertices = verticesOf(scratch, stage.objects[index], ends, oddEdges);
    const found = scratch.allocate(Int32Array, vertices.length);
    const nodes = scratch.roomFor(JunctionNode, 2 * vertices.length);
    const tolerance = OFF_LINE * errorOf(stage, index);
    const search = scratch.record(JunctionSearch, { positions, ends, vertices, nodes, tolerance, found });
    kernel.call(loops.buildJunctionNode, search, 0, vertices.length);
    const paths = new Map<number, number[]>();
    const next = (from: number): number => kernel.call(loops.nextJunction, search, oddEdges, from, oddEdges.length);
    for (let at = next(0); at < oddEdges.length; at = next(at + 1)) {
      const [low, high] = [ends[2 * oddEdges[at]], ends[2 * oddEdges[at] + 1]];
      const heading = subtract(pointAt(positions, high), pointAt(positions, low));
      const along = (vertex: number): number => dot(pointAt(positions, vertex), heading);
      const between = [...found.subarray(0, search.get("foundCount"))].sort((a, b) => along(a) - along(b));
      paths.set(oddEdges[at], [low, ...between, high]);
    }
    return paths;
  });
}

function rejoin(stage: Stage, pieces: readonly Piece[], edgeCount: number): Joints {
  const { arena, positions } = stage;
  const stored = topologyOf(stage);
  const widened = (table: Int32Array, each: number): Int32Array => {
    const copy = arena.allocate(Int32Array, each * edgeCount);
    copy.set(table.subarray(0, each * stored.edgeCount));
    return copy;
  };
  const [ends, sides, uses] = [widened(stored.ends, 2), widened(stored.sides, 2), widened(stored.uses, 1)];
  const bundleOf = arena.zeros(Int32Array, edgeCount);
  const bundles = [0];
  const partnerAcross = sliverCrosser(stage);
  for (const piece of pieces) {
    const { edge } = piece;
    const wings = wingsOf(stored, piece.sides);
    ends[2 * edge] = piece.low;
    ends[2 * edge + 1] = piece.high;
    // A triangle may find no partner across a stack of slivers, but that does not open the surface.
    uses[edge] = piece.sides.length === 1 && piece.uses % 2 === 0 ? 0 : wings.length;
    if (wings.length === 0) continue;
    const partner = uses[edge] === 0 ? partnerAcross(piece.sides[0], piece.sliver) : undefined;
    if (partner !== undefined) {
      uses[edge] = 2;
      sides.set([piece.sides[0], partner], 2 * edge);
      continue;
    }
    sides[2 * edge] = wings[0][0];
    sides[2 * edge + 1] = wings[Math.min(1, wings.length - 1)][0];
    if (piece.sides.length <= Math.min(2, wings.length)) continue;
    bundleOf[edge] = bundles.length;
    bundles.push(piece.sides.length, Number(changesMaterial(stored, wings)));
    for (const side of piece.sides) bundles.push(side);
  }
  const { faces, normals, welded } = stored;
  const mesh = arena.record(Adjacency, {
    positions,
    triangles: welded.triangles,
    faces,
    normals,
    edgeCount,
    ends,
    sides,
    uses,
  });
  return { mesh, edgeCount, ends, sides, uses, bundleOf, bundles: arena.copy(Int32Array, bundles) };
}

/** Groups an edge's triangles by the way in which they leave it. */
function wingsOf({ normals }: Topology, sides: number[]): number[][] {
  const least = sides.length > 2 ? COS_COPY : -COS_FOLDED;
  const wings: number[][] = [];
  for (const side of sides.sort((a, b) => a - b)) {
    const normal = pointAt(normals, side >> 1);
    const wing = wings.find(
      (others) => dot(normal, pointAt(normals, others[0] >> 1)) * ((side ^ others[0]) & 1 ? -1 : 1) > least,
    );
    if (wing) wing.push(side);
    else wings.push([side]);
  }
  return wings;
}

function changesMaterial({ welded }: Topology, wings: readonly number[][]): boolean {
  const materialOf = (side: number): number => welded.triangles[4 * (side >> 1) + 3] & MATERIAL_BITS;
  const isWithin = (part: number[], whole: number[]): boolean =>
    part.every((side) => whole.some((other) => materialOf(other) === materialOf(side)));
  return wings.some((wing) => !isWithin(wing, wings[0]) || !isWithin(wings[0], wing));
}
