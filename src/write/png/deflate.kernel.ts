// Deflate (RFC 1951), a block at a time. Released PDF and PostScript files were packed by fflate 0.8 at level 6, and their
// bytes must stay, so wherever the format leaves a choice, this and matches.ts make the one that it does.

import { intAt, setInt } from "../../kernel/memory.kernel";
import { Bytes, Ints } from "../../kernel/types.kernel";
import { addToAdler } from "./adler.kernel";
import { BitWriter } from "./bit-writer.kernel";
import {
  assignCodes,
  END_OF_BLOCK,
  findLimitedLengths,
  headerSymbolAt,
  LONGEST_CODE,
  lengthBits,
  lengthSymbol,
  SYMBOLS,
} from "./huffman.kernel";
import { MatchFinder, MOST_BLOCK_TOKENS, TokenBlock } from "./matches.kernel";

/** Each of three alphabets has its counts and then its codes. Scratch follows them. */
const TABLE_INTS = 2 * SYMBOLS;
export const DEFLATE_INTS = 3 * TABLE_INTS + 5 * SYMBOLS;
/** A block is never longer than with the fixed codes, which take under four bytes for a token. */
export const DEFLATED_BLOCK_BYTES = 4 * MOST_BLOCK_TOKENS;

enum BlockType {
  stored,
  fixed,
  dynamic,
}

/** The symbols of a header that repeat the length before, and that stand for a few zeros and for many. */
const REPEAT = 16;
const FEW_ZEROS = 17;
const MANY_ZEROS = 18;
const HEADER_SYMBOLS = 19;
const LONGEST_HEADER_CODE = 7;

@unmanaged
class SymbolTable {
  @inline get counts(): Ints {
    return changetype<usize>(this);
  }

  @inline get codes(): Ints {
    return this.counts + 4 * SYMBOLS;
  }

  @inline count(symbol: i32): void {
    setInt(this.counts, symbol, intAt(this.counts, symbol) + 1);
  }

  @inline lengthOf(symbol: i32): i32 {
    return intAt(this.codes, symbol) >> 16;
  }

  /** Of all that has been counted, with the codes that it has now. */
  bits(): i32 {
    let sum = 0;
    for (let symbol = 0; symbol < SYMBOLS; symbol++) sum += intAt(this.counts, symbol) * this.lengthOf(symbol);
    return sum;
  }

  /** One more than the last symbol that has a code. */
  size(): i32 {
    let size = SYMBOLS;
    while (!this.lengthOf(size - 1)) size--;
    return size;
  }
}

@unmanaged
export class Deflater extends BitWriter {
  finder: MatchFinder;
  block: TokenBlock;
  tables: Ints;
  adler: u32;

  @inline get literals(): SymbolTable {
    return changetype<SymbolTable>(this.tables);
  }

  @inline get distances(): SymbolTable {
    return changetype<SymbolTable>(this.tables + 4 * TABLE_INTS);
  }

  @inline get header(): SymbolTable {
    return changetype<SymbolTable>(this.tables + 8 * TABLE_INTS);
  }

  @inline get scratch(): Ints {
    return this.tables + 12 * TABLE_INTS;
  }
}

/** Writes the block in whichever way is shortest, and begins the next. Returns how many bytes it completes. */
export function deflateBlock(deflater: Deflater, to: Bytes): i32 {
  const finder = deflater.finder;
  const block = deflater.block;
  const start = finder.text + block.start;
  const end = block.tokens + 4 * block.tokenCount;
  const bytes = i32(block.end - block.start);
  const isLast = block.end === finder.length;
  if (bytes > 0) deflater.adler = addToAdler(deflater.adler, load<u8>(start), start + 1, bytes - 1);

  const extraBits = countTokens(deflater, end);
  useFixedCodes(deflater);
  const fixedBits = extraBits + deflater.literals.bits() + deflater.distances.bits();
  const dynamicBits = extraBits + useOwnCodes(deflater) + deflater.literals.bits() + deflater.distances.bits();
  let type = dynamicBits < fixedBits ? BlockType.dynamic : BlockType.fixed;
  if (8 * (bytes + 5) <= min(fixedBits, dynamicBits)) type = BlockType.stored;

  deflater.out = to;
  deflater.write(u32(isLast) | (type << 1), 3);
  if (type === BlockType.stored) writeStored(deflater, start, bytes);
  else {
    if (type === BlockType.fixed) useFixedCodes(deflater);
    else writeHeader(deflater);
    writeTokens(deflater, end);
  }
  if (isLast) deflater.finishByte();
  block.start = block.end;
  block.tokenCount = block.matchCount = 0;
  return i32(deflater.out - to);
}

