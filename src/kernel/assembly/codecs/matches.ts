// The LZ77 half of deflate.ts: a greedy search along chains of earlier places whose next three bytes hash alike.

import { Bytes, Ints } from "../core/types";
import { WINDOW_BYTES } from "./inflate";

export const LONGEST_MATCH = 258;
/** A search ends with a match this long, or after this many places. */
const GOOD_MATCH = 128;
const MOST_TRIES = 127;
/** A block ends once it has this many, unless the text's end is within `SHORTEST_BLOCK`. */
const BLOCK_MATCHES = 7001;
const BLOCK_TOKENS = 24577;
const SHORTEST_BLOCK = 424;
export const MOST_BLOCK_TOKENS = BLOCK_TOKENS + SHORTEST_BLOCK;
/** The search for a block reads no farther than this past its start. */
export const MOST_BLOCK_BYTES = (BLOCK_MATCHES + 2) * LONGEST_MATCH + MOST_BLOCK_TOKENS;

@unmanaged
export class MatchFinder {
  /** The part of the text that the next block needs, and the place at which that begins. */
  window: Bytes;
  windowStart: u32;
  length: u32;
  /** The first place that has no token, and the first that is on no chain. */
  at: u32;
  chained: u32;
  hashBits: i32;
  /** Each has 16 bits: the latest place with a hash, and the way from a place back along its chain, modulo the window. */
  heads: Bytes;
  links: Bytes;
  /** A token is a byte, or a match's length << 16 and its distance. */
  tokens: Ints;

  /** Where place 0 would be. */
  @inline get text(): usize {
    return this.window - this.windowStart;
  }
}

/** Lists the next block's tokens, and returns their end. */
export function findTokens(finder: MatchFinder): usize {
  const full = finder.tokens + 4 * BLOCK_TOKENS;
  let end = finder.tokens;
  for (let matches = 0; finder.at < finder.length; end += 4) {
    const left = finder.length - finder.at;
    if ((matches >= BLOCK_MATCHES || end >= full) && left >= u32(SHORTEST_BLOCK)) break;
    const match = left > 2 && extendChains(finder) ? bestMatch(finder, i32(min<u32>(left, LONGEST_MATCH))) : 0;
    store<i32>(end, match ? match : load<u8>(finder.text + finder.at));
    finder.at += match ? match >> 16 : 1;
    matches += i32(match !== 0);
  }
  return end;
}

/** Chains the places up to the current one. Returns whether its link is true, and not left from beyond the window. */
function extendChains(finder: MatchFinder): bool {
  const text = finder.text;
  const links = finder.links;
  const at = finder.at;
  const shift = (finder.hashBits + 2) / 3;
  const mask = (1 << finder.hashBits) - 1;
  for (let place = finder.chained; place <= at; place++) {
    const head = finder.heads + 2 * hashOf(text + place, shift, mask);
    store<u16>(linkOf(links, place), (place - load<u16>(head)) & (WINDOW_BYTES - 1));
    store<u16>(head, place);
  }
  finder.chained = at + 1;
  return hashOf(text + at - load<u16>(linkOf(links, at)), shift, mask) === hashOf(text + at, shift, mask);
}

/** @inline */
function hashOf(at: usize, shift: i32, mask: i32): usize {
  return (i32(load<u8>(at)) ^ (i32(load<u8>(at, 1)) << shift) ^ (i32(load<u8>(at, 2)) << (2 * shift))) & mask;
}

/** @inline */
function linkOf(links: Bytes, place: u32): usize {
  return links + 2 * (place & (WINDOW_BYTES - 1));
}

/** Returns its token, or 0. */
function bestMatch(finder: MatchFinder, longest: i32): i32 {
  const links = finder.links;
  const at = finder.at;
  const here = finder.text + at;
  const farthest = min<u32>(at, WINDOW_BYTES - 1);
  let token = 0;
  let link = u32(load<u16>(linkOf(links, at)));
  let distance = link;
  let followed = at - link;
  // A better match has these bytes, which end one past the best so far. Few others do, so the branch is foreseen.
  let probe = here;
  let probeMask = 0xffffff;
  for (let tries = MOST_TRIES; link !== 0 && distance <= farthest && tries > 0; tries--) {
    const length = (load<i32>(probe) ^ load<i32>(probe - distance)) & probeMask ? 0 : lengthOf(here, distance, longest);
    if (length > max(2, token >> 16)) {
      token = (length << 16) | distance;
      if (length >= min(GOOD_MATCH, longest)) break;
      probe = here + length - 3;
      probeMask = -1;
      followed = rarestPlace(links, at - distance, min<u32>(distance, length - 2), followed);
    }
    link = load<u16>(linkOf(links, followed));
    followed -= link;
    distance += link;
  }
  return token;
}

/** @inline */
function lengthOf(here: usize, distance: u32, longest: i32): i32 {
  let length = 0;
  let same = 16;
  for (; same === 16 && length < longest; length += same)
    same = ctz(~i8x16.bitmask(i8x16.eq(v128.load(here + length), v128.load(here + length - distance))));
  return min(length, longest);
}

/** A longer match holds every part of this one, so the search goes on along the chain whose next link is longest. @inline */
function rarestPlace(links: Bytes, first: u32, count: u32, otherwise: u32): u32 {
  let rarest = otherwise;
  for (let place = first, most: u32 = 0; place < first + count; place++) {
    const link = u32(load<u16>(linkOf(links, place)));
    rarest = select<u32>(place, rarest, link > most);
    most = max(most, link);
  }
  return rarest;
}
