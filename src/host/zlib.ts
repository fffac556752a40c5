import { constants, inflateRawSync } from "node:zlib";

/** Whether deflated data comes to at least so many bytes, before it ends or goes wrong. */
export function inflatesTo(deflated: Uint8Array, bytes: number): boolean {
  try {
    return inflateRawSync(deflated, { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: bytes }).length === bytes;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE";
  }
}
