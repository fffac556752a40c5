// A pass over many items goes through the kernel a run at a time. The engine can optimise a function between runs, which
// it cannot do within one long call, and threads can share them.

export const RUN = 4096;

export type Range = readonly [from: number, to: number];

export function runCount([from, to]: Range): number {
  return Math.ceil((to - from) / RUN);
}

export function runOf([from, to]: Range, index: number): Range {
  return [from + index * RUN, Math.min(from + (index + 1) * RUN, to)];
}

export function inRanges(from: number, to: number, visit: (from: number, to: number) => void): void {
  for (let first = from; first < to; first += RUN) visit(first, Math.min(first + RUN, to));
}

export function inRangesBackwards(count: number, visit: (from: number, to: number) => void): void {
  for (let to = count; to > 0; to -= RUN) visit(Math.max(0, to - RUN), to);
}
