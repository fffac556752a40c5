// The LZ77 half of deflate.ts: a greedy search along chains of earlier places whose next three bytes hash alike.
//
// The best match at a place depends on the text alone. So threads search ahead, each from the start of a run as if a token
// began there. Their guess soon falls into step with the true tokens, and only the places that it missed are searched again.

import { intAt, setInt } from "../../kernel/memory.kernel";
import { Bytes, Ints } from "../../kernel/types.kernel";
import { LONGEST_MATCH } from "./huffman.kernel";
import { WINDOW_BYTES } from "./inflate.kernel";

/** A search ends with a match this long, or after this many places. */
const GOOD_MATCH = 128;
const MOST_TRIES = 127;
/** A block ends once it has this many, unless the text's end is within `SHORTEST_BLOCK`. */
const BLOCK_MATCHES = 7001;
const BLOCK_TOKENS = 24577;
const SHORTEST_BLOCK = 424;
export const MOST_BLOCK_TOKENS = BLOCK_TOKENS + SHORTEST_BLOCK;
/** A block is no longer than this. */
export const MOST_BLOCK_BYTES = (BLOCK_MATCHES + 2) * LONGEST_MATCH + MOST_BLOCK_TOKENS;
/** While one stretch of the text is searched, the next is chained and the one before is made into tokens. */
export const STRETCH_BYTES = 1 << 17;
/** Links and matches are kept in rings of so many places. */
export const KEPT_LINKS = 4 * STRETCH_BYTES;
export const KEPT_MATCHES = 2 * STRETCH_BYTES;

@unmanaged
export class MatchFinder {
  /** The part of the text that is needed now, and the place at which that begins. */
  window: Bytes;
  windowStart: u32;
  length: u32;
  hashBits: i32;
  /** Each has 16 bits: the latest place with a hash, and the way from a place back along its chain, modulo the window. */
  heads: Bytes;
  links: Bytes;
  /** The complement of what the search found at a place, or 0 if it passed over that. */
  matches: Ints;

  /** Where place 0 would be. */
  @inline get text(): usize {
    return this.window - this.windowStart;
  }

  @inline get hashShift(): i32 {
    return (this.hashBits + 2) / 3;
  }

  @inline get hashMask(): i32 {
    return (1 << this.hashBits) - 1;
  }
}

/** The block that is being gathered. */
@unmanaged
export class TokenBlock {
  /** Its first place, and the first that has no token. */
  start: u32;
  end: u32;
  /** A token is a byte, or a match's length << 16 and its distance. */
  tokens: Ints;
  tokenCount: i32;
  matchCount: i32;
}

/** Puts the places from..to on their chains. Those before them are. */
export function extendChains(finder: MatchFinder, from: u32, to: u32): void {
  const text = finder.text;
  const heads = finder.heads;
  const links = finder.links;
  const shift = finder.hashShift;
  const mask = finder.hashMask;
  for (let place = from; place < to; place++) {
    const head = heads + 2 * hashOf(text + place, shift, mask);
    store<u16>(linkOf(links, place), (place - load<u16>(head)) & (WINDOW_BYTES - 1));
    store<u16>(head, place);
  }
}

/** Searches a run of a stretch that is chained. */
export function findMatches(finder: MatchFinder, from: u32, to: u32): void {
  memory.fill(finder.matches + 4 * (from & (KEPT_MATCHES - 1)), 0, 4 * (to - from));
  for (let at = from; at < to; ) {
    const match = matchAt(finder, at);
    setInt(finder.matches, at & (KEPT_MATCHES - 1), ~match);
    at += max(1, match >> 16);
  }
}

/** Adds to a block the tokens that begin before `searched`. Returns whether it is then complete. */
export function findTokens(finder: MatchFinder, block: TokenBlock, searched: u32): bool {
  while (block.end < finder.length) {
    const at = block.end;
    const isFull = block.matchCount >= BLOCK_MATCHES || block.tokenCount >= BLOCK_TOKENS;
    if (isFull && finder.length - at >= u32(SHORTEST_BLOCK)) return true;
    if (at >= searched) return false;
    const found = intAt(finder.matches, at & (KEPT_MATCHES - 1));
    const match = found ? ~found : matchAt(finder, at);
    setInt(block.tokens, block.tokenCount++, select<i32>(match, load<u8>(finder.text + at), match !== 0));
    block.end += max(1, match >> 16);
    block.matchCount += i32(match !== 0);
  }
  return true;
}

/** Returns the best one's token, or 0. A link that is left from beyond the window leads to none. */
function matchAt(finder: MatchFinder, at: u32): i32 {
  const left = finder.length - at;
  if (left < 3) return 0;
  const here = finder.text + at;
  const shift = finder.hashShift;
  const mask = finder.hashMask;
  const isLinked = hashOf(here - load<u16>(linkOf(finder.links, at)), shift, mask) === hashOf(here, shift, mask);
  return isLinked ? bestMatch(finder.links, here, at, i32(min<u32>(left, LONGEST_MATCH))) : 0;
}

/** @inline */
function hashOf(at: usize, shift: i32, mask: i32): usize {
  return (i32(load<u8>(at)) ^ (i32(load<u8>(at, 1)) << shift) ^ (i32(load<u8>(at, 2)) << (2 * shift))) & mask;
}

/** @inline */
function linkOf(links: Bytes, place: u32): usize {
  return links + 2 * (place & (KEPT_LINKS - 1));
}

/** @inline */
function bestMatch(links: Bytes, here: usize, at: u32, longest: i32): i32 {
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
