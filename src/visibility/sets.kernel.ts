// Sets of small numbers, with a bit for each. The empty set is 0.

export type Set32 = i32;
export type Set64 = u64;

/** @inline */
export function firstOf<Members>(set: Members): i32 {
  return i32(ctz<Members>(set));
}

/** @inline */
export function withoutFirst<Members>(set: Members): Members {
  return set & (set - 1);
}

/** It does not branch. @inline */
export function withMemberIf(isWanted: bool, set: Set32, member: i32): Set32 {
  return set | (i32(isWanted) << member);
}

/** @inline */
export function commonTo(a: Set64, b: Set64): Set64 {
  return a & b;
}

/** The members of a set that come before the first of `others`. That is all of them, if there are no others. @inline */
export function beforeFirstOf(others: Set64, set: Set64): Set64 {
  return set & ((others & -others) - 1);
}

/** The members of a set that come after the first of `others`. That is none, if there are no others. @inline */
export function afterFirstOf(others: Set64, set: Set64): Set64 {
  return set & (-(others & -others) << 1);
}
