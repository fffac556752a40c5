import { resolve } from "../host/files.js";
import { IDENTITY } from "../math/affine.js";
import type { Axis } from "../options/values.js";
import type { Mesh } from "../scene/mesh.js";
import type { Scene } from "../scene/scene.js";
import type { TextureImage } from "../scene/texture.js";
import { counted, InputError, type Place, placed } from "../util/errors.js";
import type { FileCache } from "./file-cache.js";
import { checkNamedFile, type Search, search } from "./paths.js";
import { readBytes, type Source, UnreadableFile, withFile } from "./source.js";

/** What a model file holds. */
export interface Model extends Pick<Scene, "objects" | "camera"> {
  /** The format's custom, if it is not +Y. */
  readonly up?: Axis;
}

export function modelOf(mesh: Mesh): Model {
  return { objects: [{ mesh, worldFromModel: IDENTITY }] };
}

const MOST_MESSAGES = 50;

/** What a survey has in place of every picture. */
const STAND_IN: TextureImage = { width: 1, height: 1, data: new Uint8Array(4) };

export interface ReadOptions {
  readonly root?: string;
  /** Told the size of each model file before it is read. */
  readonly beforeModel?: (bytes: number) => Promise<void>;
  /** Keeps what was read for later scenes. */
  readonly cache?: FileCache;
  /** Only to learn which files are read: no picture is decoded and no shape is built. */
  readonly isSurvey?: boolean;
}

/** What the readers of one scene's files share. */
export class Reading {
  readonly options: ReadOptions;
  /** Every file that was read or looked for. */
  readonly files = new Set<string>();
  /** Every name that was searched for, with what was found. */
  readonly searches: Search[] = [];
  /** Those that could not be read, and were done without. */
  readonly missing = new Set<string>();
  private readonly read = new Map<string, unknown>();
  private readonly said = { warnings: new Map<string, string>(), notes: new Map<string, string>() };

  constructor(options: ReadOptions = {}) {
    this.options = options;
  }

  /** Opens a file that another has named. */
  open<T>(path: string, use: (source: Source) => T): T {
    checkNamedFile(this.track(path), this.options.root);
    return withFile(path === "-" ? "./-" : path, use);
  }

  track(path: string): string {
    this.files.add(resolve(path));
    return path;
  }

  /** The path of a file that another file names as an exporter would. */
  find(file: string, name: string): string {
    const found = search(file, name, this.options.root);
    this.searches.push({ file: resolve(file), name, found: resolve(found) });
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
    return this.cached(`image ${resolve(path)}`, async (own) =>
      (await import("./image.js")).decodeImage(own.open(path, readBytes), path),
    );
  }

  warnOfMissing(error: UnreadableFile, place: Place | undefined): void {
    this.missing.add(error.path);
    this.warn(error.asReference, place);
  }

  warnOfShortFaces(count: number, file: string): void {
    if (count > 0) this.warn(`left out ${counted(count, "face")} with fewer than three corners`, { file });
  }

  warn(text: string, place?: Place): void {
    this.say("warnings", text, place);
  }

  note(text: string, place?: Place): void {
    this.say("notes", text, place);
  }

  get messages(): Pick<Scene, "warnings" | "notes"> {
    return { warnings: [...this.said.warnings.values()], notes: [...this.said.notes.values()] };
  }

  /** The same text about one file is given once, at its first place. */
  private say(kind: "warnings" | "notes", text: string, place?: Place): void {
    const [said, key] = [this.said[kind], `${place?.file}\n${text}`];
    if (said.has(key) || said.size > MOST_MESSAGES) return;
    said.set(key, said.size === MOST_MESSAGES ? `more ${kind} are not shown` : placed(text, place));
  }

  /** Does `read`, unless this scene or the cache has its result, and takes on the files and messages that went with it. */
  async cached<T>(key: string, read: (reading: Reading) => Promise<T>): Promise<T> {
    const { cache } = this.options;
    if (!cache && !this.read.has(key)) this.read.set(key, await read(this));
    if (!cache || this.read.has(key)) return this.read.get(key) as T;
    const { value, reading } = await cache.get(`${this.options.root}\n${key}`, async () => {
      const own = new Reading(this.options);
      try {
        return { value: await read(own), reading: own };
      } finally {
        // A file that is at fault has been read too.
        for (const file of own.files) this.files.add(file);
      }
    });
    for (const file of reading.files) this.files.add(file);
    for (const made of reading.searches) this.searches.push(made);
    for (const warning of reading.messages.warnings) this.warn(warning);
    for (const note of reading.messages.notes) this.note(note);
    this.read.set(key, value);
    return value;
  }
}

/** Splits a line of an OBJ or MTL file into its keyword and the rest, less any comment. */
export function splitStatement(line: string): [keyword: string, rest: string] {
  // A name may hold a hash, as in "Material #25", so a comment must have a blank after its hash too.
  const text = line.split(/\s#(?:\s|$)/, 1)[0].trim();
  const gap = text.search(/\s/);
  return gap < 0 ? [text, ""] : [text.slice(0, gap), text.slice(gap).trim()];
}
