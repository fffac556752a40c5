import { mapNextBlock } from "../kernel/arena.js";
import { type Context, sharedContext } from "../kernel/context.js";
import { IDENTITY } from "../math/affine.js";
import type { Axis } from "../options/values.js";
import type { Mesh } from "../scene/mesh.js";
import { precisionOf } from "../scene/precision.js";
import type { Scene } from "../scene/scene.js";
import { type DeferredImage, imageOf, type TextureImage } from "../scene/texture.js";
import { counted, InputError, type Place, placed } from "../util/errors.js";
import type { FileCache } from "./file-cache.js";
import { ImageDecoder } from "./images/decoder.js";
import { Messages } from "./messages.js";
import { diskUnder, type FileStore, type Search, type Stamp, search, stampOf } from "./paths.js";
import { readBytes, type Source, UnreadableFile } from "./source.js";

/** What a model file holds. */
export interface Model extends Pick<Scene, "objects" | "camera" | "variation"> {
  /** The format's custom, if it is not +Y. */
  readonly up?: Axis;
  /** What the format lays down, and is not mere custom. A front goes with a way up. */
  readonly fixes?: "up" | "front";
}

export function modelOf(mesh: Mesh): Model {
  return { objects: [{ mesh: { ...mesh, precision: precisionOf(mesh.positions) }, worldFromModel: IDENTITY }] };
}

/** What a survey has in place of every picture. */
const STAND_IN = imageOf({ width: 1, height: 1, data: new Uint8Array(4) });

export interface ReadOptions {
  readonly root?: string;
  /** Stands in for the disk. */
  readonly store?: FileStore;
  /** Lets a large file start workers, as many as the picture may have. Without this, only those that are running help. */
  readonly workers?: { readonly threads?: number };
  /** The job will take several times as long as a Z-buffer's, so a smaller file repays workers. */
  readonly expectsLongJob?: boolean;
  /** The job will shade with `pbr`, so its maps are best decoded together with the others. */
  readonly expectsPbr?: boolean;
  /** Keeps what was read for later scenes. */
  readonly cache?: FileCache;
  /** Keeps a JSON scene's objects, and so their stage, for a later version of it that has the same ones. */
  readonly objectCache?: FileCache;
  /** Only to learn which files are read: no picture is decoded and no shape is built. */
  readonly isSurvey?: boolean;
}

/** What the readers of one scene's files share. */
export class Reading {
  readonly options: ReadOptions;
  readonly store: FileStore;
  /** Every file that was read or looked for. */
  readonly files = new Set<string>();
  /** Their states when they were first opened, if there is a cache. */
  readonly stamps = new Map<string, Stamp>();
  /** Every name that was searched for, with what was found. */
  readonly searches: Search[] = [];
  /** Those that could not be read, and were done without. */
  readonly missing = new Set<string>();
  private readonly read = new Map<string, unknown>();
  private readonly said = new Messages();
  private readonly expected = new Map<string, Uint8Array>();
  private readonly deferred: DeferredImage[] = [];
  private decoder?: ImageDecoder;

  constructor(options: ReadOptions = {}) {
    this.options = options;
    this.store = options.store ?? diskUnder(options.root);
  }

  get context(): Context {
    return sharedContext();
  }

  get images(): ImageDecoder {
    if (!this.decoder) this.context.makeRoomForTextures();
    this.decoder ??= new ImageDecoder(this.context, (costMs) => this.threadsFor(costMs));
    return this.decoder;
  }

  /** Does some reading, and then frees what was begun for it and not needed. */
  async run<T>(read: () => Promise<T>): Promise<T> {
    try {
      const result = await read();
      if (this.deferred.length > 0) await this.images.decodeDeferred(this.deferred);
      return result;
    } finally {
      this.decoder?.close();
      this.expected.clear();
    }
  }

  /** Has workers map the memory for a large model's stage, which is about as large as its file, while that is read. */
  expectModel(fileBytes: number): void {
    if (!this.options.workers) return;
    const { kernel } = this.context;
    const threads = this.threadsFor(fileBytes / (this.options.expectsLongJob ? 25_000 : 100_000));
    mapNextBlock(kernel, 1.15 * fileBytes, threads);
  }

