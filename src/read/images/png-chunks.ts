export interface Chunk {
  readonly type: string;
  readonly content: Uint8Array;
  readonly crc: number;
}

/** A PNG file's chunks, up to its end or to one that is cut short. */
export function chunksOf(file: Buffer): Chunk[] {
  const chunks: Chunk[] = [];
  for (let at = 8; at + 12 <= file.length && chunks.at(-1)?.type !== "IEND"; ) {
    const end = at + 8 + file.readUInt32BE(at);
    if (end + 4 > file.length) break;
    chunks.push({
      type: file.toString("latin1", at + 4, at + 8),
      content: file.subarray(at + 8, end),
      crc: file.readInt32BE(end),
    });
    at = end + 4;
  }
  return chunks;
}

/** Deflate with a window that zlib accepts, and no dictionary. */
export function hasZlibHeader([method, flags]: Uint8Array): boolean {
  return (method & 0x8f) === 8 && (flags & 32) === 0 && (256 * method + flags) % 31 === 0;
}
