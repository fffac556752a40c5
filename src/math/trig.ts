// Trigonometry in degrees from + − × ÷ alone. Math.sin and its kin differ in their last bits between machines.

/** Exact at multiples of 90°. */
export function sinDegrees(angle: number): number {
  return quarterTurned(angle, 0);
}

export function cosDegrees(angle: number): number {
  return quarterTurned(angle, 1);
}

export function tanDegrees(angle: number): number {
  return sinDegrees(angle) / cosDegrees(angle);
}

/** The sine of `angle` plus some quarter turns. */
function quarterTurned(angle: number, extraQuarters: number): number {
  const turned = angle % 360;
  const quarters = Math.round(turned / 90);
  const radians = (turned - 90 * quarters) * (Math.PI / 180);
  const quadrant = (quarters + extraQuarters) & 3;
  const isCosine = quadrant & 1;
  // Taylor's series by Horner's rule. Within ±45° the terms left out are below 1e-19.
  let sum = 1;
  for (let n = 19 - isCosine; n > 1; n -= 2) sum = 1 - (sum * radians * radians) / (n * (n - 1));
  const value = isCosine ? sum : sum * radians;
  return quadrant & 2 ? 0 - value : value;
}

/** The angle of (x, y), from −180 to 180. */
export function atan2Degrees(y: number, x: number): number {
  // Halving the angle three times brings it within reach of a short series.
  let t = Math.min(Math.abs(x), Math.abs(y)) / (Math.max(Math.abs(x), Math.abs(y)) || 1);
  for (let k = 0; k < 3; k++) t /= 1 + Math.sqrt(1 + t * t);
  let sum = 0;
  for (let n = 17; n > 0; n -= 2) sum = 1 / n - sum * t * t;
  const small = (8 * t * sum * 180) / Math.PI;
  const quarter = Math.abs(y) > Math.abs(x) ? 90 - small : small;
  return (y < 0 ? -1 : 1) * (x < 0 ? 180 - quarter : quarter);
}
