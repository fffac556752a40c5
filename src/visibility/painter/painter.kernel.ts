// The loop of Newell, Newell and Sancha's algorithm. visibility/painter/painter.ts gives the idea.

import { intAt, setInt } from "../../kernel/memory.kernel";
import { Bytes } from "../../kernel/types.kernel";
import { GrowingList } from "../painting/list.kernel";
import { UNCUT } from "../painting/pieces.kernel";
import { HiddenLists } from "./hidden-lists.kernel";
import { isWithinReach, PaintState, polygonAt } from "./polygon.kernel";
import { PainterPolygons, PaintRelation } from "./polygons.kernel";

/** A call takes about this many steps, so that JavaScript can show progress. */
const WORK_PER_CALL = 1 << 14;
/** What finding a polygon's rivals costs besides its tests, in steps. */
const SEARCH_WORK = 32;
/** The most by which a step may lengthen the rivals as it goes down among parts. */
const DESCENT = 32;

@unmanaged
export class NewellPainter {
  polygons: PainterPolygons;
  hidden: HiddenLists;
  /** As the sieve leaves them. */
  doubts: Bytes;
  /** The farthest whole triangle that has not had its turn. */
  next: i32;
  /** The marked polygons. Each hides the next, and so waits for it. */
  marked: GrowingList;
  /** The polygons that each marked one has still to be tested against, and where each one's share begins. */
  rivals: GrowingList;
  firstRivals: GrowingList;
  /** These count what the latest call did. */
  work: i32;
  tests: i32;
  reorderings: i32;
  cycles: i32;
  splits: i32;
}

/** Goes on for a while, or until a list lacks room. Returns whether every polygon is painted. */
export function orderPolygons(painter: NewellPainter): bool {
  const polygons = painter.polygons;
  const rivals = painter.rivals;
  const marked = painter.marked;
  const firstRivals = painter.firstRivals;
  polygons.layOutWorkspace();
  painter.work = painter.tests = painter.reorderings = painter.cycles = painter.splits = 0;
  painter.hidden.found = painter.hidden.looks = painter.hidden.tests = 0;
  for (let splitsWithRoom = -1; painter.work < WORK_PER_CALL; painter.work++) {
    if (splitsWithRoom !== painter.splits && !polygons.hasRoom()) return false;
    splitsWithRoom = painter.splits;
    if (!(rivals.hasRoom(polygons.wholeCount + DESCENT + 3) && marked.hasRoom(1) && firstRivals.hasRoom(1)))
      return false;
    if (!painter.hidden.hasRoom()) return false;
    if (rivals.length === 0) {
      paintUndoubted(painter);
      if (painter.next === polygons.wholeCount) return true;
      consider(painter, painter.next++);
    } else if (marked.length === 0 || findRival(painter)) {
      consider(painter, rivals.pop());
    } else {
      firstRivals.pop();
      polygons.paint(marked.pop());
    }
  }
  return false;
}

/** Paints in turn those that hide nothing later, up to the first that may. */
function paintUndoubted(painter: NewellPainter): void {
  const polygons = painter.polygons;
  let next = painter.next;
  for (const end = min(polygons.wholeCount, next + WORK_PER_CALL); next < end; next++) {
    const polygon = polygons.at(next);
    if (polygon.state === PaintState.painted) continue;
    if (polygon.state !== PaintState.waiting || load<u8>(painter.doubts + usize(next))) break;
    polygons.pieces.add(polygon.triangle, UNCUT);
    polygon.progress = PaintState.painted;
  }
  painter.work += next - painter.next;
  painter.next = next;
}

/**
 * Drops the latest marked polygon's rivals that are painted or beyond its extent, and puts its parts in the place of one
 * that is split. Returns whether any is left.
 */
