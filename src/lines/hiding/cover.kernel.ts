// The intervals of a line that are known to be hidden, and the crowded nodes that may hide more.

import { recordAt } from "../../kernel/memory.kernel";

@unmanaged
export class Interval {
  from: f64;
  to: f64;
}

/** The intervals are apart, and in order. */
@unmanaged
export class Cover {
  intervals: Interval;
  count: i32;
  room: i32;

  @inline at(index: i32): Interval {
    return recordAt(this.intervals, index);
  }

  /** How many intervals end before a place. */
  countBefore(place: f64): i32 {
    let low = 0;
    for (let high = this.count; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.at(middle).to < place) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Merges an interval in, and returns whether the whole line is now hidden. There must be room for one more. */
  add(from: f64, to: f64): bool {
    const first = this.countBefore(from);
    let after = first;
    for (; after < this.count && this.at(after).from <= to; after++) {
      from = min(from, this.at(after).from);
      to = max(to, this.at(after).to);
    }
    if (after < this.count && after !== first + 1)
      memory.copy(changetype<usize>(this.at(first + 1)), changetype<usize>(this.at(after)), (this.count - after) << 4);
    this.at(first).from = from;
    this.at(first).to = to;
    this.count += first + 1 - after;
    return from === 0 && to === 1;
  }

  isWhole(): bool {
    return this.count === 1 && this.intervals.from === 0 && this.intervals.to === 1;
  }

  /** The length of an interval without its ends that are hidden already. It is positive unless all of it is. */
  gain(from: f64, to: f64): f64 {
    const first = this.countBefore(from);
    const last = this.countBefore(to);
    if (first < this.count && this.at(first).from <= from) from = this.at(first).to;
    if (last < this.count && this.at(last).from <= to) to = this.at(last).from;
    return to - from;
  }
}

/** A node of the occluders' tree whose search is put off, the interval that its prism hides, and how much of that is new. */
@unmanaged
export class DeferredNode {
  from: f64;
  to: f64;
  gain: f64;
  node: i32;

  /** Among equals the deeper node goes first, so that a face is reached soon. */
  @inline precedes(gain: f64, node: i32): bool {
    return this.gain > gain || (this.gain === gain && this.node > node);
  }

  @inline set(from: f64, to: f64, gain: f64, node: i32): void {
    this.from = from;
    this.to = to;
    this.gain = gain;
    this.node = node;
  }

  @inline copy(other: DeferredNode): void {
    this.set(other.from, other.to, other.gain, other.node);
  }
}

/** A binary heap with the greatest gain first. */
@unmanaged
export class NodeQueue {
  first: DeferredNode;
  count: i32;
  room: i32;

  @inline at(index: i32): DeferredNode {
    return recordAt(this.first, index);
  }

  push(from: f64, to: f64, gain: f64, node: i32): void {
    let hole = this.count++;
    for (; hole > 0 && !this.at((hole - 1) >> 1).precedes(gain, node); hole = (hole - 1) >> 1)
      this.at(hole).copy(this.at((hole - 1) >> 1));
    this.at(hole).set(from, to, gain, node);
  }

  dropFirst(): void {
    const last = this.at(--this.count);
    let hole = 0;
    for (let child = 1; child < this.count; child = 2 * hole + 1) {
      const left = this.at(child);
      if (child + 1 < this.count && this.at(child + 1).precedes(left.gain, left.node)) child++;
      if (!this.at(child).precedes(last.gain, last.node)) break;
      this.at(hole).copy(this.at(child));
      hole = child;
    }
    this.at(hole).copy(last);
  }
}
