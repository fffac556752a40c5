// Hidden-line removal in object space, after Roberts (1963). A face hides the part of a line that is inside its outline
// and behind its plane. Those are four conditions, each linear along the line on the screen, so the part is one interval
// that is found exactly. What no face's interval covers is visible.
//
// In a stack nearly every face hides much the same part. So crowded nodes are taken in order of how much more they might
// hide, and dropped once that is nothing.

import { intAt, pointAt, recordAt, setInt } from "../core/memory";
import { Doubles, Ints } from "../core/types";
import { Cover, Prospects } from "./cover";
import { LineKind } from "./edges";
import { ViewedLine } from "./line";
import { SEARCH_CHUNK, Search } from "./search";
import { placesMetBy } from "./strips";
import { OccluderNode, OccluderTree } from "./tree";

/** Less than this is what rounding leaves at a corner. */
const SHORTEST: f64 = 1e-3;
/** A prism costs as much as several faces, so none is tried until a line has met so many. */
const FEW_FACES = 32;
/** Lines come near those before them, so the faces that hid those are tried first. It is a power of two. */
export const RECENT_HIDERS = 4;

@unmanaged
export class LineCutter {
  points: Doubles;
  /** Two of the points for each line. From a point to itself is a dot. */
  ends: Ints;
  /** A line of a negative kind is left out. */
  kinds: Ints;
  keepsHidden: bool;
  /** With none, lines are only clipped. */
  tree: OccluderTree;
  search: Search;
  line: ViewedLine;
  cover: Cover;
  prospects: Prospects;
  /** The places of the occluders that last hid the rest of a line in this task, and how many there have been. */
  recent: Ints;
  recentCount: i32;
  /** How many faces the current line has met. */
  tried: i32;
}

/** A step that writes the segments that show of a chunk of lines, and returns how many doubles they need. */
export function cutLines(cutter: LineCutter, task: i32, _previous: i32): i32 {
  const search = cutter.search;
  search.begin(task);
  cutter.recentCount = 0;
  const end = min(search.itemCount, (task + 1) * SEARCH_CHUNK);
  for (let index = task * SEARCH_CHUNK; index < end && search.written <= search.room; index++) {
    const kind = intAt(cutter.kinds, index);
    if (kind >= 0) cutLine(cutter, intAt(cutter.ends, 2 * index), intAt(cutter.ends, 2 * index + 1), kind);
  }
  return search.written;
}

function cutLine(cutter: LineCutter, from: i32, to: i32, kind: i32): void {
  const line = cutter.line;
  const cover = cutter.cover;
  if (!line.project(pointAt(cutter.points, from), pointAt(cutter.points, to))) return;
  cover.count = 0;
  const isAllHidden = changetype<usize>(cutter.tree) !== 0 && findCover(cutter);
  if (isAllHidden && !cutter.keepsHidden) return;
  const dx = line.b.x - line.a.x;
  const dy = line.b.y - line.a.y;
  if (from === to ? !isAllHidden : cover.count === 0) {
    if (from === to || abs(dx) + abs(dy) > SHORTEST) writePart(cutter, 0, 1, kind);
    return;
  }
  const least = SHORTEST / sqrt(dx * dx + dy * dy);
  let hiddenFrom: f64 = 0;
  for (let k = 0; k <= cover.count; k++) {
    const shownFrom = k > 0 ? cover.at(k - 1).to : 0;
    const shownTo = k < cover.count ? cover.at(k).from : 1;
    if (shownTo - shownFrom < least) continue;
    if (cutter.keepsHidden && shownFrom - hiddenFrom > least) writePart(cutter, hiddenFrom, shownFrom, LineKind.hidden);
    writePart(cutter, shownFrom, shownTo, kind);
    hiddenFrom = shownTo;
  }
  if (cutter.keepsHidden && 1 - hiddenFrom > least) writePart(cutter, hiddenFrom, 1, LineKind.hidden);
}

