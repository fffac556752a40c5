// Scans OBJ's bulk statements (v, vt, vn and f) into arrays, and hands every other line to read/obj/obj.ts.

import { pointAt, setInt } from "../../kernel/memory.kernel";
import { Bytes, Doubles, Floats, Ints } from "../../kernel/types.kernel";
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
  TextCursor,
} from "./text-scanner.kernel";

@unmanaged
export class ObjScan extends TextCursor {
  // Where one piece of the file is scanned to
  positions: Doubles;
  colors: Floats;
  uvs: Floats;
  normals: Floats;
  corners: Ints;
  cornerUvs: Ints;
  cornerNormals: Ints;
  faceEnds: Ints;

  // What this piece has held so far
  vertexCount: i32;
  colorCount: i32;
  uvCount: i32;
  normalCount: i32;
  cornerCount: i32;
  faceCount: i32;

  // What earlier pieces held
  verticesBefore: i32;
  uvsBefore: i32;
  normalsBefore: i32;
  cornersBefore: i32;

  // The highest one-based index named in the file. A face may come before its vertices, so the caller checks last.
  highestVertex: i32;
  highestVertexLine: i32;
  highestUv: i32;
  highestNormal: i32;
  shortFaces: i32;
  badNumbers: i32;
}

/** Why scanning stopped. The cursor is left at the cause. */
export enum ObjStop {
  done,
  otherStatement,
  badNumber,
  shortVertex,
  badIndex,
  indexOutOfRange,
}

const LETTER_CAPITAL_B = 66;
const LETTER_F = 102;
const LETTER_N = 110;
const LETTER_T = 116;
const LETTER_V = 118;

export function scanObj(scan: ObjScan, from: Bytes, to: Bytes, line: i32): i32 {
  scan.line = line;
  for (let at = from; at < to; at = pastLine(scan, scan.at)) {
    at = scanPlainFaces(scan, scanPlainVertices(scan, at, to), to);
    if (at >= to) break;
    at = pastBlanks(scan, at);
    scan.at = at;
    const first = byteAt(at);
    const second = byteAt(at + 1);
    let stop = ObjStop.done;
    if (first === LETTER_V && isGap(second)) stop = scanVertex(scan, at + 1);
    else if (first === LETTER_F && isGap(second)) stop = scanFace(scan, at + 1);
    else if (first === LETTER_V && second === LETTER_T && isGap(byteAt(at + 2))) {
      scanFloats(scan, at + 2, scan.uvs + usize(scan.uvCount++) * 8, 2);
    } else if (first === LETTER_V && second === LETTER_N && isGap(byteAt(at + 2))) {
      scanFloats(scan, at + 2, scan.normals + usize(scan.normalCount++) * 12, 3);
    } else if (!isEnd(first) || isPolypaint(at)) stop = ObjStop.otherStatement;
    if (stop !== ObjStop.done) return stop;
  }
  return ObjStop.done;
}

/** ZBrush keeps its vertices' colours in comments that begin "#MRGB". @inline */
function isPolypaint(at: usize): bool {
  return load<u32>(at) === 0x47524d23 && byteAt(at + 4) === LETTER_CAPITAL_B && byteAt(at + 5) <= SPACE;
}

/** A short path for lines such as "v 1.5 -2 3.25". Returns the start of the first line that is anything else. */
function scanPlainVertices(scan: ObjScan, from: usize, to: usize): usize {
  let line = from;
  while (line < to && load<u16>(line) === LETTER_V + (SPACE << 8)) {
    const position = changetype<usize>(pointAt(scan.positions, scan.vertexCount));
    let at = readPlainNumber(scan, line + 2, position);
    if (!at || byteAt(at) !== SPACE) break;
    at = readPlainNumber(scan, at + 1, position + 8);
    if (!at || byteAt(at) !== SPACE) break;
    at = readPlainNumber(scan, at + 1, position + 16);
    if (!at || !isLineBreak(byteAt(at))) break;
    store<f32>(scan.colors + usize(scan.vertexCount++) * 12, -1);
    line = pastBreak(scan, at);
  }
  return line;
}

