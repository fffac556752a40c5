// Files as bytes and as text. Every reader gets its input here, so encodings are dealt with once.

import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { InputError, systemCause } from "../errors.js";

export interface Source {
  readonly name: string;
  /** The file's length, or 0 if it is not known. */
  readonly size: number;
  /** Reads the next bytes, and returns how many. 0 is the end. */
  read(into: Uint8Array): number;
}

/** A file that could not be opened or read, as opposed to one whose content is wrong. */
export class UnreadableFile extends InputError {
  /** The message for the place in another file that named this one. */
  readonly asReference: string;

  constructor(path: string, cause: string) {
    super(cause, { file: path });
    this.asReference = `cannot read ${JSON.stringify(path)}: ${cause}`;
  }
}

/** Opens a file for the length of `use`. */
export function withFile<T>(path: string, use: (source: Source) => T): T {
  const attempt = <R>(action: () => R): R => {
    try {
      return action();
    } catch (error) {
      throw new UnreadableFile(path, systemCause(error));
    }
  };
  const descriptor = attempt(() => openSync(path, "r"));
  try {
    const read = (into: Uint8Array): number => attempt(() => readSync(descriptor, into, 0, into.length, null));
    return use({ name: path, size: fstatSync(descriptor).size, read });
  } finally {
    closeSync(descriptor);
  }
}

/** The same text without a byte-order mark, and in UTF-8 if it was in UTF-16. */
export function asUtf8(source: Source): Source {
  const buffer = new Uint8Array(65536);
  let pending: Uint8Array = buffer.subarray(0, source.read(buffer));
  const encoding = wideEncoding(pending);
  const decoder = encoding && new TextDecoder(encoding);
  const recode = (bytes: Uint8Array): Uint8Array =>
    decoder ? Buffer.from(decoder.decode(bytes, { stream: true })) : bytes;
  pending = recode(pending);
  if (pending[0] === 0xef && pending[1] === 0xbb && pending[2] === 0xbf) pending = pending.subarray(3);

  const read = (into: Uint8Array): number => {
    while (pending.length === 0) {
      if (!decoder) return source.read(into);
      const count = source.read(buffer);
      if (count === 0) return 0;
      pending = recode(buffer.subarray(0, count));
    }
    const piece = pending.subarray(0, into.length);
    into.set(piece);
    pending = pending.subarray(piece.length);
    return piece.length;
  };
  return { ...source, read };
}

/** UTF-16 shows by its mark or, since these formats begin with ASCII, by every other byte being 0. */
function wideEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return undefined;
}

const MOST_TEXT_BYTES = 256 << 20;
const MOST_BYTES = 2047 << 20;

/** A whole file that is small enough to be one string. */
export function readText(source: Source): string {
  return decodeText(readBytes(asUtf8(source), MOST_TEXT_BYTES));
}

export function readBytes(source: Source, most = MOST_BYTES): Uint8Array {
  const pieces: Uint8Array[] = [];
  for (let total = 0; total <= most && source.size <= most; ) {
    const piece = new Uint8Array(Math.max(source.size - total, total > source.size ? 65536 : 256));
    const count = source.read(piece);
    if (count === 0) return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
    pieces.push(piece.subarray(0, count));
    total += count;
  }
  throw new InputError(`this kind of file may be at most ${most >> 20} MB`, { file: source.name });
}

/** UTF-8, or else Windows-1252. Only names can hold bytes where they differ. */
export function decodeText(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes);
  const text = buffer.toString("utf8");
  return text.includes("\ufffd") && !Buffer.from(text).equals(buffer)
    ? new TextDecoder("windows-1252").decode(buffer)
    : text;
}
