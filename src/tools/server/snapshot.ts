// What the reading of a scene found on disk. With it another thread reads the same scene, though the files have changed
// or gone, as an upload's do.

import { type Disk, type FileStatus, REAL_DISK } from "../../host/files.js";

type Answer = { readonly value: unknown } | { readonly error: { readonly code?: string; readonly message: string } };
type Status = Omit<FileStatus, "isFile"> & { readonly isFile: boolean };

export interface Snapshot {
  /** By the question that was asked. */
  readonly answers: Map<string, Answer>;
  /** As much of each file as was read. */
  readonly contents: Map<string, Uint8Array<ArrayBuffer>[]>;
}

interface OpenFile {
  readonly path: string;
  /** How far it has been read. */
  position: number;
}

/** Standard input is read without being opened. */
const standardInput = (): Map<number, OpenFile> => new Map([[0, { path: "-", position: 0 }]]);

export function emptySnapshot(): Snapshot {
  return { answers: new Map(), contents: new Map() };
}

/** The real disk, with all that it gives written into the snapshot. */
export function recording({ answers, contents }: Snapshot): Disk {
  const files = standardInput();
  const recorded = new Map<string, number>();
  const ask = <T>(question: string, find: () => T): T => {
    try {
      const value = find();
      answers.set(question, { value });
      return value;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      answers.set(question, { error: { code, message } });
      throw error;
    }
  };
  return {
    ...questions(ask, files),
    open(path, flags) {
      const descriptor = ask(`open ${path}`, () => REAL_DISK.open(path, flags));
      files.set(descriptor, { path, position: 0 });
      return descriptor;
    },
    read(descriptor, into, offset, length) {
      const file = files.get(descriptor) as OpenFile;
      let count: number;
      try {
        count = REAL_DISK.read(descriptor, into, offset, length, null);
      } catch (error) {
        // As for a folder. A pipe's errors pass.
        if ((error as NodeJS.ErrnoException).code !== "EAGAIN") ask(`read ${file.path}`, () => raise(error));
        throw error;
      }
      const known = (recorded.get(file.path) ?? 0) - file.position;
      file.position += count;
      if (count > known) {
        if (!contents.has(file.path)) contents.set(file.path, []);
        contents.get(file.path)?.push(new Uint8Array(into.subarray(offset + known, offset + count)));
        recorded.set(file.path, file.position);
      }
      return count;
    },
    close: REAL_DISK.close,
  };
}

/** A disk that has only what the snapshot does. */
export function replaying({ answers, contents }: Snapshot): Disk {
  const files = standardInput();
  const unread = new Map([[0, contents.get("-")?.toReversed() ?? []]]);
  const ask = <T>(question: string): T => {
    const answer = answers.get(question) ?? raise(new Error(`a scene's second reading asked to ${question}`));
    return "value" in answer ? (answer.value as T) : raise(Object.assign(new Error(), answer.error));
  };
  return {
    ...questions(ask, files),
    open(path) {
      ask(`open ${path}`);
      const descriptor = files.size;
      files.set(descriptor, { path, position: 0 });
      unread.set(descriptor, contents.get(path)?.toReversed() ?? []);
      return descriptor;
    },
    read(descriptor, into, offset, length) {
      const pieces = unread.get(descriptor) ?? [];
      const failure = `read ${files.get(descriptor)?.path}`;
      if (pieces.length === 0 && answers.has(failure)) ask(failure);
      let count = 0;
      while (count < length && pieces.length > 0) {
        const piece = pieces.pop() as Uint8Array<ArrayBuffer>;
        const taken = piece.subarray(0, length - count);
        into.set(taken, offset + count);
        count += taken.length;
        if (taken.length < piece.length) pieces.push(piece.subarray(taken.length));
      }
      return count;
    },
    close: (descriptor) => void unread.delete(descriptor),
  };
}

function questions(
  ask: <T>(question: string, find: () => T) => T,
  files: Map<number, OpenFile>,
): Omit<Disk, "open" | "read" | "close"> {
  const status = (question: string, find: () => FileStatus): FileStatus => {
    const plain = ask(question, (): Status => {
      const found = find();
      const { size, ino, mtimeMs, ctimeMs } = found;
      return { size, ino, mtimeMs, ctimeMs, isFile: found.isFile() };
    });
    return { ...plain, isFile: () => plain.isFile };
  };
  return {
    fstat: (descriptor) => status(`fstat ${files.get(descriptor)?.path}`, () => REAL_DISK.fstat(descriptor)),
    stat: (path) => status(`stat ${path}`, () => REAL_DISK.stat(path)),
    exists: (path) => ask(`find ${path}`, () => REAL_DISK.exists(path)),
    readdir: (path) => ask(`list ${path}`, () => REAL_DISK.readdir(path)),
    realpath: (path) => ask(`follow ${path}`, () => REAL_DISK.realpath(path)),
    resolve: (...paths) => ask(`resolve ${paths.join("\0")}`, () => REAL_DISK.resolve(...paths)),
  };
}

function raise(error: unknown): never {
  throw error;
}