/** Returns how many bits the tokens have besides their codes. */
function countTokens(deflater: Deflater, end: usize): i32 {
  memory.fill(deflater.tables, 0, 12 * TABLE_INTS);
  let extraBits = 0;
  for (let at = deflater.block.tokens; at < end; at += 4) {
    const length = i32(load<u16>(at, 2));
    const value = i32(load<u16>(at));
    deflater.literals.count(length ? lengthSymbol(length) : value);
    if (!length) continue;
    deflater.distances.count(distanceSymbol(value));
    extraBits += lengthBits(length) + distanceBits(value);
  }
  deflater.literals.count(END_OF_BLOCK);
  return extraBits;
}

function writeTokens(deflater: Deflater, end: usize): void {
  for (let at = deflater.block.tokens; at < end; at += 4) {
    const length = i32(load<u16>(at, 2));
    const value = i32(load<u16>(at));
    deflater.writeCode(intAt(deflater.literals.codes, length ? lengthSymbol(length) : value));
    if (!length) continue;
    deflater.write((length - 3) & ((1 << lengthBits(length)) - 1), lengthBits(length));
    deflater.writeCode(intAt(deflater.distances.codes, distanceSymbol(value)));
    deflater.write((value - 1) & ((1 << distanceBits(value)) - 1), distanceBits(value));
  }
  deflater.writeCode(intAt(deflater.literals.codes, END_OF_BLOCK));
}

/** @inline */
function distanceBits(distance: i32): i32 {
  return max(0, 30 - clz(distance - 1));
}

/** @inline */
function distanceSymbol(distance: i32): i32 {
  return 2 * distanceBits(distance) + ((distance - 1) >> distanceBits(distance));
}

function writeStored(deflater: Deflater, start: usize, bytes: i32): void {
  deflater.finishByte();
  deflater.write(bytes | (~bytes << 16), 32);
  memory.copy(deflater.out, start, bytes);
  deflater.out += bytes;
}

function useFixedCodes(deflater: Deflater): void {
  for (let symbol = 0; symbol < SYMBOLS; symbol++) {
    const length = symbol < 144 || symbol >= 280 ? 8 : symbol < END_OF_BLOCK ? 9 : 7;
    setInt(deflater.literals.codes, symbol, length << 16);
    setInt(deflater.distances.codes, symbol, symbol < 32 ? 5 << 16 : 0);
  }
  assignCodes(deflater.literals.codes, deflater.scratch);
  assignCodes(deflater.distances.codes, deflater.scratch);
}

/** Returns how many bits it takes to tell of them. */
function useOwnCodes(deflater: Deflater): i32 {
  fitCodes(deflater.literals, LONGEST_CODE, deflater.scratch);
  fitCodes(deflater.distances, LONGEST_CODE, deflater.scratch);
  const extraBits = sendLengths(deflater, deflater.literals, false) + sendLengths(deflater, deflater.distances, false);
  fitCodes(deflater.header, LONGEST_HEADER_CODE, deflater.scratch);
  return 14 + 3 * headerSize(deflater.header) + deflater.header.bits() + extraBits;
}

function fitCodes(alphabet: SymbolTable, longest: i32, scratch: Ints): void {
  memory.copy(alphabet.codes, alphabet.counts, 4 * SYMBOLS);
  findLimitedLengths(alphabet.codes, longest, scratch);
  assignCodes(alphabet.codes, scratch);
}

function writeHeader(deflater: Deflater): void {
  const size = headerSize(deflater.header);
  deflater.write((deflater.literals.size() - 257) | ((deflater.distances.size() - 1) << 5) | ((size - 4) << 10), 14);
  for (let k = 0; k < size; k++) deflater.write(deflater.header.lengthOf(headerSymbolAt(k)), 3);
  sendLengths(deflater, deflater.literals, true);
  sendLengths(deflater, deflater.distances, true);
}

function headerSize(header: SymbolTable): i32 {
  let size = HEADER_SYMBOLS;
  while (size > 4 && !header.lengthOf(headerSymbolAt(size - 1))) size--;
  return size;
}

/** Takes an alphabet's lengths a run at a time, and writes the header's symbols or counts them. Returns their extra bits. */
function sendLengths(deflater: Deflater, alphabet: SymbolTable, writes: bool): i32 {
  let extraBits = 0;
  for (let from = 0, size = alphabet.size(); from < size; ) {
    const length = alphabet.lengthOf(from);
    const most = min(size - from, length ? 6 : 138);
    let run = 1;
    while (run < most && alphabet.lengthOf(from + run) === length) run++;
    const isRun = run > 2 && (length === 0 || (from > 0 && alphabet.lengthOf(from - 1) === length));
    const symbol = !isRun ? length : length ? REPEAT : run > 10 ? MANY_ZEROS : FEW_ZEROS;
    const bits = !isRun ? 0 : symbol === MANY_ZEROS ? 7 : symbol - 14;
    if (writes) deflater.writeCode(intAt(deflater.header.codes, symbol));
    else deflater.header.count(symbol);
    if (writes && isRun) deflater.write(run - (symbol === MANY_ZEROS ? 11 : 3), bits);
    extraBits += bits;
    from += isRun ? run : 1;
  }
  return extraBits;
}
