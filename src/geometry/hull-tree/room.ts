import type { Arena } from "../../kernel/arena.js";
import { HULL_CORNERS, HullNode } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";

const LEAF_SIZE = 4;
/** Beyond this, leaves grow instead, so that the tree of the largest mesh fits the heap. */
const MOST_LEAVES = 1 << 19;

interface TreeFields {
  readonly leafSize: number;
  readonly nodes: Struct<HullNode>;
  readonly hulls: Float64Array;
  readonly members: Int32Array;
}

/** The fields of a HullTree over so many shapes, and the most nodes that it can have. */
export function roomForHullTree(arena: Arena, count: number): [TreeFields, number] {
  const leafSize = Math.max(LEAF_SIZE, Math.ceil(count / MOST_LEAVES));
  const mostNodes = 2 * Math.floor(count / leafSize) + 1;
  const nodes = arena.roomFor(HullNode, mostNodes);
  const hulls = arena.allocate(Float64Array, 2 * HULL_CORNERS * mostNodes);
  return [{ leafSize, nodes, hulls, members: arena.allocate(Int32Array, count) }, mostNodes];
}
