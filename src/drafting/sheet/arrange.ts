// Where the views of a sheet go. Those that are square to the part stand in rows and columns, and pictorial ones fill in.

import type { Box } from "../../drawing/drawing.js";
import { boxesMeet, grown, heightOf, middleOf, moved, type Point, span, union, widthOf } from "../../drawing/plane.js";
import type { SheetView } from "../../options/values.js";
import { cheapest } from "../annotation/dimension.js";

/** Column and row in third-angle projection, where each view is on the side that it is seen from. */
const CELLS: Partial<Record<SheetView, Point>> = {
  front: [0, 0],
  right: [1, 0],
  left: [-1, 0],
  top: [0, -1],
  bottom: [0, 1],
  back: [2, 0],
};

/** Undefined for a pictorial view. First-angle projection puts each view opposite, but the back is on the right in both. */
export function cellOf(view: SheetView, isFirstAngle: boolean): Point | undefined {
  const cell = CELLS[view];
  return cell && isFirstAngle && view !== "back" ? [-cell[0], -cell[1]] : cell;
}

export interface Tile {
  readonly cell: Point | undefined;
  /** Around the view and its marks, from its origin. */
  readonly bounds: Box;
}

/** The part of a sheet that views may have. */
export interface Room {
  readonly box: Box;
  /** The title block, in its bottom right corner. */
  readonly corner: Box;
}

export interface Arrangement {
  readonly origins: readonly Point[];
  readonly bounds: Box;
  readonly fits: boolean;
}

/** The tiles at least `gap` apart, in the middle of the room if they fit it. */
export function arrange(tiles: readonly Tile[], gap: number, room: Room): Arrangement {
  const [xs, ys] = [0, 1].map((axis) => positionsAlong(tiles, axis, gap));
  const origins = tiles.map(({ cell }): Point | undefined => cell && [xs.get(cell[0]) ?? 0, ys.get(cell[1]) ?? 0]);
  const taken = (): Box[] => tiles.flatMap(({ bounds }, k) => (origins[k] ? [moved(bounds, origins[k])] : []));
  for (const [k, { bounds }] of tiles.entries())
    origins[k] ??= taken().length > 0 ? placeBeside(taken(), bounds, gap, room) : [0, 0];
  const { shift, fits } = settleIn(room, taken());
  return {
    origins: (origins as Point[]).map(([x, y]) => [x + shift[0], y + shift[1]]),
    bounds: moved(union(taken()), shift),
    fits,
  };
}

/** The origin of each column or row. Views in one share it, which aligns them. */
function positionsAlong(tiles: readonly Tile[], axis: number, gap: number): Map<number, number> {
  const positions = new Map<number, number>();
  let edge = 0;
  for (const line of [-1, 0, 1, 2]) {
    const inLine = tiles.filter(({ cell }) => cell?.[axis] === line);
    if (inLine.length === 0) continue;
    const bounds = union(inLine.map((tile) => tile.bounds));
    positions.set(line, edge - bounds[axis]);
    edge += bounds[axis + 2] - bounds[axis] + gap;
  }
  return positions;
}

/** Tries each place that lines up with a view or abuts one. The upper right is customary, and wins a near tie. */
function placeBeside(taken: readonly Box[], bounds: Box, gap: number, room: Room): Point {
  const whole = union(taken);
  const [xs, ys] = [0, 1].map((axis) =>
    [whole, ...taken].flatMap((box) => [
      middleOf(box)[axis] - middleOf(bounds)[axis],
      box[axis + 2] + gap - bounds[axis],
      box[axis] - gap - bounds[axis + 2],
      box[axis] - bounds[axis],
      box[axis + 2] - bounds[axis + 2],
    ]),
  );
  const choices = xs.flatMap((x) =>
    ys.flatMap((y) => {
      const box = moved(bounds, [x, y]);
      if (taken.some((other) => boxesMeet(grown(box, 0.999 * gap), other))) return [];
      const all = union([whole, box]);
      const [across, down] = [widthOf(all) / widthOf(room.box), heightOf(all) / heightOf(room.box)];
      const [right, below] = span(middleOf(whole), middleOf(box));
      const habit = (right < 1 ? 0.08 : 0) + (below > 1 ? 0.04 : 0);
      const cost = (Math.max(across, down) + across + down) * (1 + habit);
      return { origin: [x, y] as const, cost: cost + (settleIn(room, [...taken, box]).fits ? 0 : 10) };
    }),
  );
  return cheapest(choices).origin;
}

/** Above the title block if there is room, or else as near the middle as it lets them be. */
function settleIn({ box, corner }: Room, taken: readonly Box[]): { shift: Point; fits: boolean } {
  const whole = union(taken);
  const [spareX, spareY] = [widthOf(box) - widthOf(whole), heightOf(box) - heightOf(whole)];
  const shiftBy = (x: number, y: number): Point => [box[0] - whole[0] + x, box[1] - whole[1] + y];
  const above = spareY - (box[3] - corner[1]);
  if (spareX < -1e-6 || spareY < -1e-6) return { shift: shiftBy(spareX / 2, spareY / 2), fits: false };
  if (above >= -1e-6) return { shift: shiftBy(spareX / 2, above / 2), fits: true };
  const shift = [0.5, 0.25, 0]
    .flatMap((x) => [0.5, 0.25, 0].map((y) => shiftBy(x * spareX, y * spareY)))
    .find((by) => !taken.some((own) => boxesMeet(moved(own, by), corner)));
  return { shift: shift ?? shiftBy(spareX / 2, 0), fits: shift !== undefined };
}
