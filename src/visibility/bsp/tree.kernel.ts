// Builds a BSP tree, depth first, with a stack of its own. One builder makes the top and sets aside the subtrees below
// it, which others then share out. A node depends only on its list, so the tree is the same however they do.

import { intAt, setInt } from "../../kernel/memory.kernel";
import { Ints } from "../../kernel/types.kernel";
import { GrowingList } from "../painting/list.kernel";
import { BspFragments, BspSide } from "./fragments.kernel";
import { BSP_BRANCH_WORDS, BSP_POLYGON_WORDS, BspKind, BspNode, BspPlane, wordsOf } from "./node.kernel";
import { BspSplitters } from "./splitters.kernel";

/** A call sorts about this many fragments to their sides, so that JavaScript can show progress. */
const WORK_PER_CALL = 1 << 16;
const NODE_WORK = 8;
const JOB_INTS = 5;
const SUBTREE_INTS = 4;

/** What the top of the tree leaves to be built. */
@unmanaged
export class BspSubtrees {
  fragments: BspFragments;
  /** A list no longer than this is set aside. */
  mostFragments: i32;
  /** For each: the link to it, its depth, and where its list begins and ends. */
  entries: GrowingList;
  lists: GrowingList;
  /** How many have been claimed, or more. */
  claimed: Ints;
}

@unmanaged
export class BspBuilder {
  fragments: BspFragments;
  splitters: BspSplitters;
  subtrees: BspSubtrees;
  isTop: bool;
  namesFaces: bool;
  /** One more than a subtree that it has claimed and not yet begun, or 0. */
  waiting: i32;
  hasParts: bool;
  /** Each job is a list of fragments, which stays in the order of their triangles. The latest job's is on top. */
  jobs: GrowingList;
  lists: GrowingList;
  /** The tree's newest block of nodes. */
  nodes: GrowingList;
  nodeCount: i32;
  polygonCount: i32;
  deepest: i32;

  /** The node whose list is being divided, if any. Those behind it gather at the list's start, up to `behindEnd`. */
  node: BspNode;
  depth: i32;
  splitter: i32;
  from: i32;
  next: i32;
  behindEnd: i32;
  fronts: GrowingList;
}

/** Gives the top's builder the job of all the triangles, for which it has room. The root's address will be at `link`. */
export function plantBspTree(builder: BspBuilder, link: Ints): void {
  const count = builder.fragments.geometry.triangleCount;
  for (let triangle = 0; triangle < count; triangle++) builder.lists.push(triangle);
  addJob(builder, 0, link);
}

/** One of several builders goes on for a while, or until a list lacks room. Returns 1 if it has nothing left to do. */
export function buildBspNodes(builders: Ints, index: i32, _previous: i32): i32 {
  const builder = changetype<BspBuilder>(intAt(builders, index));
  for (let work = 0; work < WORK_PER_CALL; work += NODE_WORK) {
    if (!changetype<usize>(builder.node)) {
      if (builder.jobs.length === 0) {
        if (builder.isTop || !claimSubtree(builder)) return 1;
        if (!beginSubtree(builder)) return 0;
      }
      const size = builder.lists.length - builder.jobs.last();
      if (!hasRoomForNode(builder, size)) return 0;
      work += size;
      const link = takeJob(builder);
      if (builder.isTop && size <= builder.subtrees.mostFragments) setAside(builder, link);
      else if (size === 1) addLeaf(builder, link);
      else openNode(builder, link);
    } else if (divide(builder)) closeNode(builder);
    else return 0;
  }
  return 0;
}

function claimSubtree(builder: BspBuilder): bool {
  if (!builder.waiting) builder.waiting = 1 + atomic.add<i32>(builder.subtrees.claimed, 1);
  return SUBTREE_INTS * builder.waiting <= builder.subtrees.entries.length;
}

/** Returns false if it lacks room. */
function beginSubtree(builder: BspBuilder): bool {
  const subtrees = builder.subtrees;
  const at = SUBTREE_INTS * (builder.waiting - 1);
  const from = subtrees.entries.at(at + 2);
  const to = subtrees.entries.at(at + 3);
  builder.hasParts = builder.hasParts || builder.fragments.copyParts(subtrees.fragments);
  if (!(builder.hasParts && builder.lists.hasRoom(to - from) && builder.jobs.hasRoom(JOB_INTS))) return false;
  builder.fragments.parts.length = subtrees.fragments.parts.length;
  builder.fragments.points.length = subtrees.fragments.points.length;
  for (let next = from; next < to; next++) builder.lists.push(subtrees.lists.at(next));
  builder.depth = subtrees.entries.at(at + 1) - 1;
  addJob(builder, 0, usize(subtrees.entries.at(at)));
  builder.waiting = 0;
  return true;
}

/** A job also notes how many fragments there are, so that those of a finished subtree can be freed. */
function addJob(builder: BspBuilder, from: i32, link: usize): void {
  if (builder.lists.length === from) return;
  const jobs = builder.jobs;
  jobs.push(builder.fragments.points.length);
  jobs.push(builder.fragments.parts.length);
  jobs.push(builder.depth + 1);
  jobs.push(i32(link));
  jobs.push(from);
}

