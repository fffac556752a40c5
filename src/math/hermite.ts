// Cubic Hermite splines through points of any dimension.

export type Point = readonly number[];

/** The point a share `t` of the way from p to q, for the tangents m and n there. */
export function hermite(p: Point, m: Point, q: Point, n: Point, t: number): number[] {
  const [towardsQ, alongM, alongN] = [t * t * (3 - 2 * t), t * (1 - t) * (1 - t), t * t * (t - 1)];
  return p.map((value, k) => (1 - towardsQ) * value + towardsQ * q[k] + alongM * m[k] + alongN * n[k]);
}

/** Points along a spline, `steps` to each span. Without tangents, each is half the chord between its neighbours. */
export function splinePoints(
  points: readonly Point[],
  tangents: readonly Point[] | undefined,
  steps: number,
  isClosed = false,
): number[][] {
  const count = points.length;
  const at = (index: number): Point =>
    points[isClosed ? (index + count) % count : Math.min(Math.max(index, 0), count - 1)];
  const isEnd = (index: number): boolean => !isClosed && (index === 0 || index === count - 1);
  const tangent = (index: number): Point =>
    tangents?.[index % count] ?? at(index + 1).map((value, k) => (value - at(index - 1)[k]) / (isEnd(index) ? 1 : 2));
  return Array.from({ length: (isClosed ? count : count - 1) * steps + 1 }, (_, step) => {
    const span = Math.floor(step / steps);
    return step % steps === 0
      ? [...at(span)]
      : hermite(at(span), tangent(span), at(span + 1), tangent(span + 1), (step % steps) / steps);
  });
}
