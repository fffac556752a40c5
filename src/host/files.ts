// The file system, as the core sees it.

import {
  closeSync as close,
  existsSync as exists,
  realpathSync as follow,
  fstatSync as fstat,
  openSync as open,
  readSync as read,
  readdirSync as readdir,
  statSync as stat,
} from "node:fs";
import { resolve as resolvePath } from "node:path";

export { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
export { fileURLToPath } from "node:url";

export interface FileStatus {
  readonly size: number;
  readonly ino: number;
  readonly mtimeMs: number;
  readonly ctimeMs: number;
  isFile(): boolean;
}

/** All that a reader can learn of the machine's files. */
export interface Disk {
  open(path: string, flags: "r"): number;
  read(descriptor: number, into: Uint8Array, offset: number, length: number, position: null): number;
  fstat(descriptor: number): FileStatus;
  close(descriptor: number): void;
  exists(path: string): boolean;
  readdir(path: string): string[];
  realpath(path: string): string;
  stat(path: string): FileStatus;
  /** This depends on the working directory. */
  resolve(...paths: string[]): string;
}

/** The system's own. Node's takes `..` in a link's text before it follows the links that come earlier. */
const realpath: Disk["realpath"] = (path) => follow.native(path);

export const REAL_DISK: Disk = { open, read, fstat, close, exists, readdir, realpath, stat, resolve: resolvePath };

let disk = REAL_DISK;

/** Puts another disk in place until `work` is done. The thread must be doing nothing else. */
export async function withDisk<T>(other: Disk, work: () => Promise<T>): Promise<T> {
  disk = other;
  try {
    return await work();
  } finally {
    disk = REAL_DISK;
  }
}

export const openSync: Disk["open"] = (path, flags) => disk.open(path, flags);
export const readSync: Disk["read"] = (...values) => disk.read(...values);
export const fstatSync: Disk["fstat"] = (descriptor) => disk.fstat(descriptor);
export const closeSync: Disk["close"] = (descriptor) => disk.close(descriptor);
export const existsSync: Disk["exists"] = (path) => disk.exists(path);
export const readdirSync: Disk["readdir"] = (path) => disk.readdir(path);
export const realpathSync: Disk["realpath"] = (path) => disk.realpath(path);
export const statSync: Disk["stat"] = (path) => disk.stat(path);
export const resolve: Disk["resolve"] = (...paths) => disk.resolve(...paths);
