// Walks a BSP tree from back to front: at each node the far side, then the polygons in the plane, then the near side.

import { MOST_CORNERS } from "../../camera/view/screen.kernel";
import { triangleOf } from "../../geometry/geometry.kernel";
import { intAt, Point, setInt } from "../../kernel/memory.kernel";
import { Ints } from "../../kernel/types.kernel";
import { PaintedPieces } from "../painting/pieces.kernel";
import { BSP_POLYGON_WORDS, BspKind, BspNode } from "./node.kernel";

const NODES_PER_CALL = 8192;
/** On the stack, this marks a node whose far side is done. */
const DUE = 1;
const STRETCH = 2048;

@unmanaged
export class BspWalker {
  pieces: PaintedPieces;
  listedCount: i32;
  /** The eye, whose w is 0 in a parallel view. */
  eye: Point;
  w: f64;
  /** For each of the stage's triangles, 0 or 4·(its first listed triangle + 1), + 2 if it has more, + 1 if its back shows. */
  firstListed: Ints;
  stack: Ints;
  stackSize: i32;
}

/** Fills `firstListed`, which starts as zeros, from the listed triangles from..to. */
export function locateListed(walker: BspWalker, from: i32, to: i32): void {
  for (let listed = from; listed < to; listed++) {
    const id = walker.pieces.id(listed);
    if (listed === 0 || id !== walker.pieces.id(listed - 1))
      setInt(walker.firstListed, triangleOf(id), ((listed + 1) << 2) | (id & 1));
    else setInt(walker.firstListed, triangleOf(id), intAt(walker.firstListed, triangleOf(id)) | 2);
  }
}

/** Goes on for a while, or until the pieces lack room. */
export function walkBspTree(walker: BspWalker): void {
  const stack = walker.stack;
  const eye = walker.eye;
  let size = walker.stackSize;
  for (let visits = 0, stretch = 0; visits < NODES_PER_CALL && size > 0; visits++) {
    const entry = intAt(stack, size - 1);
    // A subtree lies together, so what is around a node will be wanted next. Fetched at once, the trips overlap.
    if (!(entry & DUE) && (entry & -STRETCH) !== stretch) {
      stretch = entry & -STRETCH;
      for (let line = 0; line < STRETCH; line += 64) load<u8>(usize(stretch + line));
    }
    const node = changetype<BspNode>(entry & ~DUE);
    if (!walker.pieces.hasRoom(MOST_CORNERS * node.polygonCount)) break;
    size--;
    if ((entry & DUE) | i32(node.kind === BspKind.leaf)) {
      addPolygons(walker, node);
      continue;
    }
    const plane = node.planeIn(walker.pieces.view.geometry, walker.pieces.facePlane);
    const near = i32(plane.a * eye.x + plane.b * eye.y + plane.c * eye.z + plane.d * walker.w > 0);
    // Which of these there are is too erratic to branch on.
    setInt(stack, size, load<i32>(node.link(near)));
    size += i32(intAt(stack, size) !== 0);
    setInt(stack, size, entry | DUE);
    size += i32(node.polygonCount > 0);
    setInt(stack, size, load<i32>(node.link(1 - near)));
    size += i32(intAt(stack, size) !== 0);
  }
  walker.stackSize = size;
}

/** Back faces go first and earlier triangles last, so that ties fall as they do in the Z-buffer. @inline */
function addPolygons(walker: BspWalker, node: BspNode): void {
  const count = node.polygonCount;
  if (count === 1) addPolygon(walker, node.polygons);
  else {
    for (let isBack = 1; isBack >= 0; isBack--) {
      for (let at = count - 1; at >= 0; at--) {
        const polygon = node.polygons + usize(at) * 4 * BSP_POLYGON_WORDS;
        if ((intAt(walker.firstListed, load<i32>(polygon)) & 1) === isBack) addPolygon(walker, polygon);
      }
    }
  }
}

function addPolygon(walker: BspWalker, polygon: usize): void {
  const pieces = walker.pieces;
  const place = intAt(walker.firstListed, load<i32>(polygon));
  if (place === 0) return;
  const first = (place >> 2) - 1;
  let listed = first;
  do pieces.add(listed++, load<i32>(polygon, 4));
  while (place & 2 && listed < walker.listedCount && pieces.id(listed) === pieces.id(first));
}
