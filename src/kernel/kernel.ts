import { isCapped, kernelRoom, WITHOUT_GUARD_REGIONS } from "../host/address-space.js";
import { wasmBytes } from "../host/assets.js";
import { Heap, PAGE } from "./heap.js";
import { Pool } from "./pool.js";
import { type Functions, KERNEL_MODULES } from "./records.js";
import { raw, type Value } from "./struct.js";
import { type Exports, instantiate } from "./tasks.js";
import { Workers } from "./workers.js";

/** One short of 4 GB, so that the end of any array is an address. */
const MOST_PAGES = 65535;

/** The WebAssembly modules, with their memory and the threads that share it. */
export class Kernel {
  readonly heap: Heap;
  readonly workers: Workers;
  readonly pool: Pool;
  private readonly exports: Exports = {};
  private readonly memory: WebAssembly.Memory;

  constructor() {
    const pages = Math.max(1, Math.min(MOST_PAGES, Math.floor(kernelRoom() / PAGE)));
    this.memory = reserve(pages);
    this.heap = new Heap(this.memory, pages * PAGE);
    this.workers = new Workers(this.memory);
    this.pool = new Pool(this.exports, this.workers, (name) => this.find(name));
  }

  call<Name extends keyof Functions>(name: Name, ...values: Parameters<Functions[Name]>): ReturnType<Functions[Name]> {
    return this.find(name)(...(values as Value[]).map(raw)) as ReturnType<Functions[Name]>;
  }

  /** A module is loaded when one of its functions is first called for. */
  private find(name: string): Exports[string] {
    if (!this.exports[name])
      for (const [file, names] of Object.entries(KERNEL_MODULES)) if (names.split(" ").includes(name)) this.load(file);
    return this.exports[name];
  }

  private load(file: string): void {
    const module = new WebAssembly.Module(wasmBytes(file));
    Object.assign(this.exports, instantiate(module, this.memory));
    this.workers.share(module);
  }
}

function reserve(pages: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: 1, maximum: pages, shared: true });
  } catch (cause) {
    const advice = isCapped() ? `; under ulimit -v, Node must be 20.15 or later and have ${WITHOUT_GUARD_REGIONS}` : "";
    throw new Error(`cannot reserve the renderer's working memory${advice}`, { cause });
  }
}