/** The same for lines such as "f 1 2 3" that name vertices already read. */
function scanPlainFaces(scan: ObjScan, from: usize, to: usize): usize {
  const vertices = scan.verticesBefore + scan.vertexCount;
  let line = from;
  while (line < to && byteAt(line) === LETTER_F) {
    let at = line + 1;
    let corner = scan.cornerCount;
    for (; byteAt(at) === SPACE; corner++) {
      const bytes = digitsAt(at + 1);
      const count = digitCount(bytes);
      const index = digitsValue(bytes, count) - 1;
      if (count === 0 || u32(index) >= u32(vertices)) return line;
      setInt(scan.corners, corner, index);
      setInt(scan.cornerUvs, corner, -1);
      setInt(scan.cornerNormals, corner, -1);
      at += count + 1;
    }
    if (!isLineBreak(byteAt(at)) || corner - scan.cornerCount < 3) break;
    scan.cornerCount = corner;
    setInt(scan.faceEnds, scan.faceCount++, scan.cornersBefore + corner);
    line = pastBreak(scan, at);
  }
  return line;
}

function scanVertex(scan: ObjScan, from: usize): i32 {
  const position = changetype<usize>(pointAt(scan.positions, scan.vertexCount));
  scan.at = from;
  for (let k: usize = 0; k < 24; k += 8) {
    const at = pastBlanks(scan, scan.at);
    if (isEnd(byteAt(at))) return ObjStop.shortVertex;
    const value = readNumber(scan, at);
    if (value - value !== 0) {
      scan.at = at;
      return ObjStop.badNumber;
    }
    store<f64>(position + k, value);
  }
  // Three more numbers are a colour. One more is a weight, which only free-form surfaces use.
  const color = scan.colors + usize(scan.vertexCount++) * 12;
  if (!isEnd(byteAt(scan.at)) && scanFloats(scan, scan.at, color, 3) === 3) scan.colorCount++;
  else store<f32>(color, -1);
  return ObjStop.done;
}

/** Reads up to `count` numbers, and returns how many there were. What is absent or not a number becomes 0. */
function scanFloats(scan: ObjScan, from: usize, to: usize, count: i32): i32 {
  let found = 0;
  scan.at = from;
  for (let k = 0; k < count; k++) {
    scan.at = pastBlanks(scan, scan.at);
    let value: f32 = 0;
    if (!isEnd(byteAt(scan.at))) {
      // The next vertex's place is free to borrow.
      const spare = changetype<usize>(pointAt(scan.positions, scan.vertexCount));
      const end = readPlainNumber(scan, scan.at, spare);
      value = f32(end ? load<f64>(spare) : readNumber(scan, scan.at));
      if (end) scan.at = end;
      if (value - value !== 0) scan.badNumbers++;
      found++;
    }
    store<f32>(to + (usize(k) << 2), value - value === 0 ? value : 0);
  }
  return found;
}

function scanFace(scan: ObjScan, from: usize): i32 {
  const vertices = scan.verticesBefore + scan.vertexCount;
  let corner = scan.cornerCount;
  let at = pastBlanks(scan, from);
  for (; !isEnd(byteAt(at)); at = pastBlanks(scan, scan.at), corner++) {
    const vertex = readInteger(scan, at);
    const hasDigits = scan.at > at;
    let uv = 0;
    let normal = 0;
    if (byteAt(scan.at) === SLASH) {
      uv = readInteger(scan, scan.at + 1);
      if (byteAt(scan.at) === SLASH) normal = readInteger(scan, scan.at + 1);
      if (byteAt(scan.at) === SLASH) scan.at = scan.at + 1;
      scan.highestUv = max(scan.highestUv, uv);
      scan.highestNormal = max(scan.highestNormal, normal);
    }
    const isWhole = hasDigits && isGap(byteAt(scan.at));
    const index = resolve(vertex, vertices);
    if (!isWhole || index < 0) {
      scan.at = at;
      return isWhole ? ObjStop.indexOutOfRange : ObjStop.badIndex;
    }
    if (vertex > scan.highestVertex) {
      scan.highestVertex = vertex;
      scan.highestVertexLine = scan.line;
    }
    setInt(scan.corners, corner, index);
    setInt(scan.cornerUvs, corner, resolve(uv, scan.uvsBefore + scan.uvCount));
    setInt(scan.cornerNormals, corner, resolve(normal, scan.normalsBefore + scan.normalCount));
  }
  scan.at = at;
  if (corner - scan.cornerCount < 3) {
    scan.shortFaces++;
    return ObjStop.done;
  }
  scan.cornerCount = corner;
  setInt(scan.faceEnds, scan.faceCount++, scan.cornersBefore + corner);
  return ObjStop.done;
}

/** A zero-based index, or −1. Negative indices count back from the latest element. @inline */
function resolve(index: i32, count: i32): i32 {
  return index >= 0 ? index - 1 : max(count + index, -1);
}
