import {
  closeSync,
  fchmodSync,
  fchownSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";
import { systemCause } from "../util/errors.js";

const MOST_LINKS = 40;

let serial = 0;

/** A name for one of `count` frames: out.png becomes out-0000.png, out-0001.png and so on. */
export function numbered(path: string, frame: number, count: number): string {
  const digits = String(frame).padStart(count > 10000 ? 5 : 4, "0");
  return path.replace(/(\.[^./\\]*)?$/, (extension) => `-${digits}${extension}`);
}

/** Writes a file whole or not at all: to a temporary name beside it, which is then renamed. Makes its folder. */
export function writeWhole(path: string, content: Uint8Array | string): void {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  try {
    const target = destinationOf(path);
    const existing = typeof target === "string" ? statSync(target, { throwIfNoEntry: false }) : undefined;
    if (typeof target === "number") writeAll(target, bytes);
    // Renaming would replace a device or a pipe instead of writing to it.
    else if (existing && !existing.isFile()) withOpen(target, "w", undefined, (file) => writeAll(file, bytes));
    else replace(target, bytes, existing);
  } catch (error) {
    throw new Error(`cannot write ${path}: ${systemCause(error)}`, { cause: error });
  }
}

/**
 * Where writing to a path leads, by links that may end at no file yet. A name such as /dev/stdout gives its open
 * descriptor, since opening it anew would lose the shell's >>.
 */
export function destinationOf(path: string): string | number {
  for (let at = path, links = 0; links <= MOST_LINKS; links++) {
    let folder: string;
    try {
      folder = realpathSync.native(dirname(at));
    } catch {
      return resolve(at);
    }
    const name = basename(at);
    if (/^\d+$/.test(name) && (folder === "/dev/fd" || folder === `/proc/${process.pid}/fd`)) return Number(name);
    at = join(folder, name);
    if (!attempt(() => lstatSync(at, { throwIfNoEntry: false })?.isSymbolicLink())) return at;
    const link = readlinkSync(at);
    at = isAbsolute(link) ? link : folder + sep + link;
  }
  return path;
}

/** Whether a path is a device, a pipe or an open descriptor, which takes one file after another. */
export function isStream(path: string): boolean {
  const stat = attempt(() => statSync(path, { throwIfNoEntry: false }));
  return typeof destinationOf(path) === "number" || Boolean(stat && !stat.isFile() && !stat.isDirectory());
}

function replace(target: string, bytes: Uint8Array, existing: Stats | undefined): void {
  mkdirSync(dirname(target), { recursive: true });
  // The clock sets apart machines that share a folder and happen to share a process id.
  const temporary = join(dirname(target), `.render-${process.pid}-${process.hrtime.bigint()}-${serial++}.tmp`);
  try {
    withOpen(temporary, "wx", existing?.mode, (file) => {
      writeAll(file, bytes);
      if (!existing) return;
      // Only root may give a file away, and some file systems have no owners or modes.
      for (const owner of [-1, existing.uid]) attempt(() => fchownSync(file, owner, existing.gid));
      attempt(() => fchmodSync(file, existing.mode));
    });
    renameSync(temporary, target);
  } catch (error) {
    attempt(() => rmSync(temporary, { force: true }));
    throw error;
  }
}

function withOpen(path: string, flags: string, mode: number | undefined, use: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags, mode);
  try {
    use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** A reader that has gone away, as `head` does, is no failure. */
function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; ) {
    try {
      at += writeSync(descriptor, bytes.subarray(at, at + (1 << 30)));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE") return;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
