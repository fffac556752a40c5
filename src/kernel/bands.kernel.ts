import { Bytes } from "./types.kernel";

/** Room for some bands' worth of anything. Bands take its places in turn. */
@unmanaged
export class BandRing {
  first: Bytes;
  stride: i32;
  count: i32;
  /** The band that has the first place. */
  firstBand: i32;

  @inline at(band: i32): usize {
    return this.first + usize((band - this.firstBand) % this.count) * usize(this.stride);
  }
}
