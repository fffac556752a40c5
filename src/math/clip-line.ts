// Two ways to clip a line.

export type Box = readonly [left: number, top: number, right: number, bottom: number];

/**
 * One step of Liang and Barsky's clipper (1984). Something that is linear along a line has the values `atStart` and
 * `atEnd`; this narrows `range`, two shares of the way, to where it is at least 0. Returns whether anything is left.
 */
export function narrow(range: Float64Array, atStart: number, atEnd: number): boolean {
  if (atStart < 0) {
    if (atEnd < 0) return false;
    range[0] = Math.max(range[0], atStart / (atStart - atEnd));
  } else if (atEnd < 0) {
    range[1] = Math.min(range[1], atStart / (atStart - atEnd));
  }
  return range[0] < range[1];
}

/** Cohen and Sutherland's clipper. Cuts x0, y0, x1, y1 to a box, in place, and returns whether anything is left. */
export function clipToBox(line: Float64Array, box: Box): boolean {
  // Each cut settles one side for one end, so four are enough, however they round.
  for (let cuts = 0; ; cuts++) {
    const first = outcode(line[0], line[1], box);
    const second = outcode(line[2], line[3], box);
    if (first & second) return false;
    if (!(first | second) || cuts === 4) return true;
    const end = first ? 0 : 2;
    const side = 31 - Math.clz32(first || second);
    const axis = side & 1;
    line[end + 1 - axis] +=
      ((box[side] - line[end + axis]) * (line[3 - axis] - line[1 - axis])) / (line[2 + axis] - line[axis]);
    line[end + axis] = box[side];
  }
}

function outcode(x: number, y: number, box: Box): number {
  return (x < box[0] ? 1 : 0) | (y < box[1] ? 2 : 0) | (x > box[2] ? 4 : 0) | (y > box[3] ? 8 : 0);
}
