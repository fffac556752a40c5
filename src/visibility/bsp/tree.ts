// Builds the tree, depth first, with a stack of its own.

import type { Stage } from "../../geometry/stage.js";
import { doubles, IntList, withRoom } from "../../util/arrays.js";
import { refuseTooManyPieces } from "../../util/limits.js";
import { BEHIND, Fragments, IN_FRONT, IN_PLANE } from "./fragments.js";
import { Splitters } from "./splitters.js";

export const NO_NODE = -1;

export interface Tree {
  readonly nodeCount: number;
  /** a, b, c, d for each node. Its front is where a·x + b·y + c·z + d > 0. */
  readonly planes: Float64Array;
  /** The node behind and the node in front. */
  readonly children: Int32Array;
  /** A triangle and its latest cut, for each polygon in a node's plane. Node n has from listStarts[n] to the next. */
  readonly listed: Int32Array;
  readonly listStarts: Int32Array;
  /** For each cut: 2·node + (1 for the front), and the cut before it. */
  readonly cuts: Int32Array;
  readonly depth: number;
  readonly splits: number;
}

export function buildTree(stage: Stage): Tree {
  const fragments = new Fragments(stage);
  const splitters = new Splitters(fragments);
  const [children, listed, listStarts, fronts] = Array.from({ length: 4 }, () => new IntList());
  let planes = doubles(4 * stage.triangleCount);
  let deepest = 0;

  // Each job is a list of fragments, which stays in the order of their triangles. The latest job's is on top.
  const lists = new IntList();
  const jobs = new IntList();
  const addJob = (from: number, link: number, depth: number): void => {
    if (lists.length === from) return;
    jobs.push(fragments.count);
    jobs.push(depth);
    jobs.push(link);
    jobs.push(from);
  };
  for (let triangle = 0; triangle < stage.triangleCount; triangle++) lists.push(triangle);
  addJob(0, NO_NODE, 1);

  while (jobs.length > 0) {
    const from = jobs.pop();
    const link = jobs.pop();
    const depth = jobs.pop();
    fragments.forgetFrom(jobs.pop());
    const node = listStarts.length;
    if (link !== NO_NODE) children.items[link] = node;
    children.push(NO_NODE);
    children.push(NO_NODE);
    listStarts.push(listed.length);
    deepest = Math.max(deepest, depth);
    refuseTooManyPieces(fragments.splits, stage.triangleCount);

    const to = lists.length;
    const splitter = splitters.choose(lists.items, from, to);
    const { plane } = splitters;
    planes = withRoom(planes, 4 * node + 4);
    for (let k = 0; k < 4; k++) planes[4 * node + k] = plane[k];

    lists.length = from;
    fronts.length = 0;
    for (let at = from; at < to; at++) {
      const fragment = lists.items[at];
      const side = fragment === splitter ? IN_PLANE : fragments.sideOf(fragment, plane);
      if (side === IN_PLANE) {
        listed.push(fragments.triangle(fragment));
        listed.push(fragments.latestCut(fragment));
      } else if (side === BEHIND) {
        lists.push(fragment);
      } else if (side === IN_FRONT) {
        fronts.push(fragment);
      } else {
        const behind = fragments.split(fragment, plane, node);
        lists.push(behind);
        fronts.push(behind + 1);
      }
    }
    addJob(from, 2 * node, depth + 1);
    const middle = lists.length;
    for (let at = 0; at < fronts.length; at++) lists.push(fronts.items[at]);
    addJob(middle, 2 * node + 1, depth + 1);
  }

  const nodeCount = listStarts.length;
  listStarts.push(listed.length);
  const tables = { children: children.items, listed: listed.items, listStarts: listStarts.items };
  return { ...tables, nodeCount, planes, cuts: fragments.cuts.items, depth: deepest, splits: fragments.splits };
}
