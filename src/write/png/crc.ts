import type { Arena } from "../../kernel/arena.js";
import { CRC_TABLE_INTS, loops } from "../../kernel/records.js";
import { copyTo } from "../../util/bytes.js";

const WINDOW_BYTES = 64 << 10;

/** A function that gives the checksum of a PNG chunk. Node's own `crc32` is not in versions before 20.15. */
export function createCrc(arena: Arena): (type: string, content: Uint8Array) => number {
  const { kernel } = arena;
  const table = arena.allocate(Int32Array, CRC_TABLE_INTS);
  const window = arena.allocate(Uint8Array, WINDOW_BYTES);
  kernel.call(loops.fillCrcTable, table);
  return (type, content) => {
    for (let at = 0; at < 4; at++) window[at] = type.charCodeAt(at);
    let crc = kernel.call(loops.crc32, table, 0, window, 4);
    for (let at = 0; at < content.length; at += WINDOW_BYTES) {
      const piece = content.subarray(at, at + WINDOW_BYTES);
      copyTo<Uint8Array>(window, piece);
      crc = kernel.call(loops.crc32, table, crc, window, piece.length);
    }
    return crc;
  };
}
