/** Decodes an sRGB value in 0..1 to linear light, with the same result on every machine. */
export function linearFromSrgb(encoded: number): number {
  if (encoded <= 0.04045) return encoded / 12.92;
  if (encoded >= 1) return 1;
  // x^2.4 = x²·(x²)^(1/5). Newton's method for the fifth root starts from the fourth, which is close.
  const x = (encoded + 0.055) / 1.055;
  const square = x * x;
  let root = Math.sqrt(x);
  for (let step = 0; step < 6; step++) root = 0.8 * root + (0.2 * square) / (root * root * root * root);
  return square * root;
}

const SRGB_TABLE_SIZE = 16384;

let table: Uint8Array | undefined;

/** Entry i is the sRGB byte nearest to the linear value i / (size − 1). */
export function srgbTable(): Uint8Array {
  if (table) return table;
  table = new Uint8Array(SRGB_TABLE_SIZE).fill(255);
  for (let byte = 0, start = 0; byte < 255; byte++) {
    const end = Math.ceil(linearFromSrgb((byte + 0.5) / 255) * (SRGB_TABLE_SIZE - 1));
    table.fill(byte, start, end);
    start = end;
  }
  return table;
}

export function srgbByte(linear: number): number {
  return srgbTable()[Math.round(Math.min(Math.max(linear, 0), 1) * (SRGB_TABLE_SIZE - 1))];
}