/** @inline */
function hasRoomForNode(builder: BspBuilder, size: i32): bool {
  const subtrees = builder.subtrees;
  return (
    builder.jobs.hasRoom(JOB_INTS) &&
    builder.lists.hasRoom(size) &&
    builder.fronts.hasRoom(size) &&
    builder.nodes.hasRoom(BSP_BRANCH_WORDS + BSP_POLYGON_WORDS * size) &&
    (!builder.isTop || (subtrees.entries.hasRoom(SUBTREE_INTS) && subtrees.lists.hasRoom(size)))
  );
}

/** Returns the link to its node. The top frees no fragment, since a subtree may need it. @inline */
function takeJob(builder: BspBuilder): usize {
  const jobs = builder.jobs;
  builder.from = builder.next = builder.behindEnd = jobs.pop();
  const link = usize(jobs.pop());
  builder.depth = jobs.pop();
  builder.deepest = max(builder.deepest, builder.depth);
  const parts = jobs.pop();
  const points = jobs.pop();
  if (!builder.isTop) {
    builder.fragments.parts.length = parts;
    builder.fragments.points.length = points;
  }
  return link;
}

function setAside(builder: BspBuilder, link: usize): void {
  const entries = builder.subtrees.entries;
  const lists = builder.subtrees.lists;
  entries.push(i32(link));
  entries.push(builder.depth);
  entries.push(lists.length);
  for (let at = builder.from; at < builder.lists.length; at++) lists.push(builder.lists.at(at));
  entries.push(lists.length);
  builder.lists.length = builder.from;
}

/** @inline */
function addNode(builder: BspBuilder, link: usize, kind: BspKind): BspNode {
  const node = changetype<BspNode>(builder.nodes.end());
  store<usize>(link, changetype<usize>(node));
  node.header = kind;
  builder.nodes.length += wordsOf(kind);
  builder.nodeCount++;
  return node;
}

/** @inline */
function addPolygon(builder: BspBuilder, node: BspNode, fragment: i32): void {
  builder.nodes.push(builder.fragments.triangle(fragment));
  builder.nodes.push(builder.fragments.latestCut(fragment));
  node.header += 4;
  builder.polygonCount++;
}

function addLeaf(builder: BspBuilder, link: usize): void {
  addPolygon(builder, addNode(builder, link, BspKind.leaf), builder.lists.pop());
}

function openNode(builder: BspBuilder, link: usize): void {
  const splitter = builder.splitters.choose(builder.lists, builder.from, builder.lists.length);
  const node = addNode(builder, link, builder.namesFaces && splitter >= 0 ? BspKind.withFace : BspKind.withPlane);
  store<u64>(node.link(0), 0);
  const plane = builder.splitters.plane;
  if (node.kind === BspKind.withFace) store<i32>(node.splitter, builder.fragments.triangle(splitter));
  else changetype<BspPlane>(node.splitter).set(plane.a, plane.b, plane.c, plane.d);
  builder.splitter = splitter;
  builder.node = node;
}

/** Puts each fragment in the node's plane, behind it or in front of it. Returns false if a split lacks room. */
function divide(builder: BspBuilder): bool {
  const fragments = builder.fragments;
  const lists = builder.lists;
  const node = builder.node;
  const items = lists.items;
  const fronts = builder.fronts.items;
  const splitter = builder.splitter;
  const end = lists.length;
  let behindEnd = builder.behindEnd;
  let frontCount = builder.fronts.length;
  let next = builder.next;
  const splitters = builder.splitters;
  const isAllSampled = splitters.sample.size === end - builder.from;
  const sharesPlanes = fragments.flattenedAt !== 0;
  for (; next < end; next++) {
    let behind = intAt(items, next);
    let inFront = behind;
    const place = u64(next - builder.from);
    let found = isAllSampled
      ? i32(((splitters.behind >> place) & 1) | (((splitters.inFront >> place) & 1) << 1))
      : fragments.sideOf(behind, splitters.plane);
    if (sharesPlanes) found = fragments.refineSide(behind, splitters.plane, found);
    const side = select<i32>(BspSide.inPlane, found, behind === splitter);
    if (side === BspSide.inPlane) addPolygon(builder, node, behind);
    else if (side === BspSide.spanning) {
      if (!fragments.hasRoomToSplit(behind)) break;
      behind = fragments.split(behind, node, splitters.plane);
      inFront = behind + 1;
    }
    // The side is too erratic to branch on, so both lists are written and its bits say which grow.
    setInt(items, behindEnd, behind);
    setInt(fronts, frontCount, inFront);
    behindEnd += side & 1;
    frontCount += side >> 1;
  }
  builder.behindEnd = behindEnd;
  builder.fronts.length = frontCount;
  builder.next = next;
  return next === end;
}

function closeNode(builder: BspBuilder): void {
  builder.lists.length = builder.behindEnd;
  addJob(builder, builder.from, builder.node.link(0));
  for (let at = 0; at < builder.fronts.length; at++) builder.lists.push(builder.fronts.at(at));
  addJob(builder, builder.behindEnd, builder.node.link(1));
  builder.fronts.length = 0;
  builder.node = changetype<BspNode>(0);
}
