// The main thread's instance of the WebAssembly kernel, compiled when it is first needed.

import { readFileSync } from "node:fs";
import { isCapped, kernelRoom, WITHOUT_GUARD_REGIONS } from "../host/address-space.js";
import { assetUrl } from "../host/assets.js";
import type { Bindings, Counter, Functions } from "./exports.js";
import { type Exports, instantiate, type RawBindings } from "./tasks.js";

export interface Kernel {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  /** The most bytes that the memory can grow to. */
  readonly capacity: number;
  readonly exports: Exports;
  /** Everything bound so far, which a job passes on to the workers. */
  readonly bound: RawBindings;
}

type Value = ArrayBufferView | number | boolean | undefined;

export const PAGE = 65536;
/** One short of 4 GB, so that the end of any array is an address. */
const MOST_PAGES = 65535;

let loaded: Kernel | undefined;

export function kernel(): Kernel {
  if (!loaded) {
    const module = new WebAssembly.Module(readFileSync(assetUrl("kernel.wasm")));
    const pages = Math.max(1, Math.min(MOST_PAGES, Math.floor(kernelRoom() / PAGE)));
    const memory = reserve(pages);
    loaded = { module, memory, capacity: pages * PAGE, exports: instantiate(module, memory), bound: {} };
  }
  return loaded;
}

function reserve(pages: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: 1, maximum: pages, shared: true });
  } catch (cause) {
    const advice = isCapped() ? `; under ulimit -v, Node must be 20.15 or later and have ${WITHOUT_GUARD_REGIONS}` : "";
    throw new Error(`cannot reserve the renderer's working memory${advice}`, { cause });
  }
}

export function call<Name extends keyof Functions>(
  name: Name,
  ...values: Parameters<Functions[Name]>
): ReturnType<Functions[Name]> {
  return kernel().exports[name](...(values as Value[]).map(raw)) as ReturnType<Functions[Name]>;
}

export function bind(values: Partial<Bindings & Record<Counter, number>>): void {
  const { exports, bound } = kernel();
  for (const name in values) {
    bound[name] = raw(values[name as keyof typeof values]);
    exports[name].value = bound[name];
  }
}

export function counter(name: Counter): number {
  return kernel().exports[name].value >>> 0;
}

export function rawBindings(values: Record<string, Value>): RawBindings {
  const bindings: RawBindings = {};
  for (const name in values) bindings[name] = raw(values[name]);
  return bindings;
}

function raw(value: Value): number {
  return typeof value === "object" ? value.byteOffset : Number(value ?? 0);
}
