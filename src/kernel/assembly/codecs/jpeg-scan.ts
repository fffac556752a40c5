// The entropy-coded scans of a JPEG file (ITU-T T.81, annexes F and G), a row of units at a time.

import { intAt, recordAt } from "../core/memory";
import { Bytes, Ints } from "../core/types";

/** A Huffman table is indexed by this many bits, giving length << 8 | symbol, or 0 for a longer code. */
export const JPEG_TABLE_BITS = 9;
/** A block is 64 coefficients of 16 bits, column by column. */
export const BLOCK_BYTES = 128;

@unmanaged
export class JpegHuffman {
  shortCodes: Ints;
  /** For each length: one past its last code, and what to add to a code to index `symbols`. */
  ends: Ints;
  offsets: Ints;
  symbols: Bytes;
}

@unmanaged
export class JpegComponent {
  /** Its blocks to a unit, across and down, and log₂ of the pixels to a sample. */
  across: i32;
  down: i32;
  shiftX: i32;
  shiftY: i32;
  /** Where its blocks begin within a strip, and how many are in a line of them. */
  offset: i32;
  lineBlocks: i32;
  /** 64 integers, column by column. */
  quantizer: Ints;
  /** One strip's samples. */
  samples: Bytes;
}

/** A component as one scan has it. */
@unmanaged
export class ScanComponent {
  component: JpegComponent;
  dc: JpegHuffman;
  ac: JpegHuffman;
  predictor: i32;
}

@unmanaged
export class JpegScan {
  components: ScanComponent;
  componentCount: i32;
  /** In units, which for a scan of one component are blocks. */
  columns: i32;
  rows: i32;
  restartInterval: i32;
  isProgressive: bool;
  first: i32;
  last: i32;
  refines: bool;
  shift: i32;
  /** For each of 64 coefficients in zigzag order, its offset in a block. */
  zigzag: Bytes;
  input: Bytes;
  inputEnd: Bytes;

  /** The next bits are at the top. The last `padding` of them are zeros that stand for a marker. */
  bits: u64;
  bitCount: i32;
  padding: i32;
  unitsDone: i32;
  emptyBands: i32;
  isDamaged: bool;

  /** Leaves at least 32 bits. */
  @inline refill(): void {
    if (this.bitCount >= 32) return;
    const word = load<u32>(this.input);
    // The test finds any byte of 255, which a zero or a marker follows.
    if (((~word - 0x01010101) & word & 0x80808080) !== 0) this.refillSlowly();
    else {
      this.bits |= u64(bswap<u32>(word)) << (32 - this.bitCount);
      this.bitCount += 32;
      this.input += 4;
    }
  }

  refillSlowly(): void {
    for (; this.bitCount <= 56; this.bitCount += 8) {
      const byte = load<u8>(this.input);
      if (byte === 255 && load<u8>(this.input, 1) !== 0) this.padding = min(this.padding + 8, 128);
      else {
        this.bits |= u64(byte) << (56 - this.bitCount);
        this.input += byte === 255 ? 2 : 1;
      }
    }
  }

  /** Up to 16 bits, after a refill or a symbol. */
  @inline take(count: i32): i32 {
    const value = i32((this.bits >> 32) >> (32 - count));
    this.bits <<= count;
    this.bitCount -= count;
    return value;
  }

  @inline takeSigned(count: i32): i32 {
    const value = this.take(count);
    return value + (((value - ((1 << count) >> 1)) >> 31) & (1 - (1 << count)));
  }

  @inline takeBit(): i32 {
    this.refill();
    return this.take(1);
  }

  @inline symbol(table: JpegHuffman): i32 {
    this.refill();
    const entry = intAt(table.shortCodes, i32(this.bits >> (64 - JPEG_TABLE_BITS)));
    if (!entry) return this.longSymbol(table);
    this.take(entry >> 8);
    return entry & 255;
  }

  longSymbol(table: JpegHuffman): i32 {
    for (let length = JPEG_TABLE_BITS + 1; length <= 16; length++) {
      if (i32(this.bits >> (64 - length)) < intAt(table.ends, length))
        return load<u8>(table.symbols + this.take(length) + intAt(table.offsets, length));
    }
    this.isDamaged = true;
    return 0;
  }

  /** Stores a coefficient, which in any sound file has room to spare. */
  @inline put(at: usize, value: i32): void {
    if (u32(value + 16384) >= 32768) this.isDamaged = true;
    store<i16>(at, value);
  }

  /** Whether all that is left before a marker is part of a byte, and none of the marker has been taken for data. */
  isAtMarker(): bool {
    this.refillSlowly();
    return u32(this.bitCount - this.padding) < 8 && this.padding > 0 && this.emptyBands === 0;
  }
}

