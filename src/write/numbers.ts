/** To a hundredth of a point, which is 3.5 microns, and with no trailing zeros. */
export function decimal(value: number): string {
  return String(Math.round(value * 100) / 100);
}
