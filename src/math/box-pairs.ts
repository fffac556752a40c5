/** Visits each pair of rectangles that overlap by more than an edge, the earlier first. Each is left, top, right, bottom. */
export function forEachOverlap(boxes: readonly (readonly number[])[], visit: (a: number, b: number) => void): void {
  const order = [...boxes.keys()].sort((a, b) => boxes[a][0] - boxes[b][0]);
  for (const [place, one] of order.entries()) {
    const [, top, right, bottom] = boxes[one];
    for (let at = place + 1; at < order.length && boxes[order[at]][0] < right; at++) {
      const other = order[at];
      if (boxes[other][1] < bottom && boxes[other][3] > top) visit(Math.min(one, other), Math.max(one, other));
    }
  }
}
