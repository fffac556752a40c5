// biome-ignore-all lint/style/useConst: JavaScript assigns the buffers and totals
// Scans OBJ's bulk statements (v, vt, vn and f) into arrays, and hands every other line to read/obj.ts.

import { pointAt, setInt } from "./memory";
import {
  byteAt,
  digitCount,
  digitsAt,
  digitsValue,
  isEnd,
  isGap,
  isLineBreak,
  pastBlanks,
  pastBreak,
  pastLine,
  readInteger,
  readNumber,
  readPlainNumber,
  SLASH,
  SPACE,
  scanAt,
  scanLine,
  seek,
  setLine,
} from "./text-scanner";

export { scanAt, scanLine };

// Where one piece of the file is scanned to
export let objPositions: usize = 0;
export let objColors: usize = 0;
export let objUvs: usize = 0;
export let objNormals: usize = 0;
export let objCorners: usize = 0;
export let objCornerUvs: usize = 0;
export let objCornerNormals: usize = 0;
export let objFaceEnds: usize = 0;

// What this piece has held so far
export let objVertexCount: i32 = 0;
export let objColorCount: i32 = 0;
export let objUvCount: i32 = 0;
export let objNormalCount: i32 = 0;
export let objCornerCount: i32 = 0;
export let objFaceCount: i32 = 0;

// What earlier pieces held
export let objVerticesBefore: i32 = 0;
export let objUvsBefore: i32 = 0;
export let objNormalsBefore: i32 = 0;
export let objCornersBefore: i32 = 0;

// The highest one-based index named in the file. A face may come before its vertices, so the caller checks last.
export let objHighestVertex: i32 = 0;
export let objHighestVertexLine: i32 = 0;
export let objHighestUv: i32 = 0;
export let objHighestNormal: i32 = 0;
export let objShortFaces: i32 = 0;
export let objBadNumbers: i32 = 0;

// Why scanning stopped, as kernel/obj-scanner.ts names them. `scanAt` is left at the cause.
const DONE = 0;
const OTHER_STATEMENT = 1;
const BAD_NUMBER = 2;
const SHORT_VERTEX = 3;
const BAD_INDEX = 4;
const INDEX_OUT_OF_RANGE = 5;

const LETTER_F = 102;
const LETTER_N = 110;
const LETTER_T = 116;
const LETTER_V = 118;

export function scanObj(from: usize, to: usize, line: i32): i32 {
  setLine(line);
  for (let at = from; at < to; at = pastLine(scanAt)) {
    at = scanPlainFaces(scanPlainVertices(at, to), to);
    if (at >= to) break;
    at = pastBlanks(at);
    seek(at);
    const first = byteAt(at);
    const second = byteAt(at + 1);
    let stop = DONE;
    if (first === LETTER_V && isGap(second)) stop = scanVertex(at + 1);
    else if (first === LETTER_F && isGap(second)) stop = scanFace(at + 1);
    else if (first === LETTER_V && second === LETTER_T && isGap(byteAt(at + 2))) {
      scanFloats(at + 2, objUvs + usize(objUvCount++) * 8, 2);
    } else if (first === LETTER_V && second === LETTER_N && isGap(byteAt(at + 2))) {
      scanFloats(at + 2, objNormals + usize(objNormalCount++) * 12, 3);
    } else if (!isEnd(first)) stop = OTHER_STATEMENT;
    if (stop !== DONE) return stop;
  }
  return DONE;
}

/** A short path for lines such as "v 1.5 -2 3.25". Returns the start of the first line that is anything else. */
function scanPlainVertices(from: usize, to: usize): usize {
  let line = from;
  while (line < to && load<u16>(line) === LETTER_V + (SPACE << 8)) {
    const position = changetype<usize>(pointAt(objPositions, objVertexCount));
    let at = readPlainNumber(line + 2, position);
    if (!at || byteAt(at) !== SPACE) break;
    at = readPlainNumber(at + 1, position + 8);
    if (!at || byteAt(at) !== SPACE) break;
    at = readPlainNumber(at + 1, position + 16);
    if (!at || !isLineBreak(byteAt(at))) break;
    store<f32>(objColors + usize(objVertexCount++) * 12, -1);
    line = pastBreak(at);
  }
  return line;
}

