import { zlibSync } from "fflate";

/** A zlib stream. Node's own zlib would be quicker, but its bytes differ between versions of Node. */
export function deflate(bytes: Uint8Array): Uint8Array {
  return zlibSync(bytes, { level: 6 });
}
