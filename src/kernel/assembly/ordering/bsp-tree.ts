// Builds a BSP tree, depth first, with a stack of its own. visibility/bsp/tree.ts says what a tree holds.

import { intAt, setInt } from "../core/memory";
import { BspFragments, BspSide } from "./bsp-fragments";
import { BspSplitters } from "./bsp-splitters";
import { GrowingList } from "./list";

export const BSP_NO_NODE = -1;
/** JavaScript takes the new nodes away after each call. */
export const BSP_NODES_PER_CALL = 2048;
const JOB_INTS = 5;

@unmanaged
export class BspBuilder {
  fragments: BspFragments;
  splitters: BspSplitters;
  /** Each job is a list of fragments, which stays in the order of their triangles. The latest job's is on top. */
  jobs: GrowingList;
  lists: GrowingList;
  children: GrowingList;
  /** The newest entries of the tree's other tables. */
  planes: GrowingList;
  listed: GrowingList;
  listStarts: GrowingList;
  nodeCount: i32;
  listedLength: i32;
  deepest: i32;

  /** The node whose list is being divided. Those behind it gather at the list's start, up to `behindEnd`. */
  isDividing: bool;
  depth: i32;
  splitter: i32;
  from: i32;
  next: i32;
  behindEnd: i32;
  fronts: GrowingList;
}

/** Goes on for a while, or until a list lacks room. Returns whether the tree is finished. */
export function buildBspNodes(builder: BspBuilder): bool {
  if (builder.nodeCount === 0 && builder.jobs.length === 0) {
    const count = builder.fragments.geometry.triangleCount;
    if (!(builder.lists.hasRoom(count) && builder.jobs.hasRoom(JOB_INTS))) return false;
    for (let triangle = 0; triangle < count; triangle++) builder.lists.push(triangle);
    addJob(builder, 0, BSP_NO_NODE);
  }
  for (let made = 0; made < BSP_NODES_PER_CALL; made++) {
    if (!builder.isDividing) {
      if (builder.jobs.length === 0) return true;
      if (!hasRoomForNode(builder)) return false;
      openNode(builder);
    }
    if (!divide(builder)) return false;
    closeNode(builder);
  }
  return false;
}

/** A job also notes how many fragments there are, so that those of a finished subtree can be freed. */
function addJob(builder: BspBuilder, from: i32, link: i32): void {
  if (builder.lists.length === from) return;
  const jobs = builder.jobs;
  jobs.push(builder.fragments.points.length);
  jobs.push(builder.fragments.parts.length);
  jobs.push(builder.depth + 1);
  jobs.push(link);
  jobs.push(from);
}

function hasRoomForNode(builder: BspBuilder): bool {
  const size = builder.lists.length - builder.jobs.last();
  return (
    builder.jobs.hasRoom(JOB_INTS) &&
    builder.lists.hasRoom(size) &&
    builder.fronts.hasRoom(size) &&
    builder.children.hasRoom(2) &&
    builder.planes.hasRoom(4) &&
    builder.listed.hasRoom(2 * size) &&
    builder.listStarts.hasRoom(1)
  );
}

function openNode(builder: BspBuilder): void {
  const jobs = builder.jobs;
  builder.from = builder.next = builder.behindEnd = jobs.pop();
  const link = jobs.pop();
  builder.depth = jobs.pop();
  builder.fragments.parts.length = jobs.pop();
  builder.fragments.points.length = jobs.pop();
  if (link !== BSP_NO_NODE) setInt(builder.children.items, link, builder.nodeCount);
  builder.nodeCount++;
  builder.children.push(BSP_NO_NODE);
  builder.children.push(BSP_NO_NODE);
  builder.listStarts.push(builder.listedLength);
  builder.deepest = max(builder.deepest, builder.depth);

  builder.splitter = builder.splitters.choose(builder.lists, builder.from, builder.lists.length);
  const plane = builder.splitters.plane;
  builder.planes.pushDouble(plane.a);
  builder.planes.pushDouble(plane.b);
  builder.planes.pushDouble(plane.c);
  builder.planes.pushDouble(plane.d);
  builder.isDividing = true;
}

/** Puts each fragment in the node's plane, behind it or in front of it. Returns false if a split lacks room. */
function divide(builder: BspBuilder): bool {
  const fragments = builder.fragments;
  const lists = builder.lists;
  const plane = builder.splitters.plane;
  const items = lists.items;
  const fronts = builder.fronts.items;
  const splitter = builder.splitter;
  const end = lists.length;
  let behindEnd = builder.behindEnd;
  let frontCount = builder.fronts.length;
  let next = builder.next;
  for (; next < end; next++) {
    let behind = intAt(items, next);
    let inFront = behind;
    const side = behind === splitter ? BspSide.inPlane : fragments.sideOf(behind, plane);
    if (side === BspSide.inPlane) {
      builder.listed.push(fragments.triangle(behind));
      builder.listed.push(fragments.latestCut(behind));
      builder.listedLength += 2;
    } else if (side === BspSide.spanning) {
      if (!fragments.hasRoomToSplit(behind)) break;
      behind = fragments.split(behind, plane, builder.nodeCount - 1);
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
  const node = builder.nodeCount - 1;
  builder.lists.length = builder.behindEnd;
  addJob(builder, builder.from, 2 * node);
  for (let at = 0; at < builder.fronts.length; at++) builder.lists.push(builder.fronts.at(at));
  addJob(builder, builder.behindEnd, 2 * node + 1);
  builder.fronts.length = 0;
  builder.isDividing = false;
}
