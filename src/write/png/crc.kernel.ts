// The CRC-32 of a PNG chunk, four bytes to a step. Row k of the table is a byte's effect when k more bytes follow it.

import { intAt, setInt } from "../../kernel/memory.kernel";
import { Bytes, Ints } from "../../kernel/types.kernel";

export const CRC_TABLE_INTS = 4 * 256;

export function fillCrcTable(table: Ints): void {
  for (let byte: u32 = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (0xedb88320 & -(crc & 1));
    setInt(table, byte, crc);
  }
  for (let at = 256; at < CRC_TABLE_INTS; at++) setInt(table, at, afterByte(table, intAt(table, at - 256)));
}

/** `before` is the checksum of what came before these bytes, or 0. */
export function crc32(table: Ints, before: u32, from: Bytes, bytes: i32): i32 {
  let crc = ~before;
  let at = from;
  for (; at + 4 <= from + usize(bytes); at += 4) {
    crc ^= load<u32>(at);
    crc =
      effect(table, crc, 3) ^ effect(table, crc >> 8, 2) ^ effect(table, crc >> 16, 1) ^ effect(table, crc >> 24, 0);
  }
  for (; at < from + usize(bytes); at++) crc = afterByte(table, crc ^ load<u8>(at));
  return ~crc;
}

/** @inline */
function afterByte(table: usize, crc: u32): u32 {
  return effect(table, crc, 0) ^ (crc >> 8);
}

/** @inline */
function effect(table: usize, byte: u32, row: i32): u32 {
  return intAt(table, 256 * row + (byte & 255));
}
