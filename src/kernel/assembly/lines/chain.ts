// Joins segments into polylines. A stroke starts where an odd number of them meet, since one must end there anyway,
// and at each junction goes on as straight as it can.

import { intAt, recordAt, setInt } from "../core/memory";
import { Bytes, Doubles, Ints } from "../core/types";
import { cross2, dot2, Polylines } from "./polylines";
import { endAt, segmentAt } from "./segment";

/** Ends are the same point if they round to the same 1/512 pixel. */
const GRAIN: f64 = 512;
/** A point this near the line between its neighbours is left out. */
const STRAIGHT: f64 = 1e-3;
/** A hub may have thousands of spokes, and the first few will do. */
const MOST_TRIED = 16;

@unmanaged
export class Junction {
  x: i32;
  y: i32;
  /** The head of a linked list of the ends that meet here. */
  firstEnd: i32;
  /** How many of them are still to draw. */
  degree: i32;
}

/** A chosen segment has two ends, twice its place among the chosen and the next. */
@unmanaged
export class Chainer {
  segments: Doubles;
  chosen: Ints;
  /** A hash table of junctions plus 1, at first all zero. */
  table: Ints;
  tableBits: i32;
  junctions: Junction;
  junctionCount: i32;
  /** Each end's junction, and the next end there or −1. */
  junctionOf: Ints;
  nextEnds: Ints;
  isDrawn: Bytes;
  paths: Polylines;

  @inline place(end: i32): v128 {
    return endAt(this.segments, 2 * intAt(this.chosen, end >> 1) + (end & 1));
  }

  @inline hasDrawn(end: i32): bool {
    return load<bool>(this.isDrawn + usize(end >> 1));
  }
}

/** Adds the segments of one kind in a range to a list that has so many, and returns its new length. */
export function chooseSegments(segments: Doubles, from: i32, to: i32, kind: i32, chosen: Ints, count: i32): i32 {
  for (let at = from; at < to; at++) if (segmentAt(segments, at).lineKind === f64(kind)) setInt(chosen, count++, at);
  return count;
}

export function chainSegments(chainer: Chainer, count: i32): void {
  for (let end = 0; end < 2 * count; end++) attach(chainer, end);
  for (let at = 0; at < chainer.junctionCount; at++)
    if (recordAt(chainer.junctions, at).degree & 1) follow(chainer, recordAt(chainer.junctions, at));
  for (let at = 0; at < chainer.junctionCount; at++)
    while (recordAt(chainer.junctions, at).degree > 0) follow(chainer, recordAt(chainer.junctions, at));
}

function attach(chainer: Chainer, end: i32): void {
  const point = chainer.place(end);
  const x = rounded(f64x2.extract_lane(point, 0) * GRAIN);
  const y = rounded(f64x2.extract_lane(point, 1) * GRAIN);
  const table = chainer.table;
  let place = ((x * 0x1e3779b1 + y) * 0x45d9f3b5) >>> (32 - chainer.tableBits);
  for (; intAt(table, place); place = (place + 1) & ((1 << chainer.tableBits) - 1)) {
    const known = recordAt(chainer.junctions, intAt(table, place) - 1);
    if (known.x === x && known.y === y) break;
  }
  if (!intAt(table, place)) {
    v128.store(changetype<usize>(recordAt(chainer.junctions, chainer.junctionCount++)), i32x4(x, y, -1, 0));
    setInt(table, place, chainer.junctionCount);
  }
  const junction = recordAt(chainer.junctions, intAt(table, place) - 1);
  setInt(chainer.junctionOf, end, intAt(table, place) - 1);
  setInt(chainer.nextEnds, end, junction.firstEnd);
  junction.firstEnd = end;
  junction.degree++;
}

export function isSameJunction(a: v128, b: v128): bool {
  return (
    rounded(f64x2.extract_lane(a, 0) * GRAIN) === rounded(f64x2.extract_lane(b, 0) * GRAIN) &&
    rounded(f64x2.extract_lane(a, 1) * GRAIN) === rounded(f64x2.extract_lane(b, 1) * GRAIN)
  );
}

/** A half goes up. @inline */
function rounded(value: f64): i32 {
  return i32(ceil(value)) - i32(ceil(value) - 0.5 > value);
}

function follow(chainer: Chainer, start: Junction): void {
  const paths = chainer.paths;
  // It runs from the last point that stays to the latest one.
  let heading = f64x2.splat(0);
  for (let junction = start, isFirst = true; junction.degree > 0; isFirst = false) {
    const end = straightest(chainer, junction, heading);
    store<bool>(chainer.isDrawn + usize(end >> 1), true);
    junction.degree--;
    junction = recordAt(chainer.junctions, intAt(chainer.junctionOf, end ^ 1));
    junction.degree--;
    const step = f64x2.sub(chainer.place(end ^ 1), chainer.place(end));
    const aside = cross2(step, heading);
    const goesOn =
      dot2(step, heading) > 0 && abs(aside) < STRAIGHT * sqrt(min(dot2(step, step), dot2(heading, heading)));
    if (isFirst) paths.addPoint(chainer.place(end));
    if (goesOn) paths.pointCount--;
    paths.addPoint(chainer.place(end ^ 1));
    heading = goesOn ? f64x2.add(heading, step) : step;
  }
  paths.endPath();
}

function straightest(chainer: Chainer, junction: Junction, heading: v128): i32 {
  while (chainer.hasDrawn(junction.firstEnd)) junction.firstEnd = intAt(chainer.nextEnds, junction.firstEnd);
  let best = junction.firstEnd;
  if (junction.degree === 1) return best;
  let most = -Infinity;
  for (let end = best, tried = 0; end >= 0 && tried < MOST_TRIED; end = intAt(chainer.nextEnds, end), tried++) {
    if (chainer.hasDrawn(end)) continue;
    const step = f64x2.sub(chainer.place(end ^ 1), chainer.place(end));
    const ahead = dot2(step, heading) / sqrt(dot2(step, step));
    if (!(ahead > most)) continue;
    best = end;
    most = ahead;
  }
  return best;
}
