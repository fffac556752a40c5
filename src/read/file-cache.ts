import { type FileStore, type Search, type Stamp, stampOf, stillFinds } from "./paths.js";

/** What some reading went by. */
export interface Sources {
  /** Each file as it was just before it was read, so that a change in the meantime counts as one. */
  readonly stamps: ReadonlyMap<string, Stamp>;
  readonly searches: readonly Search[];
  readonly store: FileStore;
}

interface Read {
  readonly reading: Sources;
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
    if (!entry || changedFile(entry.read.reading) !== undefined) {
      const read = await make();
      entry = { read, bytes: [...read.reading.stamps.values()].reduce((sum, { size }) => sum + size, 0) };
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
      if ([...read.reading.stamps.keys()].some((file) => !files.has(file))) this.entries.delete(key);
  }

  clear(): void {
    this.entries.clear();
  }
}

/** A file that is not as it was, or that would now be found in place of another. */
export function changedFile({ stamps, searches, store }: Sources): string | undefined {
  for (const [file, { state }] of stamps) if (stampOf(file).state !== state) return file;
  return searches.find((made) => !stillFinds(made, store))?.found;
}
