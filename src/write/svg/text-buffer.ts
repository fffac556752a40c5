// Lines of UTF-8, written straight to bytes.

import { MOST_DIGITS, putHundredths } from "../numbers.js";

const [NEWLINE, SPACE, MOVE, LINE] = [..."\n Ml"].map((letter) => letter.charCodeAt(0));
/** A longer text is encoded sooner by the engine than by a loop. */
const SHORT = 16;

export class TextBuffer {
  lineCount = 0;
  private bytes = Buffer.alloc(1 << 16);
  private length = 0;

  push(...lines: string[]): void {
    for (const line of lines) this.endLine(line);
  }

  endLine(text: string): void {
    this.add(text);
    this.bytes[this.length++] = NEWLINE;
    this.lineCount++;
  }

  add(text: string): this {
    const bytes = this.withRoom(3 * text.length + 1);
    let copied = 0;
    for (; text.length <= SHORT && copied < text.length && text.charCodeAt(copied) < 128; copied++)
      bytes[this.length + copied] = text.charCodeAt(copied);
    this.length += copied === text.length ? copied : bytes.write(text, this.length);
    return this;
  }

  /** Adds points from..to as SVG's path data. Steps are between rounded points, so that errors do not add up. */
  addPath(points: Float64Array, from: number, to: number): void {
    const bytes = this.withRoom(2 * (MOST_DIGITS + 1) * (to - from));
    let at = this.length;
    for (let point = from, x = 0, y = 0; point < to; point++) {
      const dx = Math.round(points[2 * point] * 100) - x;
      const dy = Math.round(points[2 * point + 1] * 100) - y;
      if (point - from < 2) bytes[at++] = point === from ? MOVE : LINE;
      else if (!(dx < 0)) bytes[at++] = SPACE;
      at = putHundredths(bytes, at, dx);
      if (!(dy < 0)) bytes[at++] = SPACE;
      at = putHundredths(bytes, at, dy);
      x += dx;
      y += dy;
    }
    this.length = at;
  }

  finish(): Uint8Array {
    return Buffer.from(this.bytes.subarray(0, this.length));
  }

  private withRoom(more: number): Buffer {
    if (this.length + more > this.bytes.length) {
      const larger = Buffer.alloc(2 * (this.length + more));
      this.bytes.copy(larger, 0, 0, this.length);
      this.bytes = larger;
    }
    return this.bytes;
  }
}