/** The same for lines such as "f 1 2 3" that name vertices already read. */
function scanPlainFaces(from: usize, to: usize): usize {
  const vertices = objVerticesBefore + objVertexCount;
  let line = from;
  while (line < to && byteAt(line) === LETTER_F) {
    let at = line + 1;
    let corner = objCornerCount;
    for (; byteAt(at) === SPACE; corner++) {
      const bytes = digitsAt(at + 1);
      const count = digitCount(bytes);
      const index = digitsValue(bytes, count) - 1;
      if (count === 0 || u32(index) >= u32(vertices)) return line;
      setInt(objCorners, corner, index);
      setInt(objCornerUvs, corner, -1);
      setInt(objCornerNormals, corner, -1);
      at += count + 1;
    }
    if (!isLineBreak(byteAt(at)) || corner - objCornerCount < 3) break;
    objCornerCount = corner;
    setInt(objFaceEnds, objFaceCount++, objCornersBefore + corner);
    line = pastBreak(at);
  }
  return line;
}

function scanVertex(from: usize): i32 {
  const position = changetype<usize>(pointAt(objPositions, objVertexCount));
  seek(from);
  for (let k: usize = 0; k < 24; k += 8) {
    const at = pastBlanks(scanAt);
    if (isEnd(byteAt(at))) return SHORT_VERTEX;
    const value = readNumber(at);
    if (value - value !== 0) {
      seek(at);
      return BAD_NUMBER;
    }
    store<f64>(position + k, value);
  }
  // Three more numbers are a colour. One more is a weight, which only free-form surfaces use.
  const color = objColors + usize(objVertexCount++) * 12;
  if (!isEnd(byteAt(scanAt)) && scanFloats(scanAt, color, 3) === 3) objColorCount++;
  else store<f32>(color, -1);
  return DONE;
}

/** Reads up to `count` numbers, and returns how many there were. What is absent or not a number becomes 0. */
function scanFloats(from: usize, to: usize, count: i32): i32 {
  let found = 0;
  seek(from);
  for (let k = 0; k < count; k++) {
    seek(pastBlanks(scanAt));
    let value: f32 = 0;
    if (!isEnd(byteAt(scanAt))) {
      // The next vertex's place is free to borrow.
      const spare = changetype<usize>(pointAt(objPositions, objVertexCount));
      const end = readPlainNumber(scanAt, spare);
      value = f32(end ? load<f64>(spare) : readNumber(scanAt));
      if (end) seek(end);
      if (value - value !== 0) objBadNumbers++;
      found++;
    }
    store<f32>(to + (usize(k) << 2), value - value === 0 ? value : 0);
  }
  return found;
}

function scanFace(from: usize): i32 {
  const vertices = objVerticesBefore + objVertexCount;
  let corner = objCornerCount;
  let at = pastBlanks(from);
  for (; !isEnd(byteAt(at)); at = pastBlanks(scanAt), corner++) {
    const vertex = readInteger(at);
    const hasDigits = scanAt > at;
    let uv = 0;
    let normal = 0;
    if (byteAt(scanAt) === SLASH) {
      uv = readInteger(scanAt + 1);
      if (byteAt(scanAt) === SLASH) normal = readInteger(scanAt + 1);
      if (byteAt(scanAt) === SLASH) seek(scanAt + 1);
      objHighestUv = max(objHighestUv, uv);
      objHighestNormal = max(objHighestNormal, normal);
    }
    const isWhole = hasDigits && isGap(byteAt(scanAt));
    const index = resolve(vertex, vertices);
    if (!isWhole || index < 0) {
      seek(at);
      return isWhole ? INDEX_OUT_OF_RANGE : BAD_INDEX;
    }
    if (vertex > objHighestVertex) {
      objHighestVertex = vertex;
      objHighestVertexLine = scanLine;
    }
    setInt(objCorners, corner, index);
    setInt(objCornerUvs, corner, resolve(uv, objUvsBefore + objUvCount));
    setInt(objCornerNormals, corner, resolve(normal, objNormalsBefore + objNormalCount));
  }
  seek(at);
  if (corner - objCornerCount < 3) {
    objShortFaces++;
    return DONE;
  }
  objCornerCount = corner;
  setInt(objFaceEnds, objFaceCount++, objCornersBefore + corner);
  return DONE;
}

/** A zero-based index, or −1. Negative indices count back from the latest element. @inline */
function resolve(index: i32, count: i32): i32 {
  return index >= 0 ? index - 1 : max(count + index, -1);
}
