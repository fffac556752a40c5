// What a JPEG file's frame header claims (ITU-T T.81, annex B), which must be known before memory is taken for it.

export interface JpegFrame {
  readonly width: number;
  readonly height: number;
  readonly components: number;
  /** Whether it is lossless, hierarchical, arithmetic-coded or of more than 8 bits. */
  readonly isRare: boolean;
  /** Whether the marker that ends the picture follows. */
  readonly hasEnd: boolean;
}

const MARKER = {
  baseline: 0xc0,
  progressive: 0xc2,
  huffman: 0xc4,
  arithmetic: 0xcc,
  restart: 0xd0,
  end: 0xd9,
  fill: 0xff,
};

/** It passes over stray bytes as libjpeg does, so that both find the same header. */
export function frameOf(bytes: Uint8Array): JpegFrame | undefined {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = file.indexOf(0xff); at >= 0 && at + 10 <= file.length; at = file.indexOf(0xff, at + 1)) {
    const marker = file[at + 1];
    const hasNoSegment = marker < 2 || marker === MARKER.fill || (marker >= MARKER.restart && marker <= MARKER.end);
    if (hasNoSegment) continue;
    if ((marker & 0xf0) === MARKER.baseline && marker !== MARKER.huffman && marker !== MARKER.arithmetic)
      return {
        width: file.readUInt16BE(at + 7),
        height: file.readUInt16BE(at + 5),
        components: file[at + 9],
        isRare: marker > MARKER.progressive || file[at + 4] !== 8,
        hasEnd: file.lastIndexOf(Uint8Array.of(0xff, MARKER.end)) > at,
      };
    at += 1 + Math.max(2, file.readUInt16BE(at + 2));
  }
  return undefined;
}