function findRival(painter: NewellPainter): bool {
  const records = painter.polygons.records.items;
  const current = polygonAt(records, painter.marked.last());
  const opposite = current.opposite();
  const nearest = current.nearest;
  const rivals = painter.rivals.items;
  const first = painter.firstRivals.last();
  let count = painter.rivals.length;
  for (const most = count + DESCENT; count > first && count < most; ) {
    const rival = polygonAt(records, intAt(rivals, count - 1));
    if (rival.state === PaintState.painted || !isWithinReach(rival.box, rival.farthest, opposite, nearest)) count--;
    else if (rival.state !== PaintState.split) break;
    else {
      setInt(rivals, count - 1, rival.firstPart + 1);
      setInt(rivals, count++, rival.firstPart);
    }
  }
  painter.rivals.length = count;
  return count > first;
}

/** Decides whether `rival` must go before the latest marked polygon. */
function consider(painter: NewellPainter, rival: i32): void {
  const polygons = painter.polygons;
  const rivals = painter.rivals;
  const record = polygons.at(rival);
  const state = record.state;
  if (state === PaintState.painted) return;
  const current = painter.marked.length > 0 ? painter.marked.last() : -1;
  if (current >= 0 && (current === rival || !polygons.at(current).mayHide(record.box, record.farthest))) return;
  if (state === PaintState.split) {
    rivals.push(record.firstPart + 1);
    rivals.push(record.firstPart);
    return;
  }
  if (current >= 0) {
    painter.tests++;
    const relation = polygons.relation(current, rival);
    if (relation === PaintRelation.crosses) {
      rivals.push(rival);
      // Cutting the smaller one keeps a floor from being diced by everything that stands in it.
      if (polygons.size(rival) < polygons.size(current)) split(painter, rival, current);
      else split(painter, current, rival);
    }
    if (relation !== PaintRelation.hides) return;
    if (state === PaintState.marked) {
      breakCycle(painter, rival);
      return;
    }
    painter.reorderings++;
  }
  // It stays in the list too, so that it is seen again if it is split.
  rivals.push(rival);
  mark(painter, rival);
}

function mark(painter: NewellPainter, polygon: i32): void {
  painter.polygons.at(polygon).progress = PaintState.marked;
  painter.marked.push(polygon);
  painter.firstRivals.push(painter.rivals.length);
  const testsBefore = painter.hidden.tests;
  painter.hidden.findRivals(polygon, painter.rivals);
  painter.work += SEARCH_WORK + painter.hidden.tests - testsBefore;
}

/**
 * If a member's plane cut no other member, the cycle could not get back across it. So a cut exists, unless the cycle
 * hangs on a sliver that rounding has left. Then its thinnest link is let go.
 */
function breakCycle(painter: NewellPainter, first: i32): void {
  const polygons = painter.polygons;
  const marked = painter.marked;
  const last = marked.length - 1;
  let start = last;
  while (marked.at(start) !== first) start--;
  painter.cycles++;
  for (let knife = last; knife >= start; knife--) {
    for (let victim = last; victim >= start; victim--) {
      if (!polygons.straddles(marked.at(victim), marked.at(knife))) continue;
      split(painter, marked.at(victim), marked.at(knife));
      return;
    }
  }
  let thinnest = start;
  let leastArea = polygons.overlapArea(marked.at(last), first);
  for (let at = start + 1; at <= last; at++) {
    const area = polygons.overlapArea(marked.at(at - 1), marked.at(at));
    if (area >= leastArea) continue;
    thinnest = at;
    leastArea = area;
  }
  if (thinnest === start) return;
  unmark(painter, marked.at(thinnest));
  painter.rivals.pop();
}

function split(painter: NewellPainter, victim: i32, knife: i32): void {
  unmark(painter, victim);
  painter.polygons.split(victim, knife);
  painter.splits++;
}

/** Also unmarks those that it waits for. */
function unmark(painter: NewellPainter, polygon: i32): void {
  const polygons = painter.polygons;
  while (polygons.at(polygon).state === PaintState.marked) {
    polygons.at(painter.marked.pop()).progress = PaintState.waiting;
    painter.rivals.length = painter.firstRivals.pop();
  }
}
