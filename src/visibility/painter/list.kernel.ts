// Newell's list of the polygons still to be painted. Nothing moves in it. Its head is a stack of the marked polygons,
// each waiting for the next, and the rest is the sorted order. A split polygon stands for its two parts.

import { GrowingList } from "../painting/list.kernel";
import { CandidateLists } from "./candidates/lists.kernel";
import { PolygonPair } from "./pair.kernel";
import { NO_POLYGON, PaintState } from "./polygon.kernel";
import { PainterPolygons } from "./polygons.kernel";

@unmanaged
export class PainterList {
  polygons: PainterPolygons;
  /** The farthest whole triangle that has not had its turn. */
  next: i32;
  stack: GrowingList;
  /** What is left of the farthest triangle, and then the candidates that each marked polygon has still to be tested against. */
  pending: GrowingList;
  /** Where each marked polygon's candidates begin in `pending`. */
  starts: GrowingList;
  /** How many times a polygon has been marked. */
  marks: f64;

  /** For the next mark. Before that, a candidate may give way to its parts, once for each split. */
  @inline hasRoom(): bool {
    return this.pending.hasRoom(this.polygons.count + 3) && this.stack.hasRoom(1) && this.starts.hasRoom(1);
  }

  @inline get hasMarked(): bool {
    return this.stack.length > 0;
  }

  @inline get markedCount(): i32 {
    return this.stack.length;
  }

  @inline get latestMarked(): i32 {
    return this.stack.last();
  }

  @inline marked(place: i32): i32 {
    return this.stack.at(place);
  }

  @inline isMarked(polygon: i32): bool {
    return this.polygons.at(polygon).state === PaintState.marked;
  }

  /** Of a marked polygon. */
  placeOf(polygon: i32): i32 {
    let place = this.stack.length - 1;
    while (this.stack.at(place) !== polygon) place--;
    return place;
  }

  /** While none is marked. */
  @inline takeFarthest(): i32 {
    const pending = this.pending;
    while (pending.length > 0 || this.next < this.polygons.wholeCount) {
      const polygon = pending.length > 0 ? pending.pop() : this.next++;
      const state = this.polygons.at(polygon).state;
      if (state === PaintState.waiting) return polygon;
      if (state === PaintState.split) this.putBackParts(polygon);
    }
    return NO_POLYGON;
  }

  /** The latest marked polygon's next. Of one that is split, the parts come instead, if the whole is within reach. */
  @inline takeCandidate(): i32 {
    const polygons = this.polygons;
    const pending = this.pending;
    const start = this.starts.last();
    while (pending.length > start) {
      const polygon = pending.pop();
      const candidate = polygons.at(polygon);
      if (candidate.state === PaintState.painted) continue;
      if (candidate.state !== PaintState.split) return polygon;
      if (polygons.at(this.latestMarked).mayHide(candidate.box, candidate.farthest)) this.putBackParts(polygon);
    }
    return NO_POLYGON;
  }

  /** Undoes the taking of a polygon. */
  @inline putBack(polygon: i32): void {
    this.pending.push(polygon);
  }

  @inline putBackParts(polygon: i32): void {
    this.putBack(this.polygons.at(polygon).firstPart + 1);
    this.putBack(this.polygons.at(polygon).firstPart);
  }

  /** It keeps its old place too, so that its parts are met there if it is split. */
  mark(polygon: i32, candidates: CandidateLists): void {
    this.putBack(polygon);
    this.polygons.at(polygon).state = PaintState.marked;
    this.stack.push(polygon);
    this.starts.push(this.pending.length);
    candidates.addUnpainted(polygon, this.pending);
    this.marks++;
  }

  /** Also unmarks those that it waits for. */
  unmark(polygon: i32): void {
    while (this.isMarked(polygon)) {
      this.polygons.at(this.stack.pop()).state = PaintState.waiting;
      this.pending.length = this.starts.pop();
    }
  }

  /** Of the cycle of marked polygons from a place on, forgets the one wait whose overlap is least. */
  dropThinnestLink(first: i32, pair: PolygonPair): void {
    let thinnest = first;
    let leastArea = pair.overlapArea(this.latestMarked, this.marked(first));
    for (let place = first + 1; place < this.markedCount; place++) {
      const area = pair.overlapArea(this.marked(place - 1), this.marked(place));
      if (area >= leastArea) continue;
      thinnest = place;
      leastArea = area;
    }
    // The candidate that closed the cycle has been taken already.
    if (thinnest === first) return;
    this.unmark(this.marked(thinnest));
    this.pending.pop();
  }
}
