// gzip and ZIP. A small file that holds a huge one is refused unread, and others are inflated a piece at a time.

import { Gunzip, Inflate } from "fflate";
import { gunzippedSize } from "../../host/gzip.js";
import { InputError } from "../../util/errors.js";
import { bytesSource, MOST_BYTES, readBytes, type Source } from "./source.js";
import { percentDecoded } from "./uri.js";

/** Deflate packs at most about 1,032 to 1, so a step gives at most 17 MB. */
const STEP_BYTES = 16 << 10;
/** Most models pack to a third or a tenth. It takes one thing repeated to pack past these. */
const SMALL_ARCHIVE = { bytes: 1 << 20, mostInflated: 64 << 20 };
const MOST_EXPANSION = 128;
const BAD_DATA = "its packed data is not valid";

export async function gunzipped(source: Source): Promise<Source> {
  const file = source.name;
  const packed = readBytes(source);
  // Readers need the size first, and the one at the file's end is only that of its last member, modulo 4 GB.
  const size = await gunzippedSize(packed, mostInflated(packed)).catch(({ code }: NodeJS.ErrnoException) => {
    throw damaged(file, code === "Z_BUF_ERROR" ? "it ends before its data does" : BAD_DATA);
  });
  checkInflated(size, packed, file);
  return inflating(file, packed, size, Gunzip);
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

/** fflate's own readers of ZIP inflate an entry whole, or guess where it ends, so the directory is read here. */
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

  open(name: string): Source | undefined {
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
    return method === 0 ? bytesSource(file, packed) : inflating(file, packed, size, Inflate);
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

/** Nothing past `size` is inflated. */
function inflating(name: string, packed: Uint8Array, size: number, Inflater: typeof Gunzip | typeof Inflate): Source {
  const pieces: Uint8Array[] = [];
  let [taken, made, given] = [0, 0, 0];
  const inflater = new Inflater((piece: Uint8Array) => {
    if (piece.length > 0) pieces.push(piece);
    made += piece.length;
  });
  const step = (): void => {
    if (taken >= packed.length) throw damaged(name, "it holds less than it says");
    taken += STEP_BYTES;
    try {
      inflater.push(packed.subarray(taken - STEP_BYTES, taken), taken >= packed.length);
    } catch {
      // Tapes and some servers pad a file after its last member.
      if (made !== size) throw damaged(name, BAD_DATA);
    }
    if (made > size) throw damaged(name, "it holds more than it says");
  };
  const read = (into: Uint8Array): number => {
    const wanted = Math.min(into.length, size - given);
    for (let filled = 0; filled < wanted; ) {
      while (pieces.length === 0) step();
      const part = pieces[0].subarray(0, wanted - filled);
      into.set(part, filled);
      filled += part.length;
      if (part.length < pieces[0].length) pieces[0] = pieces[0].subarray(part.length);
      else pieces.shift();
    }
    given += wanted;
    return wanted;
  };
  return { name, size, read };
}

function damaged(file: string, cause: string): InputError {
  return new InputError(`the archive is damaged or cut short (${cause})`, { file });
}
