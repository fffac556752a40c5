/** Writes bits from the lowest up, as deflate has them. */
@unmanaged
export class BitWriter {
  out: usize;
  pendingBits: u64;
  pendingCount: i32;

  /** It may spoil the eight bytes from `out` on. */
  @inline write(value: u32, length: i32): void {
    const bits = this.pendingBits | (u64(value) << this.pendingCount);
    const count = this.pendingCount + length;
    store<u64>(this.out, bits);
    this.out += count >> 3;
    this.pendingBits = bits >> (count & 56);
    this.pendingCount = count & 7;
  }

  /** Takes a code as `buildCodes` gives it: its bits, with their number << 16. */
  @inline writeCode(code: i32): void {
    this.write(code & 0xffff, code >> 16);
  }

  finishByte(): void {
    this.write(0, -this.pendingCount & 7);
  }
}