/** `strips` holds the blocks, a row of whole units to every `stripBytes`. Returns whether the data is sound so far. */
export function decodeScanRow(scan: JpegScan, row: i32, strips: usize, stripBytes: usize): bool {
  for (let column = 0; column < scan.columns && !scan.isDamaged; column++, scan.unitsDone++) {
    if (scan.restartInterval > 0 && scan.unitsDone > 0 && scan.unitsDone % scan.restartInterval === 0) restart(scan);
    for (let k = 0; k < scan.componentCount; k++) {
      const part = recordAt<ScanComponent>(scan.components, k);
      const component = part.component;
      if (scan.componentCount === 1) {
        const line = strips + usize(row / component.down) * stripBytes + component.offset;
        decodeBlock(scan, part, line + usize((row % component.down) * component.lineBlocks + column) * BLOCK_BYTES);
        continue;
      }
      const unit = strips + usize(row) * stripBytes + component.offset + usize(column * component.across) * BLOCK_BYTES;
      for (let y = 0; y < component.down; y++)
        for (let x = 0; x < component.across; x++)
          decodeBlock(scan, part, unit + usize(y * component.lineBlocks + x) * BLOCK_BYTES);
    }
  }
  if (row === scan.rows - 1 && !(scan.isAtMarker() && scan.input === scan.inputEnd)) return false;
  return !scan.isDamaged && scan.padding <= scan.bitCount;
}

function restart(scan: JpegScan): void {
  if (!scan.isAtMarker() || scan.input >= scan.inputEnd) scan.isDamaged = true;
  else scan.input += 2;
  scan.bits = 0;
  scan.bitCount = scan.padding = 0;
  for (let k = 0; k < scan.componentCount; k++) recordAt<ScanComponent>(scan.components, k).predictor = 0;
}

/** @inline */
function decodeBlock(scan: JpegScan, part: ScanComponent, block: usize): void {
  if (scan.first === 0 && scan.refines) store<i16>(block, load<i16>(block) | (scan.takeBit() << scan.shift));
  else if (scan.first === 0) decodeDc(scan, part, block);
  if (scan.last === 0) return;
  if (scan.refines) refineAc(scan, part.ac, block);
  else if (scan.emptyBands > 0) scan.emptyBands--;
  else decodeAc(scan, part.ac, block);
}

function decodeDc(scan: JpegScan, part: ScanComponent, block: usize): void {
  const size = scan.symbol(part.dc);
  if (size > 15) scan.isDamaged = true;
  part.predictor += scan.takeSigned(size & 15) << scan.shift;
  scan.put(block, part.predictor);
}

function decodeAc(scan: JpegScan, table: JpegHuffman, block: usize): void {
  const last = scan.last;
  for (let k = max(1, scan.first); k <= last; k++) {
    const symbol = scan.symbol(table);
    const zeros = symbol >> 4;
    const size = symbol & 15;
    if (size === 0 && zeros < 15) {
      if (scan.isProgressive) scan.emptyBands = (1 << zeros) + scan.take(zeros) - 1;
      return;
    }
    k += zeros;
    if (k > last) scan.isDamaged = true;
    else if (size > 0) scan.put(block + load<u8>(scan.zigzag + k), scan.takeSigned(size) << scan.shift);
  }
}

/** Each symbol places one new coefficient after some zeros. Those that are passed on the way and are not zero get a bit. */
function refineAc(scan: JpegScan, table: JpegHuffman, block: usize): void {
  const step = 1 << scan.shift;
  for (let k = scan.first; k <= scan.last; k++) {
    let zeros = 64;
    let value = 0;
    if (scan.emptyBands === 0) {
      const symbol = scan.symbol(table);
      if ((symbol & 15) > 1) scan.isDamaged = true;
      if (symbol & 15) value = scan.take(1) ? step : -step;
      if (symbol & 15 || symbol >> 4 === 15) zeros = symbol >> 4;
      else scan.emptyBands = (1 << (symbol >> 4)) + scan.take(symbol >> 4);
    }
    for (; k <= scan.last; k++) {
      const at = block + load<u8>(scan.zigzag + k);
      const held = i32(load<i16>(at));
      if (held === 0 && zeros-- === 0) break;
      if (held !== 0 && scan.takeBit()) scan.put(at, held + (held < 0 ? -step : step));
    }
    if (k <= scan.last) scan.put(block + load<u8>(scan.zigzag + k), value);
    else if (scan.emptyBands === 0) scan.isDamaged = true;
  }
  if (scan.emptyBands > 0) scan.emptyBands--;
}
