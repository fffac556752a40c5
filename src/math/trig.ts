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
