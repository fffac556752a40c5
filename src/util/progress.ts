/** Told now and then what share of some work is done: from 0 to 1, and never less than before. */
export type OnProgress = (share: number) => void;

/** The least change worth a report. */
const STEP = 0.005;

/** One stage's part of the progress of some work, which is reported as a share from 0 to 1. */
export class Progress {
  private readonly report: OnProgress | undefined;
  private readonly from: number;
  private readonly to: number;
  private reported: number;

  constructor(report?: OnProgress, from = 0, to = 1) {
    this.report = report;
    this.from = from;
    this.to = to;
    this.reported = from;
  }

  /** The stage that runs between two shares of this one. */
  part(from: number, to: number): Progress {
    return new Progress(this.report, this.overall(from), this.overall(to));
  }

  reach(share: number): void {
    if (!this.report || this.overall(share) < Math.min(this.reported + STEP, this.to)) return;
    this.reported = this.overall(share);
    this.report(this.reported);
  }

  private overall(share: number): number {
    return Math.min(this.from + share * (this.to - this.from), this.to);
  }
}
