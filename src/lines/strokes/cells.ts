// Lays square cells over what a picture holds.

import type { View } from "../../camera/view/view.js";

export interface Cells {
  readonly left: number;
  readonly top: number;
  readonly cellSize: number;
  readonly columns: number;
  readonly rows: number;
}

/** Left, top, right and bottom of a box on the heap that any point in the picture widens. */
export function emptyBox({ arena, width, height }: View): Float64Array {
  return arena.copy(Float64Array, [width / 2, height / 2, -width / 2, -height / 2]);
}

/** About a cell for every two items in a box, or larger cells until they are accepted. */
export function cellsOver(
  { width, height }: View,
  box: Float64Array,
  itemCount: number,
  accepts?: (cells: Cells) => boolean,
): Cells {
  const [left, top] = [Math.max(box[0], -width / 2), Math.max(box[1], -height / 2)];
  const across = Math.max(Math.min(box[2], width / 2) - left, 1e-3);
  const down = Math.max(Math.min(box[3], height / 2) - top, 1e-3);
  for (let cellSize = Math.sqrt((across * down * 2) / (itemCount + 1)) / 1.5; ; ) {
    cellSize *= 1.5;
    const cells = { left, top, cellSize, columns: Math.ceil(across / cellSize), rows: Math.ceil(down / cellSize) };
    if (!accepts || accepts(cells)) return cells;
  }
}
