import { statSync } from "../host/files.js";
import { type FileStore, type Search, stillFinds } from "./paths.js";

interface Read {
  readonly reading: {
    readonly files: ReadonlySet<string>;
    readonly searches: readonly Search[];
    readonly store: FileStore;
  };
}

/** The most recently used things that were read from files, for as long as those files stay as they were. */
export class FileCache {
  private readonly entries = new Map<string, { read: Read; stamp: string; bytes: number }>();
  private readonly mostEntries: number;
  private readonly mostBytes: number;

  /** `mostBytes` counts the files' sizes. The latest entry is kept whatever its size. */
  constructor(mostEntries: number, mostBytes: number) {
    this.mostEntries = mostEntries;
    this.mostBytes = mostBytes;
  }

  async get<T extends Read>(key: string, make: () => Promise<T>): Promise<T> {
    let entry = this.entries.get(key);
    this.entries.delete(key);
    if (!entry || entry.stamp !== stateOf(entry.read).stamp || !findsTheSame(entry.read)) {
      const read = await make();
      entry = { read, ...stateOf(read) };
    }
    let bytes = [...this.entries.values()].reduce((sum, held) => sum + held.bytes, entry.bytes);
    for (const [oldest, held] of this.entries) {
      if (this.entries.size < this.mostEntries && bytes <= this.mostBytes) break;
      this.entries.delete(oldest);
      bytes -= held.bytes;
    }
    this.entries.set(key, entry);
    return entry.read as T;
  }
}

function findsTheSame({ reading }: Read): boolean {
  return reading.searches.every((made) => stillFinds(made, reading.store));
}

function stateOf({ reading }: Read): { stamp: string; bytes: number } {
  const stats = [...reading.files].map((path) => {
    try {
      return statSync(path);
    } catch {
      return undefined;
    }
  });
  return {
    stamp: stats.map((stat) => stat && [stat.ino, stat.size, stat.mtimeMs, stat.ctimeMs]).join(";"),
    bytes: stats.reduce((sum, stat) => sum + (stat?.size ?? 0), 0),
  };
}
