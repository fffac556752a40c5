import { now } from "../host/clock.js";
import { flash } from "./terminal.js";

const BAR = 24;

/** A bar with the time left, on a terminal only. It writes at once, so that it also moves while the thread is busy. */
export class ProgressBar {
  private readonly start = now();
  private drawnAt = 0;
  private readonly delayMs: number;

  /** Nothing is shown of work that takes less than the delay. */
  constructor(delayMs = 0) {
    this.delayMs = delayMs;
  }

  /** The first look at standard error loads Node's streams. */
  get isShown(): boolean {
    return process.stderr.isTTY === true && process.env.TERM !== "dumb";
  }

  update(done: number, total: number, label = `${done}/${total}`): void {
    if (now() - this.start < this.delayMs || now() - this.drawnAt < 100 || !this.isShown) return;
    this.drawnAt = now();
    const filled = Math.floor((BAR * done) / total);
    const seconds = Math.ceil(((now() - this.start) * (total - done)) / done / 1000);
    const left = done > 0 ? `  ${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")} left` : "";
    flash(
      `\r\u001b[K${`${"█".repeat(filled)}${"░".repeat(BAR - filled)}  ${label}${left}`.slice(0, (process.stderr.columns || 80) - 1)}`,
    );
  }

  clear(): void {
    if (this.drawnAt > 0) flash("\r\u001b[K");
    this.drawnAt = 0;
  }
}
