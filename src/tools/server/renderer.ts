// The library's functions, done on other threads. docs/server.md describes it.
//
//   renderer ─▶ scheduler ─▶ lane ┄┄▶ thread ─▶ loadScene, createScene, render, renderFile
//
// A job is stopped by ending its thread, so nothing that a thread holds may be the only copy. The calling thread keeps
// each scene's recipe, from which any thread can make the scene again.

import { coreCount } from "../../host/threads.js";
import type { RenderedFile, Rendering } from "../../pipeline/render.js";
import type { createScene, loadScene } from "../../read/load.js";
import type { RenderRequest } from "../../settings/given.js";
import { checkRequest } from "../../settings/request.js";
import { InputError } from "../../util/errors.js";
import { handleOf, type SceneHandle, withAlias } from "./handle.js";
import type { Drawing, Loaded, Recipe } from "./messages.js";
import { pack } from "./parcel.js";
import { Scheduler, type Stock } from "./scheduler.js";

export interface RendererOptions {
  /** How many jobs run at once, and how many threads draw a job that is alone. The default is the number of cores. */
  readonly threads?: number;
}

export interface Abortable {
  /** Stops the job, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

type Maker<Plain extends (...values: never[]) => unknown> = (
  input: Parameters<Plain>[0],
  options?: NonNullable<Parameters<Plain>[1]> & Abortable,
) => Promise<SceneHandle>;

export interface Renderer {
  readonly loadScene: Maker<typeof loadScene>;
  readonly createScene: Maker<typeof createScene>;
  render(scene: SceneHandle, options?: RenderRequest & Abortable): Promise<Rendering>;
  renderFile(scene: SceneHandle, options?: RenderRequest & Abortable): Promise<RenderedFile>;
  /** Rejects the jobs that are not done, and frees the threads and the scenes. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

/** Starts a renderer that reads, draws and encodes off the calling thread. */
export async function createRenderer(options: RendererOptions = {}): Promise<Renderer> {
  const scheduler = new Scheduler(threadsIn(options));
  await scheduler.start();
  /** A handle alone keeps its recipe alive. A released one has null. */
  let stocks = new WeakMap<SceneHandle, Stock | null>();
  const dropped = new FinalizationRegistry<number>((id) => scheduler.forget(id));
  let closing: Promise<void> | undefined;

  const begin = (given: unknown): { signal?: AbortSignal; rest: unknown } => {
    if (closing) throw new Error("the renderer is closed");
    return withoutSignal(given);
  };

  const make = async (call: Recipe["call"], input: unknown, given: unknown): Promise<SceneHandle> => {
    const { signal, rest } = begin(given);
    const recipe = { call, values: pack([input, rest]) };
    const stock: Stock = { id: scheduler.nextTicket(), recipe, draws: 0, isReleased: false };
    const loaded = (await scheduler.run({ stock, signal })) as Loaded;
    stock.recipe = loaded.recipe;
    return adopt(loaded, stock);
  };

  const adopt = (loaded: Loaded, stock: Stock): SceneHandle => {
    const handle: SceneHandle = handleOf(loaded, () => release(handle));
    stocks.set(handle, stock);
    dropped.register(handle, stock.id, handle);
    return handle;
  };

  const release = (handle: SceneHandle): void => {
    const stock = stocks.get(handle);
    if (!stock) return;
    stock.isReleased = true;
    stocks.set(handle, null);
    dropped.unregister(handle);
    scheduler.forget(stock.id);
  };

  const draw = async (call: Drawing["call"], scene: SceneHandle, given: unknown): Promise<unknown> => {
    const { signal, rest } = begin(given);
    const stock = stocks.get(scene);
    if (stock === null) throw new InputError("this scene has been released");
    if (!stock) throw new InputError("the scene must be one that this renderer's loadScene or createScene gave");
    const { onProgress } = (rest ?? {}) as RenderRequest;
    const drawing = { call, values: pack([rest]), reportsProgress: typeof onProgress === "function" };
    return scheduler.run({ stock, handle: scene, drawing, signal, onProgress });
  };

  const close = (): Promise<void> => {
    stocks = new WeakMap();
    closing ??= scheduler.close(new Error("the renderer was closed before this job was done"));
    return closing;
  };

  const renderer: Omit<Renderer, typeof Symbol.asyncDispose> = {
    loadScene: (input, given) => make("loadScene", input, given),
    createScene: (description, given) => make("createScene", description, given),
    render: (scene, given) => draw("render", scene, given) as Promise<Rendering>,
    renderFile: (scene, given) => draw("renderFile", scene, given) as Promise<RenderedFile>,
    close,
  };
  return withAlias(renderer, Symbol.asyncDispose, close) as Renderer;
}

function threadsIn({ threads, ...others }: RendererOptions): number {
  const [unknown] = Object.keys(others);
  if (unknown) throw new InputError(`createRenderer has no option ${JSON.stringify(unknown)}; it takes only "threads"`);
  checkRequest({ threads });
  return threads ?? coreCount();
}

/** Anything but an object is left for the plain function to refuse. */
function withoutSignal(options: unknown): { signal?: AbortSignal; rest: unknown } {
  if (typeof options !== "object" || options === null || !("signal" in options)) return { rest: options };
  const { signal, ...rest } = options as Abortable;
  if (signal !== undefined && typeof signal?.addEventListener !== "function")
    throw new InputError("options.signal must be an AbortSignal");
  if (signal?.aborted) throw signal.reason;
  return { signal, rest };
}
