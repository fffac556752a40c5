// The CRC-32 of a PNG chunk, four bytes to a step. Row k of the table is a byte's effect when k more bytes follow it.

import { crcTable } from "./bound";
import { intAt, setInt } from "./memory";

export function fillCrcTable(): void {
  for (let byte: u32 = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (0xedb88320 & -(crc & 1));
    setInt(crcTable, byte, crc);
  }
  for (let at = 256; at < 1024; at++) setInt(crcTable, at, afterByte(intAt(crcTable, at - 256)));
}

export function crc32(from: usize, bytes: usize): u32 {
  let crc: u32 = 0xffffffff;
  let at = from;
  for (; at + 4 <= from + bytes; at += 4) {
    crc ^= load<u32>(at);
    crc = effect(crc, 3) ^ effect(crc >> 8, 2) ^ effect(crc >> 16, 1) ^ effect(crc >> 24, 0);
  }
  for (; at < from + bytes; at++) crc = afterByte(crc ^ load<u8>(at));
  return ~crc;
}

/** @inline */
function afterByte(crc: u32): u32 {
  return effect(crc, 0) ^ (crc >> 8);
}

/** @inline */
function effect(byte: u32, row: i32): u32 {
  return intAt(crcTable, 256 * row + (byte & 255));
}
