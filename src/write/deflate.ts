// zlib streams for PDF and PostScript. Unlike the zlib that comes with Node, the kernel gives the same bytes everywhere.

import { withScratch } from "../kernel/arena.js";
import type { Kernel } from "../kernel/kernel.js";
import {
  DEFLATE_INTS,
  DEFLATED_BLOCK_BYTES,
  Deflater,
  MatchFinder,
  MOST_BLOCK_BYTES,
  MOST_BLOCK_TOKENS,
  WINDOW_BYTES,
} from "../kernel/records.js";
import { copyTo, owned } from "../util/bytes.js";

const ZLIB_HEADER = Uint8Array.of(0x78, 0x9c);
/** A hash has 12 bits, and one more for each of these lengths that the text exceeds. Released bytes depend on them. */
const HASH_STEPS = [2980, 5806, 11308, 22026, 42901, 83561, 162754, 317003];

export function deflate(kernel: Kernel, text: Uint8Array): Uint8Array {
  return withScratch(kernel, (scratch) => {
    const { length } = text;
    const hashBits = 12 + HASH_STEPS.filter((step) => length > step).length;
    const window = scratch.allocate(Uint8Array, Math.min(length, 2 * MOST_BLOCK_BYTES));
    const block = scratch.allocate(Uint8Array, DEFLATED_BLOCK_BYTES);
    const finder = scratch.record(MatchFinder, {
      window,
      length,
      hashBits,
      heads: scratch.zeros(Uint16Array, 1 << hashBits),
      links: scratch.allocate(Uint16Array, WINDOW_BYTES),
      tokens: scratch.allocate(Int32Array, MOST_BLOCK_TOKENS),
    });
    const deflater = scratch.record(Deflater, { finder, tables: scratch.allocate(Int32Array, DEFLATE_INTS), adler: 1 });
    const pieces: Uint8Array[] = [ZLIB_HEADER];
    let [at, windowEnd] = [0, 0];
    do {
      if (windowEnd < Math.min(length, at + MOST_BLOCK_BYTES)) {
        const windowStart = Math.max(0, at - WINDOW_BYTES);
        windowEnd = windowStart + window.length;
        copyTo<Uint8Array>(window, text.subarray(windowStart, windowEnd));
        finder.set({ windowStart });
      }
      pieces.push(owned(block.subarray(0, kernel.call("deflateBlock", deflater, block))));
      at = finder.get("at") >>> 0;
    } while (at < length);
    const adler = deflater.get("adler");
    return Buffer.concat([...pieces, Uint8Array.of(adler >> 24, adler >> 16, adler >> 8, adler)]);
  });
}
