import { SUBPIXELS } from "../kernel/layout.js";

/** The usual patterns of graphics hardware, in sixteenths of a pixel from its centre. */
const STANDARD: Record<number, number[]> = {
  4: [-2, -6, 6, -2, -6, 2, 2, 6],
  8: [1, -3, -1, 3, 5, 1, -3, -5, -5, 5, -7, -1, 3, 7, 7, -7],
};

/** x, y of each sample in subpixels from its pixel's top left corner. No two share a row or a column. */
export function samplePattern(count: number): number[] {
  if (count in STANDARD) return STANDARD[count].map((sixteenths) => SUBPIXELS / 2 + (sixteenths * SUBPIXELS) / 16);
  const stride = bestStride(count);
  const centred = (cell: number): number => Math.floor(((cell + 0.5) * SUBPIXELS) / count);
  return Array.from({ length: count }, (_, k) => [centred(k), centred((k * stride) % count)]).flat();
}

/** The lattice (k, k·stride mod count) whose nearest points are farthest apart, with one in each row. */
function bestStride(count: number): number {
  let best = 1;
  let widest = 0;
  for (let stride = 1; stride < count; stride++) {
    let nearest = Number.POSITIVE_INFINITY;
    for (let k = 1; k < count; k++) {
      const x = Math.min(k, count - k);
      const y = Math.min((k * stride) % count, count - ((k * stride) % count));
      nearest = Math.min(nearest, y === 0 ? 0 : x * x + y * y);
    }
    if (nearest > widest) [best, widest] = [stride, nearest];
  }
  return best;
}
