// The call to libjpeg, which is the same on every thread.

import { decodeWith, type Squoosh } from "../../host/squoosh.js";

export interface JpegSamples {
  /** A byte for each of the file's components, pixel after pixel. There are none if it could not be decoded whole. */
  readonly data?: Uint8Array<ArrayBuffer>;
  readonly isOutOfMemory?: boolean;
}

/** libjpeg's warnings that it has made up part of the picture. Stray bytes between markers do no harm. */
const DAMAGE = /^(Premature end|Corrupt JPEG data: (?!\d+ extraneous))/;
const APPLIES_ORIENTATION = false;

export function samplesOf(libjpeg: Squoosh, bytes: Uint8Array, components: number): JpegSamples {
  const { image, messages, isOutOfMemory } = decodeWith(libjpeg, bytes, APPLIES_ORIENTATION);
  if (!image || messages.some((text) => DAMAGE.test(text))) return { isOutOfMemory };
  const { buffer } = image.data as Uint8ClampedArray<ArrayBuffer>;
  for (let row = 0; row < image.height; row++)
    pack(new DataView(buffer), row * image.width, (row + 1) * image.width, components);
  return { data: new Uint8Array(buffer, 0, components * image.width * image.height) };
}

/** Closes up pixels of four bytes, in place. What a pixel writes past its own end, the next one covers. */
function pack(view: DataView, from: number, to: number, components: number): void {
  for (let pixel = from; pixel < to; pixel++) view.setInt32(components * pixel, view.getInt32(4 * pixel, true), true);
}
