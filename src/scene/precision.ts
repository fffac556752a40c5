// What a file lost when its coordinates were written. No format says, but the numbers themselves show it.

const SAMPLES = 96;
/** Numbers with fewer digits than this were chosen, and not rounded. */
const FEWEST_ROUNDED_DIGITS = 5;
/** A float may be off by a few of its steps, from the arithmetic that made it. */
const FLOAT_ERROR = 1 / (1 << 22);

/** How far any coordinate may be from what was meant. */
export function precisionOf(positions: Float64Array): number {
  // The stride is no multiple of three, so that it meets every axis.
  const stride = 3 * Math.floor(positions.length / 3 / SAMPLES) + 1;
  const sample: number[] = [];
  for (let at = 0; at < positions.length; at += stride) if (positions[at] !== 0) sample.push(Math.abs(positions[at]));
  const largest = Math.max(0, ...sample);
  if (sample.every((value) => value === Math.fround(value))) return FLOAT_ERROR * largest;

  // Whether the writer kept so many decimals or so many digits, the largest numbers lost the most.
  const digits = Math.max(...sample.map((value) => value.toExponential().indexOf("e") - 1));
  if (digits < FEWEST_ROUNDED_DIGITS) return 0;
  const halfStep = Number(`5e${Number(largest.toExponential().split("e")[1]) - digits}`);
  const wereFloats = sample.every((value) => Math.abs(value - Math.fround(value)) <= halfStep + 1e-15 * value);
  return Math.max(halfStep, wereFloats ? FLOAT_ERROR * largest : 0);
}
