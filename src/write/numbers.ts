/** To a hundredth of a point, which is 3.5 microns, and with no trailing zeros. */
export function decimal(value: number): string {
  return String(Math.round(value * 100) / 100);
}

/** No more than `putHundredths` writes. */
export const MOST_DIGITS = 32;

const [MINUS, POINT, ZERO] = [45, 46, 48];

/**
 * Writes a whole number divided by 100, as `String` would, and returns the place after it. A drawing has a million
 * numbers, and a string for each costs more than finding them.
 */
export function putHundredths(bytes: Uint8Array, start: number, value: number): number {
  let at = start;
  if (!(value < 1e9 && value > -1e9)) {
    for (const letter of String(value / 100)) bytes[at++] = letter.charCodeAt(0);
    return at;
  }
  if (value < 0) bytes[at++] = MINUS;
  const size = (value < 0 ? -value : value) | 0;
  let whole = (size / 100) | 0;
  const part = size - 100 * whole;
  for (let power = 10; power <= whole; power *= 10) at++;
  let digit = at++;
  for (; whole > 9; whole = (whole / 10) | 0) bytes[digit--] = ZERO + (whole % 10);
  bytes[digit] = ZERO + whole;
  if (part === 0) return at;
  bytes[at++] = POINT;
  bytes[at++] = ZERO + ((part / 10) | 0);
  if (part % 10 > 0) bytes[at++] = ZERO + (part % 10);
  return at;
}
