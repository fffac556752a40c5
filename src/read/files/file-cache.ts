import type { Sources } from "./sources.js";

interface Read {
  readonly reading: { readonly sources: Sources };
}

/** The most recently used things that were read from files, for as long as those files stay as they were. */
export class FileCache {
  private readonly entries = new Map<string, { read: Read; bytes: number }>();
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
    if (!entry || entry.read.reading.sources.changedFile() !== undefined) {
      const read = await make();
      entry = { read, bytes: [...read.reading.sources.stamps.values()].reduce((sum, { size }) => sum + size, 0) };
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

  /** Forgets whatever was read from any other file. */
  keepOnly(files: ReadonlySet<string>): void {
    for (const [key, { read }] of this.entries)
      if ([...read.reading.sources.stamps.keys()].some((file) => !files.has(file))) this.entries.delete(key);
  }

  clear(): void {
    this.entries.clear();
  }
}
