import type { Arena } from "./arena.js";
import { BandRing } from "./records.js";
import type { Struct } from "./struct.js";

const SLACK = 64;

/** Room for the pixels, ids or depths of some bands, which take its places in turn. */
export class Ring {
  readonly record: Struct<BandRing>;
  private readonly places: ArrayBufferView;
  private readonly count: number;

  /** The array is divided into `count` places. */
  constructor(arena: Arena, places: ArrayBufferView, count: number) {
    this.places = places;
    this.count = count;
    this.record = arena.record(BandRing, { first: places, stride: places.byteLength / count, count });
  }

  /** With room after each band, since its last four pixels may be written past its end. */
  static withSlack(arena: Arena, bandBytes: number, count = 1): Ring {
    return new Ring(arena, arena.allocate(Uint8Array, Math.ceil(bandBytes / SLACK + 1) * SLACK * count), count);
  }

  at(band: number): Uint8Array {
    const stride = this.record.get("stride");
    return new Uint8Array(this.places.buffer, this.places.byteOffset + (band % this.count) * stride, stride);
  }
}
