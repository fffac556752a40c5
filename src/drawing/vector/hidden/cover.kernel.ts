// The union of the polygons from some place in the painting onwards, which says in a few steps whether it hides the
// one before, however many slivers or layers lie over that.
//
// A stack is settled by subtracting the nearest polygon over a point, which hides most. A fan is settled by contours:
// where two polygons meet along an edge, the number of layers is the same on both sides. So a part that no other kind
// of edge crosses is covered everywhere if it is covered anywhere.

import { holdsPoint } from "../../../geometry/polygon.kernel";
import { intAt, setInt, setVector } from "../../../kernel/memory.kernel";
import { Doubles, Ints } from "../../../kernel/types.kernel";
import { ABSENT, KeyedTree, Meeting, setShapeKey } from "./keyed-tree.kernel";
import { Subtractor, Verdict } from "./subtraction.kernel";

/** Half the side of a square too large to be lost among slivers, which are under 0.008 pixels thick. */
const CLEAR: f64 = 0.0125;
const MOST_STEPS = 2000;

@unmanaged
export class PolygonUnion {
  subtractor: Subtractor;
  /** The first polygon in the union. */
  first: i32;
  /** A polygon's key is its number, once it is in the union. An edge has a key while it is a contour. */
  pieces: KeyedTree;
  contours: KeyedTree;
  /** For each corner, the edge that ends there, counted from 1 and signed by its direction. */
  edges: Ints;
  /** How many more polygons of the union lie on one side of each edge than on the other. */
  surplus: Ints;
  /** Room for four corners. */
  region: Doubles;
}

/** Whether later polygons hide this one, or unknown for a close call. Ask from last to first. */
export function judgeByUnion(union: PolygonUnion, piece: i32): i32 {
  while (union.first > piece + 1) add(union, --union.first);
  const subtractor = union.subtractor;
  const part = subtractor.part;
  if (!subtractor.start(piece)) return Verdict.unknown;
  let hasGap = false;
  for (let step = 0; step < MOST_STEPS; step++) {
    const middle = part.middle();
    setVector(union.region, 0, middle);
    const nearest = union.pieces.leastKey(union.region, 1, Meeting.holds);
    if (nearest === ABSENT) {
      if (step === 0 || isClearAround(union, middle, piece)) return Verdict.shown;
      hasGap = true;
    } else if (union.contours.leastKey(part.corners, part.size, Meeting.enters) !== ABSENT) {
      if (!subtractor.subtract(nearest, true)) return Verdict.unknown;
    }
    if (!subtractor.takeNext()) return hasGap ? Verdict.unknown : Verdict.hidden;
  }
  return Verdict.unknown;
}

function add(union: PolygonUnion, piece: i32): void {
  const starts = union.pieces.shapes.starts;
  setShapeKey(union.pieces, piece, piece);
  for (let corner = intAt(starts, piece); corner < intAt(starts, piece + 1); corner++) {
    const signed = intAt(union.edges, corner);
    if (signed === 0) continue;
    const edge = abs(signed) - 1;
    const surplus = intAt(union.surplus, edge) + (signed > 0 ? 1 : -1);
    setInt(union.surplus, edge, surplus);
    setShapeKey(union.contours, edge, surplus === 0 ? ABSENT : 0);
  }
}

function isClearAround(union: PolygonUnion, point: v128, piece: i32): bool {
  const pieces = union.pieces;
  for (let k = 0; k < 4; k++) {
    const x = f64x2.extract_lane(point, 0) + (k === 1 || k === 2 ? CLEAR : -CLEAR);
    const y = f64x2.extract_lane(point, 1) + (k < 2 ? -CLEAR : CLEAR);
    if (!holdsPoint(pieces.cornersOf(piece), pieces.sizeOf(piece), x, y)) return false;
    setVector(union.region, k, f64x2(x, y));
  }
  return pieces.leastKey(union.region, 4, Meeting.enters) === ABSENT;
}
