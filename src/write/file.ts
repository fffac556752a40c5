import { mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { systemCause } from "../errors.js";

let serial = 0;

/** A name for one of `count` frames: out.png becomes out-0000.png, out-0001.png and so on. */
export function numbered(path: string, frame: number, count: number): string {
  const digits = String(frame).padStart(count > 10000 ? 5 : 4, "0");
  return path.replace(/(\.[^./\\]*)?$/, (extension) => `-${digits}${extension}`);
}

/** Writes a file whole or not at all: to a temporary name beside it, which is then renamed. Makes its folder. */
export function writeWhole(path: string, bytes: Uint8Array | string): void {
  let temporary: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // Renaming would replace a device or a pipe instead of writing to it.
    if (existing && !existing.isFile()) {
      writeFileSync(path, bytes);
      return;
    }
    const target = existing ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    // The clock sets apart machines that share a folder and happen to share a process id.
    temporary = join(dirname(target), `.render-${process.pid}-${process.hrtime.bigint()}-${serial++}.tmp`);
    writeFileSync(temporary, bytes, { mode: existing?.mode });
    renameSync(temporary, target);
  } catch (error) {
    if (temporary) rmSync(temporary, { force: true });
    throw new Error(`cannot write ${path}: ${systemCause(error)}`, { cause: error });
  }
}
