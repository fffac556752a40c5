import { inflateSync } from "node:zlib";
import { zlibSync } from "fflate";
import { describe, expect, it } from "vitest";
import { seeded } from "../../fixtures/meshes.mjs";
import { sharedContext } from "../../src/kernel/context.js";
import { STRETCH_BYTES } from "../../src/kernel/records.js";
import { deflateOn } from "../../src/write/postscript/deflate.js";

const below = (random, count) => Math.floor(random() * count);

/** Each gives the byte at a place, and may look at those before it. */
const KINDS = {
  noise: (random) => () => below(random, 256),
  zeros: () => () => 0,
  digits: (random) => (at) => (at % 7 === 6 ? 32 : 48 + below(random, 10)),
  "runs of every length": (random) => (at, text) => (random() < 0.01 ? below(random, 4) : text[at - 1]),
  "noise and zeros in turn": (random) => (at) => (at & 0x10000 ? 0 : below(random, 256)),
  "copies from near and far": (random) => {
    let distance = 1;
    return (at, text) => {
      if (random() < 0.1) distance = Math.ceil(40000 ** random());
      return random() < 0.05 ? below(random, 256) : text[at - distance];
    };
  },
  // A symbol that is twice as rare gets a longer code, so a header has to tell of many different lengths.
  "very rare bytes": (random) => () => (random() < 0.5 ? 128 + below(random, 128) : -2 * Math.log2(random())),
  "bytes of many frequencies": (random) => () => 255 * random() ** 3,
};

function textOf(kind, length, seed) {
  const [text, next] = [new Uint8Array(length), KINDS[kind](seeded(seed))];
  for (let at = 0; at < length; at++) text[at] = next(at, text);
  return text;
}

function expectReleasedBytes(text, threads = 1) {
  const packed = Buffer.from(deflateOn(sharedContext().kernel, threads)(text));
  expect(inflateSync(packed).equals(text), `${text.length} bytes come back`).toBe(true);
  expect(packed.equals(zlibSync(text, { level: 6 })), `${text.length} bytes are packed as by fflate`).toBe(true);
}

describe("deflate gives the bytes of released vector files", () => {
  it.each(Object.keys(KINDS))("for %s", (kind) => {
    for (const length of [0, 1, 2, 3, 4, 5, 20, 258, 259, 262]) expectReleasedBytes(textOf(kind, length, 1));
    for (let seed = 1; seed <= 24; seed++) expectReleasedBytes(textOf(kind, Math.round(1.7 ** seed), seed));
  });

  it("on both sides of each length at which the hash grows", () => {
    for (let bits = 12; bits < 20; bits++)
      for (const more of [0, 1]) expectReleasedBytes(textOf("digits", Math.floor(Math.exp(bits / 1.5)) + more, bits));
  });

  it("where the rarest byte would get a code of over 15 bits", () => {
    const counts = [1, 2, 4, 7, 12, 20, 33, 54, 88, 143, 232];
    const rare = counts.flatMap((count, byte) => Array(count).fill(byte));
    for (let seed = 1; seed <= 8; seed++) {
      // No three bytes come twice, so there are no matches to upset the counts.
      const [random, text, seen] = [seeded(seed), [], new Set()];
      while (text.length < 24000) {
        const byte = rare[text.length / 40] ?? 100 + below(random, 48);
        const three = `${text.slice(-2)},${byte}`;
        if (!seen.has(three)) text.push(byte);
        else if (byte < 100) text.pop();
        seen.add(three);
      }
      expectReleasedBytes(Uint8Array.from(text));
    }
  });

  it.each(["digits", "zeros"])("for %s that end about where a stretch does", (kind) => {
    for (const more of [-1, 0, 1, 2, 3, 258]) expectReleasedBytes(textOf(kind, 2 * STRETCH_BYTES + more, 1));
  });

  it("where the last block is only just long enough", () => {
    for (let length = 24995; length < 25020; length++) expectReleasedBytes(textOf("noise", length, 1));
  });

  it.each(["zeros", "copies from near and far"])("for more %s than the kernel holds at once", (kind) => {
    expectReleasedBytes(textOf(kind, 6_000_000, 1));
  });
});

it("deflate gives the same bytes when workers search ahead", async () => {
  const { workers } = sharedContext().kernel;
  await workers.notes(3, workers.start(3, 0));
  for (const kind of Object.keys(KINDS)) expectReleasedBytes(textOf(kind, 5 * STRETCH_BYTES + 2, 1), 3);
});
