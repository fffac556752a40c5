/** A set of the numbers below some size, which finds its next member in a few steps however sparse it is. */
export class IndexSet {
  private readonly words: Int32Array;
  /** Which of the words are not zero. */
  private readonly summary: IndexSet | undefined;

  constructor(size: number) {
    this.words = new Int32Array((size + 31) >> 5);
    this.summary = size > 32 ? new IndexSet(this.words.length) : undefined;
  }

  add(index: number): void {
    if (this.words[index >> 5] === 0) this.summary?.add(index >> 5);
    this.words[index >> 5] |= 1 << (index & 31);
  }

  delete(index: number): void {
    this.words[index >> 5] &= ~(1 << (index & 31));
    if (this.words[index >> 5] === 0) this.summary?.delete(index >> 5);
  }

  /** The first member from `index` on, starting again at 0 if need be, or −1 if there is none. */
  nextAround(index: number): number {
    const next = this.next(index);
    return next < 0 ? this.next(0) : next;
  }

  private next(index: number): number {
    let word = index >> 5;
    if (word >= this.words.length) return -1;
    let bits = this.words[word] & (-1 << (index & 31));
    if (bits === 0) {
      word = this.summary?.next(word + 1) ?? -1;
      if (word < 0) return -1;
      bits = this.words[word];
    }
    return 32 * word + 31 - Math.clz32(bits & -bits);
  }
}
