// From + − × ÷ alone, so that every machine agrees to the last bit.

export function exp(x: number): number {
  if (!(Math.abs(x) < 745)) return Math.max(0, x * Number.POSITIVE_INFINITY);
  const doublings = Math.round(x / Math.LN2);
  const rest = x - doublings * Math.LN2;
  let sum = 1;
  for (let n = 14; n > 0; n--) sum = 1 + (sum * rest) / n;
  return sum * wholePower(2, doublings);
}

export function log(x: number): number {
  if (!(x > 0 && x < Number.POSITIVE_INFINITY)) return x === 0 ? Number.NEGATIVE_INFINITY : x > 0 ? x : Number.NaN;
  let [near, doublings] = [x, 0];
  for (; near > Math.SQRT2; near /= 2) doublings++;
  for (; near < Math.SQRT1_2; near *= 2) doublings--;
  // The series of 2·atanh.
  const t = (near - 1) / (near + 1);
  let sum = 0;
  for (let n = 23; n > 0; n -= 2) sum = 1 / n + sum * t * t;
  return 2 * t * sum + doublings * Math.LN2;
}

export function power(base: number, exponent: number): number {
  return Number.isInteger(exponent) && Math.abs(exponent) < 1024
    ? wholePower(base, exponent)
    : exp(exponent * log(base));
}

function wholePower(base: number, exponent: number): number {
  let result = 1;
  for (let left = Math.abs(exponent), square = base; left > 0; left >>= 1, square *= square)
    if (left & 1) result *= square;
  return exponent < 0 ? 1 / result : result;
}
