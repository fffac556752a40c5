// A character's strokes, in the font's units, with y downwards from the baseline.

import { HERSHEY } from "./hershey.js";

export type Glyph = (typeof HERSHEY)[string];

export const CAP_HEIGHT = 21;
export const MISSING_GLYPH: Glyph = [18, [3, 0, 3, -CAP_HEIGHT, 15, -CAP_HEIGHT, 15, 0, 3, 0]];

const MARK_GAP = 3;
const DOTLESS: Record<string, string> = { i: "ı", j: "ȷ" };

/** `character` is a letter with any combining marks that follow it. */
export function glyphOf(character: string): Glyph | undefined {
  const [base, ...marks] = character.normalize("NFD");
  if (marks.length === 0) return HERSHEY[base];
  if (HERSHEY[character]) return HERSHEY[character];
  return marks.reduce<Glyph | undefined>(
    (letter, mark) => letter && HERSHEY[mark] && withMark(letter, HERSHEY[mark]),
    HERSHEY[DOTLESS[base] ?? base],
  );
}

function withMark([advance, ...strokes]: Glyph, [, ...mark]: Glyph): Glyph {
  const heights = (all: number[][]): number[] => all.flatMap((stroke) => stroke.filter((_, at) => at & 1));
  const isBelow = Math.min(...heights(mark)) >= 0;
  const y = isBelow ? 0 : Math.min(0, ...heights(strokes)) - MARK_GAP;
  return [advance, ...strokes, ...mark.map((stroke) => stroke.map((value, at) => value + (at & 1 ? y : advance / 2)))];
}