  /** Lets workers decode an image that is about to be read. What is wrong with it is told when it is. */
  expectImage(find: () => string): void {
    if (this.options.isSurvey || this.options.cache) return;
    try {
      const path = find();
      const key = this.store.keyOf(path);
      if (this.expected.has(key) || this.read.has(`image ${key}`)) return;
      const bytes = this.store.open(path, readBytes);
      this.expected.set(key, bytes);
      this.images.expect(bytes);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }

  private threadsFor(costMs: number): number {
    const { workers } = this.context.kernel;
    return this.options.workers ? workers.start(this.options.workers.threads, costMs) : workers.threads;
  }

  /** Opens a file that another has named. */
  open<T>(path: string, use: (source: Source) => T): T {
    return this.store.open(this.track(path), use);
  }

  track(path: string): string {
    const file = this.store.keyOf(path);
    this.files.add(file);
    if (this.options.cache && !this.stamps.has(file)) this.stamps.set(file, stampOf(file));
    return path;
  }

  /** The path of a file that another file names as an exporter would. */
  find(file: string, name: string): string {
    const found = search(file, name, this.store);
    this.searches.push({ file: this.store.keyOf(file), name, found: this.store.keyOf(found) });
    return found;
  }

  /** A texture that a model file names. One that cannot be had is a warning. */
  async findImage(file: string, name: string, place: Place): Promise<TextureImage | undefined> {
    try {
      return await this.readImage(this.find(file, name));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (error instanceof UnreadableFile) this.warnOfMissing(error, place);
      else this.warn(`${error.message}; it is left out`, place);
      return undefined;
    }
  }

  readImage(path: string): Promise<TextureImage> {
    if (this.options.isSurvey) return this.open(path, async () => STAND_IN);
    return this.cached(`image ${this.store.keyOf(path)}`, (own) =>
      this.images.decode(this.expected.get(this.store.keyOf(own.track(path))) ?? own.open(path, readBytes), path),
    );
  }

  /** An image that only `pbr` shading draws with. Whatever is wrong with it is told to a job that does. */
  async deferImage(find: () => string, placeOf: () => Promise<Place | undefined>): Promise<DeferredImage> {
    try {
      const path = find();
      if (this.options.isSurvey) return this.open(path, () => STAND_IN);
      const key = `deferred ${this.store.keyOf(path)}`;
      return await this.cached(key, async (own) => own.deferBytes(own.open(path, readBytes), path));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const place = await placeOf();
      return error instanceof UnreadableFile
        ? this.deferMissing(error, place)
        : placed(`${error.message}; it is left out`, place);
    }
  }

  deferBytes(bytes: Uint8Array, file: string): DeferredImage {
    const image = { bytes, file };
    if (this.options.expectsPbr) {
      this.images.expect(bytes);
      this.deferred.push(image);
    }
    return image;
  }

  deferMissing(error: UnreadableFile, place: Place | undefined): DeferredImage {
    this.missing.add(error.path);
    return placed(error.asReference, place);
  }

  warnOfMissing(error: UnreadableFile, place: Place | undefined): void {
    this.missing.add(error.path);
    this.warn(error.asReference, place);
  }

  warnOfShortFaces(count: number, file: string): void {
    if (count > 0) this.warn(`left out ${counted(count, "face")} with fewer than three corners`, { file });
  }

  noteMissingPoints(count: number, file: string): void {
    if (count > 0) this.note(`left out ${counted(count, "point")} with a coordinate that is not a number`, { file });
  }

  warn(text: string, place?: Place): void {
    this.said.say("warnings", text, place);
  }

  note(text: string, place?: Place): void {
    this.said.say("notes", text, place);
  }

  get messages(): Pick<Scene, "warnings" | "notes"> {
    return this.said.all;
  }

  /** Does `read`, unless this scene or the cache has its result, and takes on the files and messages that went with it. */
  async cached<T>(key: string, read: (reading: Reading) => Promise<T>, cache = this.options.cache): Promise<T> {
    if (!cache && !this.read.has(key)) this.read.set(key, await read(this));
    if (!cache || this.read.has(key)) return this.read.get(key) as T;
    const { value, reading } = await cache.get(`${this.options.root}\n${key}`, async () => {
      const own = new Reading(this.options);
      try {
        return { value: await own.run(() => read(own)), reading: own };
      } catch (error) {
        // A file that is at fault has been read too.
        this.takeSources(own);
        throw error;
      }
    });
    this.takeSources(reading);
    for (const warning of reading.messages.warnings) this.warn(warning);
    for (const note of reading.messages.notes) this.note(note);
    this.read.set(key, value);
    return value;
  }

  private takeSources({ files, stamps, searches }: Reading): void {
    for (const file of files) this.files.add(file);
    for (const [file, stamp] of stamps) if (!this.stamps.has(file)) this.stamps.set(file, stamp);
    for (const made of searches) this.searches.push(made);
  }
}
