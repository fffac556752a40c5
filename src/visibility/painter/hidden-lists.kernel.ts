// Remembers which whole triangles each polygon may hide or cross. In a tangle a polygon is marked many times and split
// many times, and a part hides nothing that the whole did not, so one search serves them all.

import { intAt, setInt } from "../../kernel/memory.kernel";
import { keyedAt, setKeyed, sortKeyed } from "../../kernel/radix-sort.kernel";
import { Ints } from "../../kernel/types.kernel";
import { GrowingList } from "../painting/list.kernel";
import { HullTree } from "./hull-tree.kernel";
import { isWithinReach, PAINTER_POLYGON_INTS, PaintState, polygonAt } from "./polygon.kernel";
import { PainterPolygons, PaintRelation } from "./polygons.kernel";
import { PainterCells, RivalGrid } from "./rival-grid.kernel";

/** All lists are forgotten once they hold this many entries for each polygon, and this many more. */
const ENTRIES_EACH = 4;
const SPARE_ENTRIES = 1 << 22;
const UNKNOWN = -1;

@unmanaged
export class HiddenLists {
  polygons: PainterPolygons;
  grid: RivalGrid;
  /** This takes over from the grid, if that proves crowded. */
  tree: HullTree;
  /** A list is in the order of the first of these cells that each member shares with the polygon. */
  order: PainterCells;
  /** What has been done since these were cleared. */
  found: i32;
  looks: i32;
  tests: i32;
  /** Where each polygon's list is in `entries`. A list is its length and then its members. */
  starts: GrowingList;
  entries: GrowingList;
  /** Room for a key for each whole triangle. */
  keyed: Ints;

  @inline polygonCount(): i32 {
    return this.polygons.records.length / PAINTER_POLYGON_INTS;
  }

  @inline hasRoom(): bool {
    const starts = this.starts;
    return starts.hasRoom(this.polygonCount() - starts.length) && this.entries.hasRoom(this.polygons.wholeCount + 1);
  }

  /** Lists the rivals that matter. The painting's order follows from theirs. */
  findRivals(polygon: i32, rivals: GrowingList): void {
    const starts = this.starts;
    const entries = this.entries;
    if (entries.length > ENTRIES_EACH * this.polygonCount() + SPARE_ENTRIES) starts.length = entries.length = 0;
    while (starts.length < this.polygonCount()) starts.push(UNKNOWN);
    if (starts.at(polygon) === UNKNOWN) this.learn(polygon);
    const start = starts.at(polygon);
    const records = this.polygons.records.items;
    const found = rivals.items;
    let count = rivals.length;
    for (
      let at = entries.items + (usize(start + 1) << 2), end = at + (usize(entries.at(start)) << 2);
      at < end;
      at += 4
    ) {
      setInt(found, count, load<i32>(at));
      count += i32(polygonAt(records, load<i32>(at)).state !== PaintState.painted);
    }
    rivals.length = count;
  }

  learn(polygon: i32): void {
    const polygons = this.polygons;
    const entries = this.entries;
    const start = entries.length++;
    let known = polygon;
    while (known >= polygons.wholeCount && this.starts.at(known) === UNKNOWN) known = polygons.part(known).parent;
    const inherited = this.starts.at(known);
    if (inherited === UNKNOWN) {
      if (changetype<usize>(this.tree)) this.tree.findRivals(polygon, entries);
      else this.looks += this.grid.findRivals(polygon, entries);
    }
    const from = (inherited === UNKNOWN ? start : inherited) + 1;
    const to = inherited === UNKNOWN ? entries.length : from + entries.at(inherited);

    const firstCell = this.order.exactFirstCell(polygon);
    const near = this.keepWithinReach(polygon, from, to, start + 1);
    let count = 0;
    for (let at = start + 1; at < near; at++) {
      const member = entries.at(at);
      const rival = polygons.at(member);
      // Nearly all that a part inherits would pass the test. It pays only where it may spare a test of many parts.
      if (inherited === UNKNOWN || rival.state === PaintState.split) {
        this.tests++;
        if (polygons.relation(polygon, member) === PaintRelation.nothing) continue;
      }
      const cell = this.order.indexOf(i32x4.max_s(firstCell, this.order.firstCell(rival.box)));
      setKeyed(this.keyed, count++, (u64(cell) << 32) | u64(member));
    }
    if (inherited === UNKNOWN) this.found += count;
    sortKeyed(this.keyed, count);
    setInt(this.starts.items, polygon, start);
    entries.length = start;
    entries.push(count);
    for (let at = 0; at < count; at++) entries.push(i32(keyedAt(this.keyed, at)));
  }

  /** Copies to `start` on the entries that are not painted and that a polygon may hide. Returns their end. */
  keepWithinReach(polygon: i32, from: i32, to: i32, start: i32): i32 {
    const records = this.polygons.records.items;
    const entries = this.entries.items;
    const opposite = polygonAt(records, polygon).opposite();
    const nearest = polygonAt(records, polygon).nearest;
    let end = start;
    for (let at = from; at < to; at++) {
      const member = intAt(entries, at);
      const rival = polygonAt(records, member);
      setInt(entries, end, member);
      end += i32(rival.state !== PaintState.painted) & i32(isWithinReach(rival.box, rival.farthest, opposite, nearest));
    }
    return end;
  }
}
