import { withRoom } from "../util/arrays.js";
import { decimal } from "./numbers.js";

/** ASCII or Latin-1 text written straight into bytes, which spares a string for each of a large drawing's numbers. */
export class AsciiWriter {
  private bytes: Uint8Array = new Uint8Array(1 << 16);
  private length = 0;

  text(text: string): this {
    this.bytes = withRoom(this.bytes, this.length + text.length);
    for (let at = 0; at < text.length; at++) this.bytes[this.length++] = text.charCodeAt(at);
    return this;
  }

  /** Writes what `decimal` gives. */
  number(value: number): this {
    const hundredths = Math.round(value * 100);
    if (!(Math.abs(hundredths) < 1e9)) return this.text(decimal(value));
    this.bytes = withRoom(this.bytes, this.length + 12);
    const { bytes } = this;
    let at = this.length;
    if (hundredths < 0) bytes[at++] = 45;
    const size = Math.abs(hundredths) | 0;
    const whole = (size / 100) | 0;
    const fraction = size - 100 * whole;
    for (let power = 10; power <= whole; power *= 10) at++;
    for (let rest = whole, place = at++; rest > 0 || place === at - 1; rest = (rest / 10) | 0)
      bytes[place--] = 48 + (rest % 10);
    if (fraction > 0) {
      bytes[at++] = 46;
      bytes[at++] = 48 + ((fraction / 10) | 0);
      if (fraction % 10 > 0) bytes[at++] = 48 + (fraction % 10);
    }
    this.length = at;
    return this;
  }

  finish(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}
