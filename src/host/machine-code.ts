// The engine's optimised code for a WebAssembly module, kept from the build. Without it a command starts on unoptimised
// code, and a core is spent on compiling while it draws.
//
// Node has no interface for this, so it uses two of V8's own functions, which any version may change. So a file serves
// only the executable that wrote it, and the build keeps it only if it draws the same bytes there. V8 itself refuses
// code for other processor features or flags. Wherever there is no usable file, the module is compiled as usual.

import { closeSync, existsSync, fstatSync, openSync, readSync, statSync, writeFileSync } from "node:fs";
import { lacksGuardRegions } from "./address-space.js";
import { setEngineFlags } from "./engine.js";

type Bytes = Uint8Array<ArrayBuffer>;

let isAllowed = false;

/** For the command's main thread. Reading the code sets a flag of the whole process, which a library must not do. */
export function allowMachineCode(): void {
  // The code leaves it to guard regions to catch a bad address.
  isAllowed = !lacksGuardRegions();
}

/** The module of the file at `path`, whose bytes are given, if the build saved code that can be used. */
export function savedModule(path: string, wasm: Bytes): WebAssembly.Module | undefined {
  if (!isAllowed) return undefined;
  try {
    const code = readCode(codePath(path), wasm);
    return code && engineFunction<WebAssembly.Module>("DeserializeWasmModule", "code, wasm")(code, wasm);
  } catch {
    return undefined;
  }
}

/** For the build, in a process of its own. The file is the code and then the module that it came from. */
export function saveMachineCode(path: string, wasm: Bytes): void {
  setEngineFlags("--no-liftoff --no-wasm-lazy-compilation --no-wasm-dynamic-tiering");
  const module = new WebAssembly.Module(wasm);
  setEngineFlags("--liftoff --wasm-lazy-compilation --wasm-dynamic-tiering --wasm-tier-up");
  const code = engineFunction<ArrayBuffer>("SerializeWasmModule", "module")(module) as ArrayBuffer;
  writeFileSync(codePath(path), Buffer.concat([new Uint8Array(code), wasm]));
}

/** Two builds of one version of Node may set up V8 differently. Their sizes tell them apart. */
function codePath(path: string): string {
  const { version, platform, arch, execPath } = process;
  return path.replace(/\.wasm$/, `-${version}-${platform}-${arch}-${statSync(execPath).size}.code`);
}

/** V8 does not notice a file that was cut short, or one made from another module. Either ends in the wrong bytes. */
function readCode(path: string, wasm: Bytes): ArrayBuffer | undefined {
  if (!existsSync(path)) return undefined;
  const descriptor = openSync(path, "r");
  try {
    const code = new Uint8Array(Math.max(0, fstatSync(descriptor).size - wasm.length));
    const source = Buffer.alloc(wasm.length);
    readSync(descriptor, code);
    readSync(descriptor, source);
    return source.equals(wasm) ? code.buffer : undefined;
  } finally {
    closeSync(descriptor);
  }
}

function engineFunction<Result>(name: string, parameters: string): (...values: unknown[]) => Result | undefined {
  setEngineFlags("--allow-natives-syntax");
  try {
    return new Function(parameters, `return %${name}(${parameters})`) as () => Result;
  } finally {
    setEngineFlags("--no-allow-natives-syntax");
  }
}
