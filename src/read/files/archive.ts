// gzip and ZIP. A small file that holds a huge one is refused before any of that is kept.

import { gunzip, gunzippedSize, inflating } from "../../host/zlib.js";
import { InputError } from "../../util/errors.js";
import { bytesSource, MOST_BYTES, readBytes, type Source, tooLarge } from "./source.js";
import { percentDecoded } from "./uri.js";

const PIECE_BYTES = 256 << 10;
/** Most models pack to a third or a tenth. It takes one thing repeated to pack past these. */
const SMALL_ARCHIVE = { bytes: 1 << 20, mostInflated: 64 << 20 };
const MOST_EXPANSION = 128;
const MOST_WHOLE_BYTES = 256 << 20;
const BAD_DATA = "its packed data is not valid";

export async function gunzipped(source: Source): Promise<Source> {
  const file = source.name;
  const packed = readBytes(source);
  // The size at the file's end is only that of its last member, modulo 4 GB.
  const size = await gunzippedSize(packed, mostInflated(packed)).catch(({ code }: NodeJS.ErrnoException) => {
    throw damaged(file, code === "Z_BUF_ERROR" ? "it ends before its data does" : BAD_DATA);
  });
  checkInflated(size, packed, file);
  return bytesSource(file, gunzip(packed, size));
}

function mostInflated(archive: Uint8Array): number {
  const further = Math.max(0, archive.length - SMALL_ARCHIVE.bytes);
  return Math.min(MOST_BYTES, SMALL_ARCHIVE.mostInflated + MOST_EXPANSION * further);
}

function checkInflated(size: number, archive: Uint8Array, file: string): void {
  const most = mostInflated(archive);
  if (size <= most) return;
  const reason = most < MOST_BYTES ? ", the limit for one of its size; unpack it, or pack it less tightly" : "";
  throw new InputError(`the archive holds more than ${most >> 20} MB${reason}`, { file });
}

interface Entry {
  readonly method: number;
  readonly isEncrypted: boolean;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

/** An entry of a ZIP archive, which is inflated as it is read. */
export interface Member {
  /** The archive's name. */
  readonly file: string;
  readonly size: number;
  readonly pieces: AsyncIterable<Uint8Array>;
}

/** fflate's readers of ZIP inflate an entry whole, or guess where it ends, so the directory is read here. */
export class Zip {
  private readonly bytes: Buffer;
  private readonly file: string;
  private readonly entries = new Map<string, Entry>();
  private opened = 0;

  constructor(source: Source) {
    const bytes = readBytes(source);
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.file = source.name;
    this.withinFile(() => this.readDirectory());
  }

  /** In lower case. */
  get names(): string[] {
    return [...this.entries.keys()];
  }

  open(name: string): Member | undefined {
    const { bytes, file } = this;
    const entry = this.entries.get(entryName(name));
    if (!entry) return undefined;
    const { method, size, packedSize, offset } = entry;
    if (entry.isEncrypted || (method !== 0 && method !== 8))
      throw new InputError("the archive is encrypted, or packed by a method other than deflate", { file });
    // Entries may overlap, so it is their sum that is held to the limit.
    this.opened += Math.max(size, packedSize);
    checkInflated(this.opened, bytes, file);
    const start = this.withinFile(
      () => offset + 30 + bytes.readUInt16LE(offset + 26) + bytes.readUInt16LE(offset + 28),
    );
    const packed = bytes.subarray(start, start + packedSize);
    if (method === 0) return { file, size: packed.length, pieces: storedPieces(packed) };
    return { file, size, pieces: inflatedPieces(packed, size, file) };
  }

  /** A whole entry. */
  async read(name: string): Promise<Uint8Array | undefined> {
    const member = this.open(name);
    if (!member) return undefined;
    if (member.size > MOST_WHOLE_BYTES) throw tooLarge(this.file, MOST_WHOLE_BYTES);
    const pieces: Uint8Array[] = [];
    for await (const piece of member.pieces) pieces.push(piece);
    return Buffer.concat(pieces);
  }

  private readDirectory(): void {
    const { bytes } = this;
    const wide = (at: number): number => Number(bytes.readBigUInt64LE(at));
    const end = bytes.lastIndexOf("PK\x05\x06", undefined, "latin1");
    if (end < 0) throw damaged(this.file, "it has no directory");
    const isZip64 = end >= 20 && bytes.readUInt32LE(end - 20) === 0x07064b50;
    let at = isZip64 ? wide(wide(end - 12) + 48) : bytes.readUInt32LE(end + 16);
    while (bytes.readUInt32LE(at) === 0x02014b50) {
      const extras = at + 46 + bytes.readUInt16LE(at + 28);
      const extrasEnd = extras + bytes.readUInt16LE(at + 30);
      let field = extras;
      while (field < extrasEnd && bytes.readUInt16LE(field) !== 1) field += 4 + bytes.readUInt16LE(field + 2);
      // ZIP64's field has, in this order, those of the numbers that did not fit.
      const [size, packedSize, offset] = [24, 20, 42].map((place) => {
        if (bytes.readUInt32LE(at + place) !== 0xffffffff) return bytes.readUInt32LE(at + place);
        field += 8;
        return wide(field - 4);
      });
      const [method, isEncrypted] = [bytes.readUInt16LE(at + 10), (bytes[at + 8] & 1) === 1];
      const name = entryName(bytes.toString("utf8", at + 46, extras));
      this.entries.set(name, { method, isEncrypted, size, packedSize, offset });
      at = extrasEnd + bytes.readUInt16LE(at + 32);
    }
  }

  private withinFile<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      throw error instanceof RangeError ? damaged(this.file, "its directory points outside it") : error;
    }
  }
}

/** A package names its parts as URIs, in any letter case. */
export function entryName(written: string): string {
  return percentDecoded(written.replaceAll("\\", "/").replace(/^\.?\//, "")).toLowerCase();
}

async function* storedPieces(bytes: Uint8Array): AsyncIterable<Uint8Array> {
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield bytes.subarray(at, at + PIECE_BYTES);
}

/** It stops at the first piece past `size`. */
async function* inflatedPieces(packed: Uint8Array, size: number, file: string): AsyncIterable<Uint8Array> {
  let made = 0;
  try {
    for await (const piece of inflating(packed, PIECE_BYTES)) {
      made += piece.length;
      if (made > size) break;
      yield piece;
    }
  } catch {
    throw damaged(file, BAD_DATA);
  }
  if (made !== size) throw damaged(file, `it holds ${made > size ? "more" : "less"} than it says`);
}

function damaged(file: string, cause: string): InputError {
  return new InputError(`the archive is damaged or cut short (${cause})`, { file });
}