/** Lists the line's hidden intervals. Returns true once they cover it, or there is no room for more. */
function findCover(cutter: LineCutter): bool {
  const line = cutter.line;
  const search = cutter.search;
  const prospects = cutter.prospects;
  line.measure(search.own);
  search.region.setBox(search.own);
  search.region.setStrip(line.a, line.b, line.a, line.view.width + line.view.height);
  for (let k = min(cutter.recentCount, RECENT_HIDERS) - 1; k >= 0; k--) {
    const place = intAt(cutter.recent, k);
    if (search.region.placesOf(cutter.tree, place, place + 1) && hideBy(cutter, place)) return true;
  }
  prospects.count = 0;
  cutter.tried = 0;
  if (walk(cutter, 0)) return true;
  while (prospects.count > 0) {
    const from = prospects.first.from;
    const to = prospects.first.to;
    const node = prospects.first.node;
    const gain = cutter.cover.gain(from, to);
    const isStale = gain < 0.5 * prospects.first.gain;
    prospects.dropFirst();
    if (gain <= 0) continue;
    if (isStale) prospects.push(from, to, gain, node);
    else if (walk(cutter, node)) return true;
  }
  return false;
}

/** Goes through what is below a node, but puts off the crowded nodes. */
function walk(cutter: LineCutter, start: i32): bool {
  const tree = cutter.tree;
  const line = cutter.line;
  const prospects = cutter.prospects;
  const region = cutter.search.region;
  const stack = cutter.search.stack;
  setInt(stack, 0, start);
  for (let waiting = 1; waiting > 0; ) {
    const index = intAt(stack, --waiting);
    const node = recordAt(tree.nodes, index);
    let met = region.childrenOf(node);
    if (node.isCrowded) met &= recordAt(tree.strips, index).metBy(line.a, line.b, line.b);
    // The nearest child is the likeliest to hide the whole line, so it goes on the stack last.
    for (let left = ((met | (met << 4)) >> node.afterNearest) & 15; left; left &= left - 1) {
      const k = (ctz(left) + node.afterNearest) & 3;
      const child = node.child(k);
      if (!child) {
        if (hideByLeaf(cutter, node, k)) return true;
      } else if (cutter.tried < FEW_FACES || !recordAt(tree.nodes, child).isCrowded) setInt(stack, waiting++, child);
      else if (line.findBehindPrism(recordAt(tree.prisms, child))) {
        const gain = cutter.cover.gain(line.from, line.to);
        if (gain <= 0) continue;
        if (prospects.count < prospects.room) prospects.push(line.from, line.to, gain, child);
        else setInt(stack, waiting++, child);
      }
    }
  }
  return false;
}

function hideByLeaf(cutter: LineCutter, node: OccluderNode, k: i32): bool {
  const first = node.first(k);
  const line = cutter.line;
  let met = cutter.search.region.placesOf(cutter.tree, first, node.end(k));
  if (node.isCrowded) met &= placesMetBy(cutter.tree.leafStrips, first, node.end(k), line.a, line.b, line.b);
  for (cutter.tried += popcnt(met); met; met &= met - 1) {
    if (!hideBy(cutter, first + ctz(met))) continue;
    setInt(cutter.recent, cutter.recentCount++ & (RECENT_HIDERS - 1), first + ctz(met));
    return true;
  }
  return false;
}

/** Adds what the occluder at a place in the list hides. @inline */
function hideBy(cutter: LineCutter, place: i32): bool {
  const set = cutter.tree.set;
  const search = cutter.search;
  const line = cutter.line;
  const occluder = intAt(set.list, place);
  if (!line.findBehindFace(set, occluder)) return false;
  // Widening lengthens a sliver's tip, and its box trims that.
  search.other.measure(set, occluder);
  if (!search.other.meets(search.own) || search.other.nearest > search.own.farthest) return false;
  if (cutter.cover.count < cutter.cover.room) return cutter.cover.add(line.from, line.to);
  search.written = search.room + 1;
  return true;
}

function writePart(cutter: LineCutter, from: f64, to: f64, kind: i32): void {
  const a = cutter.line.a;
  const b = cutter.line.b;
  const search = cutter.search;
  search.write((1 - from) * a.x + from * b.x);
  search.write((1 - from) * a.y + from * b.y);
  search.write((1 - to) * a.x + to * b.x);
  search.write((1 - to) * a.y + to * b.y);
  search.write(kind);
}
