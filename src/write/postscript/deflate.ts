// zlib streams for PDF and PostScript. Unlike the zlib that comes with Node, the kernel gives the same bytes everywhere.

import { withScratch } from "../../kernel/arena.js";
import type { Kernel } from "../../kernel/kernel.js";
import type { Range } from "../../kernel/ranges.js";
import {
  DEFLATE_INTS,
  DEFLATED_BLOCK_BYTES,
  Deflater,
  KEPT_LINKS,
  KEPT_MATCHES,
  LONGEST_MATCH,
  loops,
  MatchFinder,
  MOST_BLOCK_BYTES,
  MOST_BLOCK_TOKENS,
  STRETCH_BYTES,
  TokenBlock,
  WINDOW_BYTES,
} from "../../kernel/records.js";
import { copyTo, owned } from "../../util/bytes.js";

const ZLIB_HEADER = Uint8Array.of(0x78, 0x9c);
/** A hash has 12 bits, and one more for each of these lengths that the text exceeds. Released bytes depend on them. */
const HASH_STEPS = [2980, 5806, 11308, 22026, 42901, 83561, 162754, 317003];

export type Deflate = (text: Uint8Array) => Uint8Array;

export function deflateOn(kernel: Kernel, threads: number): Deflate {
  return (text) => deflate(kernel, threads, text);
}

function deflate(kernel: Kernel, threads: number, text: Uint8Array): Uint8Array {
  return withScratch(kernel, (scratch) => {
    const { length } = text;
    const hashBits = 12 + HASH_STEPS.filter((step) => length > step).length;
    const window = scratch.allocate(Uint8Array, Math.min(length, 2 * MOST_BLOCK_BYTES));
    const packed = scratch.allocate(Uint8Array, DEFLATED_BLOCK_BYTES);
    const finder = scratch.record(MatchFinder, {
      window,
      length,
      hashBits,
      heads: scratch.zeros(Uint16Array, 1 << hashBits),
      links: scratch.allocate(Uint16Array, Math.min(length, KEPT_LINKS)),
      matches: scratch.allocate(Int32Array, Math.min(length, KEPT_MATCHES)),
    });
    const block = scratch.record(TokenBlock, { tokens: scratch.allocate(Int32Array, MOST_BLOCK_TOKENS) });
    const tables = scratch.allocate(Int32Array, DEFLATE_INTS);
    const deflater = scratch.record(Deflater, { finder, block, tables, adler: 1 });

    const pieces: Uint8Array[] = [ZLIB_HEADER];
    let [windowEnd, written] = [0, -1];
    const holdUpTo = (end: number): void => {
      if (windowEnd >= Math.min(length, end)) return;
      const windowStart = Math.max(0, written - WINDOW_BYTES);
      windowEnd = windowStart + window.length;
      copyTo<Uint8Array>(window, text.subarray(windowStart, windowEnd));
      finder.set({ windowStart });
    };
    const writeUpTo = (searched: number): void => {
      while (written < length && kernel.call(loops.findTokens, finder, block, searched)) {
        pieces.push(owned(packed.subarray(0, kernel.call(loops.deflateBlock, deflater, packed))));
        written = block.get("start") >>> 0;
      }
    };
    const stretchAt = (from: number): Range => [from, Math.min(length, from + STRETCH_BYTES)];

    for (let from = 0; from < length; from += STRETCH_BYTES) {
      holdUpTo(from + 2 * STRETCH_BYTES + LONGEST_MATCH);
      if (from === 0) kernel.call(loops.extendChains, finder, ...stretchAt(0));
      kernel.pool.share({ name: loops.findMatches, values: [finder], range: stretchAt(from) }, threads, () => {
        writeUpTo(from);
        kernel.call(loops.extendChains, finder, ...stretchAt(from + STRETCH_BYTES));
      });
    }
    writeUpTo(length);
    const adler = deflater.get("adler");
    return Buffer.concat([...pieces, Uint8Array.of(adler >> 24, adler >> 16, adler >> 8, adler)]);
  });
}
