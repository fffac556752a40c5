// Units, paper sizes and scales, as options write them.

export const POINTS_PER_UNIT = { mm: 72 / 25.4, cm: 72 / 2.54, m: 7200 / 2.54, in: 72, ft: 864, pt: 1 } as const;
export type Unit = keyof typeof POINTS_PER_UNIT;
export const MILLIMETRES_PER_UNIT: Record<Unit, number> = {
  mm: 1,
  cm: 10,
  m: 1000,
  in: 25.4,
  ft: 304.8,
  pt: 25.4 / 72,
};
export const UNITS = Object.keys(POINTS_PER_UNIT) as Unit[];

const PAPERS: Record<string, string> = {
  a0: "841x1189",
  a1: "594x841",
  a2: "420x594",
  a3: "297x420",
  a4: "210x297",
  a5: "148x210",
  letter: "8.5x11in",
  legal: "8.5x14in",
  tabloid: "11x17in",
};

/** Width and height, or NaN for text that is no paper size. */
export function paperPoints(text: string): number[] {
  const [, name, landscape] = /^(.*?)(-landscape)?$/s.exec(text.toLowerCase()) ?? [];
  const [, width, height, unit = "mm"] =
    /^([\d.]+)x([\d.]+)(mm|cm|in|pt)?$/.exec(Object.hasOwn(PAPERS, name) ? PAPERS[name] : name) ?? [];
  return (landscape ? [height, width] : [width, height]).map(
    (length) => Number(length) * POINTS_PER_UNIT[unit as Unit],
  );
}

/** Paper length over true length, or NaN. */
export function scaleRatio(text: string): number {
  const [, onPaper, inTruth] = /^([\d.]+):([\d.]+)$/.exec(text) ?? [];
  return Number(onPaper) / Number(inTruth);
}

/** Pixels to a millimetre, in a picture that stands for an A4 sheet. */
export function unitOfPixels(size: readonly number[]): number {
  return Math.min(Math.max(...size) / 297, Math.min(...size) / 210);
}
