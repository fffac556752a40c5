// Lines of UTF-8, written straight to bytes. A drawing has a million numbers, and a string for each costs more than finding them.

const [NEWLINE, MINUS, POINT, ZERO] = [..."\n-.0"].map((letter) => letter.charCodeAt(0));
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

  /** Adds a character by its code, unless that is 0, and then a whole number divided by 100, as `String` writes it. */
  addHundredths(before: number, value: number): void {
    const bytes = this.withRoom(16);
    if (before) bytes[this.length++] = before;
    if (!(Math.abs(value) < 1e9)) {
      this.add(String(value / 100));
      return;
    }
    let at = this.length;
    if (value < 0) bytes[at++] = MINUS;
    const size = Math.abs(value) | 0;
    let whole = (size / 100) | 0;
    const part = size - 100 * whole;
    for (let rest = whole; rest > 9; rest = (rest / 10) | 0) at++;
    let digit = at++;
    do {
      bytes[digit--] = ZERO + (whole % 10);
      whole = (whole / 10) | 0;
    } while (whole > 0);
    if (part > 0) {
      bytes[at++] = POINT;
      bytes[at++] = ZERO + ((part / 10) | 0);
      if (part % 10 > 0) bytes[at++] = ZERO + (part % 10);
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
