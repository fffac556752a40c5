import { SUBPIXELS } from "../../kernel/records.js";
import { seededRandom } from "../../math/random.js";
import type { Pattern } from "../../options/values.js";

/** The usual patterns of graphics hardware, in sixteenths of a pixel from its centre. */
const STANDARD: Record<number, number[]> = {
  4: [-2, -6, 6, -2, -6, 2, 2, 6],
  8: [1, -3, -1, 3, 5, 1, -3, -5, -5, 5, -7, -1, 3, 7, 7, -7],
};

/** A random pattern comes in this many variants, and each pixel draws from them. */
const VARIANTS = 4;
const DARTS = 12;

/** x, y of each sample in subpixels from its pixel's top left corner. A sample's variants are next to each other. */
export function samplePattern(count: number, pattern: Pattern, seed: number): number[] {
  if (pattern === "rotated" || (pattern === "adaptive" && count <= 4)) return rotated(count);
  if (pattern === "adaptive") return [...rotated(4), ...rotated(count - 4)];
  const random = seededRandom(seed);
  let rows = Math.floor(Math.sqrt(count));
  while (count % rows !== 0) rows--;
  const inCells = (place: () => number): number[][] =>
    Array.from({ length: count }, (_, k) => [
      (Math.floor(k / rows) + place()) / (count / rows),
      ((k % rows) + place()) / rows,
    ]);
  const variant = (): number[][] =>
    pattern === "jittered" ? inCells(random) : scattered(count, pattern === "poisson" ? DARTS : 1, random);
  const variants = pattern === "regular" ? [inCells(() => 0.5)] : Array.from({ length: VARIANTS }, variant);
  return variants[0].flatMap((_, k) =>
    variants.flatMap((points) => points[k].map((share) => Math.floor(share * SUBPIXELS))),
  );
}

/** Each point is the farthest of some darts from the others, across the pixel's sides too: a Poisson disc (Mitchell 1991). */
function scattered(count: number, darts: number, random: () => number): number[][] {
  const points: number[][] = [];
  const gap = (a: number, b: number): number => Math.min(Math.abs(a - b), 1 - Math.abs(a - b));
  const room = ([x, y]: number[]): number =>
    Math.min(...points.map(([u, v]) => gap(x, u) * gap(x, u) + gap(y, v) * gap(y, v)));
  while (points.length < count)
    points.push(
      Array.from({ length: darts }, () => [random(), random()]).reduce((best, dart) =>
        room(dart) > room(best) ? dart : best,
      ),
    );
  return points;
}

/** No two share a row or a column. */
function rotated(count: number): number[] {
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
