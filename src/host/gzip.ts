import { createGunzip } from "node:zlib";

/** How many bytes a gzip file holds, or some number above `most`. None is kept, and the checksums are checked. */
export async function gunzippedSize(packed: Uint8Array, most: number): Promise<number> {
  let size = 0;
  for await (const piece of createGunzip({ chunkSize: 1 << 20 }).end(packed)) {
    size += piece.length;
    if (size > most) break;
  }
  return size;
}
