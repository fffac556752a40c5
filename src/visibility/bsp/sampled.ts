// Of a very dense mesh, most pieces fall between the samples, and a picture can do without them.

import { RECORD } from "../../camera/screen-triangles.js";
import type { View } from "../../camera/view.js";
import { CUT_SLACK_DIVISOR, UNCUT } from "../../kernel/records.js";
import type { Painting } from "../painting.js";

/** A triangle that is wider or taller than so many pixels is taken to hold a sample. */
const SMALL = 2;

/** False only if painting the piece would change no sample. */
export function mayHoldSample(view: View, painting: Painting, record: number, latestCut: number): boolean {
  const { records } = painting.triangles;
  const { sampleOffsets, width, height } = view;
  const at = RECORD * record;
  const left = Math.min(records[at], records[at + 2], records[at + 4]);
  const right = Math.max(records[at], records[at + 2], records[at + 4]);
  const top = Math.min(records[at + 1], records[at + 3], records[at + 5]);
  const bottom = Math.max(records[at + 1], records[at + 3], records[at + 5]);
  if (right - left > SMALL || bottom - top > SMALL) return true;
  for (let sample = 0; sample < sampleOffsets.length; sample += 2) {
    const firstX = sampleOffsets[sample] / 256 - width / 2;
    const firstY = sampleOffsets[sample + 1] / 256 - height / 2;
    for (let y = firstY + Math.ceil(top - firstY); y <= bottom; y++) {
      for (let x = firstX + Math.ceil(left - firstX); x <= right; x++)
        if (isInTriangle(records, at, x, y) && isKept(painting.cuts.items, latestCut, x, y)) return true;
    }
  }
  return false;
}

function isInTriangle(records: Float32Array, at: number, x: number, y: number): boolean {
  for (let from = at + 4, to = at; to < at + 6; from = to, to += 2) {
    const across = (records[to] - records[from]) * (y - records[from + 1]);
    if (across < (records[to + 1] - records[from + 1]) * (x - records[from])) return false;
  }
  return true;
}

function isKept(cuts: Float64Array, latestCut: number, x: number, y: number): boolean {
  for (let at = latestCut; at !== UNCUT; at = cuts[at + 4] | 0) {
    const slack = (1 / CUT_SLACK_DIVISOR) * (Math.abs(cuts[at]) + Math.abs(cuts[at + 1]));
    if (cuts[at + 3] * (cuts[at] * x + cuts[at + 1] * y + cuts[at + 2]) < -slack) return false;
  }
  return true;
}
