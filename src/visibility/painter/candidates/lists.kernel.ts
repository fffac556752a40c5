// Each polygon's overlap candidates: the whole triangles that it may hide or cross. In a tangle a polygon is marked many
// times and split many times, and a part hides nothing that the whole did not, so one search serves them all.

import { intAt, setInt } from "../../../kernel/memory.kernel";
import { keyedAt, setKeyed, sortKeyed } from "../../../kernel/radix-sort.kernel";
import { Ints } from "../../../kernel/types.kernel";
import { GrowingList } from "../../painting/list.kernel";
import { PaintState, polygonAt } from "../polygon.kernel";
import { PainterPolygons } from "../polygons.kernel";
import { DepthTree } from "./depth-tree.kernel";
import { CandidateGrid, PainterCells } from "./grid.kernel";

/** All lists are forgotten once they hold this many entries for each polygon, and this many more. */
const ENTRIES_EACH = 4;
const SPARE_ENTRIES = 1 << 22;
const UNLISTED = -1;

/** A list is made by `search`, then `keep` for some of those found, then `finishList`. */
@unmanaged
export class CandidateLists {
  /** The first cell of `order` that the searching polygon touches. */
  firstCell: v128;
  polygons: PainterPolygons;
  grid: CandidateGrid;
  /** This takes over from the grid, if that proves crowded. */
  tree: DepthTree;
  /** A list is in the order of the first of these cells that each member shares with the polygon. */
  order: PainterCells;
  /** Where each polygon's list is in `entries`. A list is its length and then its members. */
  starts: GrowingList;
  entries: GrowingList;
  /** Where the latest search's results are in `entries`, and whether they came from the list of a larger polygon. */
  foundAt: i32;
  isInherited: bool;
  /** Those kept so far, with their cells. */
  keyed: Ints;
  keptCount: i32;
  /** What searches have cost and yielded: entries of the grid looked at, candidates found, and candidates kept. */
  looks: f64;
  finds: f64;
  keeps: f64;

  @inline hasRoom(): bool {
    const starts = this.starts;
    return starts.hasRoom(this.polygons.count - starts.length) && this.entries.hasRoom(this.polygons.wholeCount + 2);
  }

  areListed(polygon: i32): bool {
    const starts = this.starts;
    const count = this.polygons.count;
    if (this.entries.length > ENTRIES_EACH * count + SPARE_ENTRIES) starts.length = this.entries.length = 0;
    while (starts.length < count) starts.push(UNLISTED);
    return starts.at(polygon) !== UNLISTED;
  }

  /** Finds the unpainted whole triangles whose extents overlap a polygon's, and returns how many. */
  search(polygon: i32): i32 {
    const polygons = this.polygons;
    const entries = this.entries;
    this.foundAt = ++entries.length;
    let whole = polygon;
    while (whole >= polygons.wholeCount && this.starts.at(whole) === UNLISTED) whole = polygons.part(whole).parent;
    this.isInherited = this.starts.at(whole) !== UNLISTED;
    if (this.isInherited) this.inherit(polygon, this.starts.at(whole));
    else if (changetype<usize>(this.tree)) this.tree.findCandidates(polygon, entries);
    else this.looks += this.grid.findCandidates(polygon, entries);
    this.firstCell = this.order.exactFirstCell(polygon);
    this.keptCount = 0;
    return entries.length - this.foundAt;
  }

  inherit(polygon: i32, start: i32): void {
    const records = this.polygons.records.items;
    const entries = this.entries.items;
    let end = this.entries.length;
    for (let at = start + 1, last = start + intAt(entries, start); at <= last; at++) {
      const other = polygonAt(records, intAt(entries, at));
      // Whether it counts is too erratic to branch on.
      setInt(entries, end, intAt(entries, at));
      end +=
        i32(other.state !== PaintState.painted) & i32(polygonAt(records, polygon).mayHide(other.box, other.farthest));
    }
    this.entries.length = end;
  }

  @inline found(k: i32): i32 {
    return this.entries.at(this.foundAt + k);
  }

  /** Nearly all that a part inherits would be kept. There a test pays only if it may spare the tests of many parts. */
  @inline isWorthTesting(candidate: i32): bool {
    return !this.isInherited || this.polygons.at(candidate).state === PaintState.split;
  }

  @inline keep(candidate: i32): void {
    const order = this.order;
    const cell = order.indexOf(i32x4.max_s(this.firstCell, order.firstCell(this.polygons.at(candidate).box)));
    setKeyed(this.keyed, this.keptCount++, (u64(cell) << 32) | u64(candidate));
  }

  finishList(polygon: i32): void {
    const entries = this.entries;
    const count = this.keptCount;
    if (!this.isInherited) {
      this.finds += entries.length - this.foundAt;
      this.keeps += count;
    }
    sortKeyed(this.keyed, count);
    entries.length = this.foundAt - 1;
    setInt(this.starts.items, polygon, entries.length);
    entries.push(count);
    for (let at = 0; at < count; at++) entries.push(i32(keyedAt(this.keyed, at)));
  }

  /** Adds to another list those of a polygon's candidates that are not yet painted. */
  addUnpainted(polygon: i32, to: GrowingList): void {
    const records = this.polygons.records.items;
    const entries = this.entries.items;
    const start = this.starts.at(polygon);
    let end = to.length;
    for (let at = start + 1, last = start + intAt(entries, start); at <= last; at++) {
      setInt(to.items, end, intAt(entries, at));
      end += i32(polygonAt(records, intAt(entries, at)).state !== PaintState.painted);
    }
    to.length = end;
  }
}
