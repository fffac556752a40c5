// Reads numbers and blanks from text in memory. The text must end with a line break, which stops every loop.

import { Doubles } from "../../kernel/types.kernel";

@unmanaged
export class TextCursor {
  /** The address of the next byte, and the line that it is on. */
  at: usize;
  line: i32;
  /** From 10^0 to 10^18. */
  powersOfTen: Doubles;
}

export const SLASH = 47;
export const SPACE = 32;
const LF = 10;
const CR = 13;
const HASH = 35;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const DOT = 46;
const ZERO = 48;
const BACKSLASH = 92;
const LOWER_CASE = 32;
const LETTER_D = 100;
const LETTER_E = 101;

/** @inline */
export function byteAt(at: usize): i32 {
  return load<u8>(at);
}

/** @inline */
export function isLineBreak(byte: i32): bool {
  return byte === LF || byte === CR;
}

/** Whether a statement ends here. @inline */
export function isEnd(byte: i32): bool {
  return isLineBreak(byte) || byte === HASH;
}

/** Whether a word ends here. @inline */
export function isGap(byte: i32): bool {
  return byte <= SPACE || byte === HASH || byte === BACKSLASH;
}

/** Steps over the line break at `at`. @inline */
export function pastBreak(text: TextCursor, at: usize): usize {
  text.line++;
  return at + (load<u16>(at) === CR + (LF << 8) ? 2 : 1);
}

/** Steps over the rest of the line. @inline */
export function pastLine(text: TextCursor, from: usize): usize {
  let at = from;
  while (!isLineBreak(byteAt(at))) at++;
  return pastBreak(text, at);
}

/** Steps over blanks, and over a line break that a backslash continues. @inline */
export function pastBlanks(text: TextCursor, from: usize): usize {
  let at = from;
  while (true) {
    const byte = byteAt(at);
    if (byte > SPACE) {
      if (byte !== BACKSLASH) break;
      const after = pastContinuation(text, at);
      if (after === at) break;
      at = after;
    } else if (isLineBreak(byte)) {
      break;
    } else {
      at++;
    }
  }
  return at;
}

function pastContinuation(text: TextCursor, backslash: usize): usize {
  let at = backslash + 1;
  while (byteAt(at) <= SPACE && !isLineBreak(byteAt(at))) at++;
  return isLineBreak(byteAt(at)) ? pastBreak(text, at) : backslash;
}

/** Eight bytes of text, with each digit turned into its value. @inline */
export function digitsAt(at: usize): u64 {
  return load<u64>(at) ^ repeated(ZERO);
}

/** How many digits such bytes begin with. Only a byte above 9 has, or gets, its top bit. @inline */
export function digitCount(bytes: u64): i32 {
  return i32(ctz((bytes | (bytes + repeated(0x76))) & repeated(0x80))) >> 3;
}

/** The number that the first `count` digits make, for a count from 1 to 8: pairs, then fours, then all. @inline */
export function digitsValue(bytes: u64, count: i32): i32 {
  const pairs = (((bytes << (64 - 8 * count)) * 2561) >> 8) & ((u64(0x00ff00ff) << 32) | 0x00ff00ff);
  const fours = ((pairs * 6553601) >> 16) & 0xffff0000ffff;
  return i32((fours * 42949672960001) >> 32);
}

/** @inline */
function repeated(byte: u64): u64 {
  return byte * 0x01010101 * 0x100000001;
}

/** Reads a number such as -12.345678, as `readNumber` would, to `to`. Returns its end, or 0 for any other form. @inline */
export function readPlainNumber(text: TextCursor, from: usize, to: usize): usize {
  const isNegative = byteAt(from) === MINUS;
  const start = from + usize(isNegative);
  const whole = digitsAt(start);
  const wholeCount = digitCount(whole);
  if (u32(wholeCount - 1) > 6) return 0;
  let digits = i64(digitsValue(whole, wholeCount));
  let end = start + wholeCount;
  let decimals = 0;
  if (byteAt(end) === DOT) {
    end++;
    for (let count = 8; count === 8 && decimals < 16; end += count, decimals += count) {
      const bytes = digitsAt(end);
      count = digitCount(bytes);
      if (count) digits = digits * i64(load<f64>(text.powersOfTen + (usize(count) << 3))) + digitsValue(bytes, count);
    }
  }
  if (byteAt(end) > SPACE || wholeCount + decimals > 18) return 0;
  const size = f64(digits) / load<f64>(text.powersOfTen + (usize(decimals) << 3));
  store<u64>(to, reinterpret<u64>(size) | (u64(isNegative) << 63));
  return end;
}

/** Reads a signed whole number and moves `text.at` past it. Gives 0 if there is none, and saturates. @inline */
export function readInteger(text: TextCursor, from: usize): i32 {
  const sign = byteAt(from);
  let at = from + i32(sign === MINUS || sign === PLUS);
  let value: u64 = 0;
  for (let digit = u32(byteAt(at) - ZERO); digit < 10; digit = u32(byteAt(++at) - ZERO)) {
    value = min<u64>(value * 10 + digit, i32.MAX_VALUE);
  }
  text.at = at;
  return sign === MINUS ? -i32(value) : i32(value);
}

/**
 * Reads one word as a decimal number, with a point or a comma, and moves `text.at` past it. Gives NaN if it is none.
 * Up to 15 digits and a power of ten up to 22, the result is the nearest double.
 */
export function readNumber(text: TextCursor, from: usize): f64 {
  const sign = byteAt(from);
  let at = from + i32(sign === MINUS || sign === PLUS);
  let digits: i64 = 0;
  let power = 0;
  let count = 0;
  for (let digit = u32(byteAt(at) - ZERO); digit < 10; digit = u32(byteAt(++at) - ZERO), count++) {
    if (digits < 100000000000000000) digits = digits * 10 + digit;
    else power++;
  }
  if (byteAt(at) === DOT || byteAt(at) === COMMA) {
    // Old Microsoft runtimes print 1.#INF and -1.#IND.
    if (byteAt(++at) === HASH) return skipWord(text, at + 1);
    for (let digit = u32(byteAt(at) - ZERO); digit < 10; digit = u32(byteAt(++at) - ZERO), count++) {
      if (digits >= 100000000000000000) continue;
      digits = digits * 10 + digit;
      power--;
    }
  }
  if (byteAt(at) > SPACE) {
    const letter = byteAt(at) | LOWER_CASE;
    if (letter === LETTER_E || letter === LETTER_D) {
      power += max(-9999, min(9999, readInteger(text, at + 1)));
      if (u32(byteAt(text.at - 1) - ZERO) >= 10) return skipWord(text, at);
      at = text.at;
    }
    if (byteAt(at) === COMMA && isGap(byteAt(at + 1))) at++;
    if (!isGap(byteAt(at))) return skipWord(text, at);
  }
  if (count === 0) return skipWord(text, max(at, from + 1));
  text.at = at;
  let scale: f64 = 1;
  for (let left = abs(power), square: f64 = 10; left > 0; left >>= 1, square *= square) if (left & 1) scale *= square;
  const size = digits === 0 ? 0 : power < 0 ? f64(digits) / scale : f64(digits) * scale;
  return sign === MINUS ? -size : size;
}

function skipWord(text: TextCursor, from: usize): f64 {
  let at = from;
  while (!isGap(byteAt(at))) at++;
  text.at = at;
  return NaN;
}
