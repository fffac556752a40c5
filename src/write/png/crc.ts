import type { Arena } from "../../kernel/arena.js";
import { CRC_TABLE_INTS, loops } from "../../kernel/records.js";

/** A function that gives the checksum of a PNG chunk, whose content must be on the heap. */
export function createCrc(arena: Arena): (type: string, content: Uint8Array) => number {
  const { kernel } = arena;
  const table = arena.allocate(Int32Array, CRC_TABLE_INTS);
  const letters = arena.allocate(Uint8Array, 4);
  kernel.call(loops.fillCrcTable, table);
  return (type, content) => {
    for (let at = 0; at < 4; at++) letters[at] = type.charCodeAt(at);
    return kernel.call(loops.crc32, table, kernel.call(loops.crc32, table, 0, letters, 4), content, content.length);
  };
}
