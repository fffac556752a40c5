// Convex hulls of few corners, for bounding what a box bounds badly.

/** A convex polygon of positive area around some points, as x, y of at most `most` corners, which is at least 5. */
export function hullAround(points: readonly number[], most: number): number[] {
  const hull = convexHull(points);
  while (hull.length > 2 * most && dropSide(hull));
  return hull;
}

/** Andrew's monotone chain. */
function convexHull(points: readonly number[]): number[] {
  const order: number[] = [];
  for (let at = 0; at < points.length; at += 2) order.push(at);
  order.sort((a, b) => points[a] - points[b] || points[a + 1] - points[b + 1]);
  const hull: number[] = [];
  let end = 0;
  for (let half = 0; half < 2; half++) {
    const start = end;
    for (let k = 0; k < order.length; k++) {
      const at = order[half ? order.length - 1 - k : k];
      const x = points[at];
      const y = points[at + 1];
      while (
        end >= start + 4 &&
        (hull[end - 2] - hull[end - 4]) * (y - hull[end - 3]) <= (hull[end - 1] - hull[end - 3]) * (x - hull[end - 4])
      )
        end -= 2;
      hull[end++] = x;
      hull[end++] = y;
    }
    end -= 2;
  }
  hull.length = end;
  return hull;
}

/** Extends the two neighbours of one side until they meet, where that adds least area. Says whether any could meet. */
function dropSide(hull: number[]): boolean {
  const { length } = hull;
  let least = Number.POSITIVE_INFINITY;
  let chosen = -1;
  let x = 0;
  let y = 0;
  for (let a = length - 6, b = length - 4, c = length - 2, d = 0; d < length; a = b, b = c, c = d, d += 2) {
    const inX = hull[b] - hull[a];
    const inY = hull[b + 1] - hull[a + 1];
    const sideX = hull[c] - hull[b];
    const sideY = hull[c + 1] - hull[b + 1];
    const outX = hull[d] - hull[c];
    const outY = hull[d + 1] - hull[c + 1];
    const turn = inX * outY - inY * outX;
    const share = (sideX * outY - sideY * outX) / turn;
    const added = share * (inX * sideY - inY * sideX);
    if (turn > 0 && share >= 0 && added < least) {
      least = added;
      chosen = b;
      x = hull[b] + share * inX;
      y = hull[b + 1] + share * inY;
    }
  }
  if (chosen < 0) return false;
  hull[chosen] = x;
  hull[chosen + 1] = y;
  hull.splice((chosen + 2) % length, 2);
  return true;
}

/**
 * For each side of a convex shape, a, b, c such that a·x + b·y + c is a distance, and is not negative in the shape.
 * Each line is laid against the farthest corner, so it holds even if rounding has turned a short side. Returns 3 × sides.
 */
export function writeSides(points: ArrayLike<number>, from: number, to: number, sides: number[]): number {
  let length = 0;
  for (let at = from, before = to - 2; at < to; before = at, at += 2) {
    const dx = points[at] - points[before];
    const dy = points[at + 1] - points[before + 1];
    const size = Math.sqrt(dx * dx + dy * dy);
    if (size === 0) continue;
    const a = -dy / size;
    const b = dx / size;
    let least = Number.POSITIVE_INFINITY;
    for (let k = from; k < to; k += 2) least = Math.min(least, a * points[k] + b * points[k + 1]);
    sides[length++] = a;
    sides[length++] = b;
    sides[length++] = -least;
  }
  return length;
}

/** Whether, for one of the sides, no point is more than `depth` inside it. */
export function isBeyondASide(
  sides: readonly number[],
  length: number,
  points: Float64Array,
  from: number,
  to: number,
  depth: number,
): boolean {
  for (let side = 0; side < length; side += 3) {
    const a = sides[side];
    const b = sides[side + 1];
    const limit = depth - sides[side + 2];
    let at = from;
    while (at < to && a * points[at] + b * points[at + 1] <= limit) at += 2;
    if (at === to) return true;
  }
  return false;
}
