// The packages that are ES modules or WebAssembly. Each is loaded when it is first needed, and a decoder is handed its
// binary. Elsewhere in the source, the build turns an import() into a `require`, which an older Node refuses for these.

import { wasmBytes } from "./assets.js";
import type { Squoosh } from "./squoosh.js";

const binaries = new Map<string, WebAssembly.Module>();

export async function createDraco<Draco>(): Promise<Draco> {
  // @ts-expect-error: the package has no types
  const { default: create } = await import("draco3dgltf/draco_decoder_gltf_nodejs.js");
  return create({ wasmBinary: wasmBytes("draco.wasm"), print() {}, printErr() {} });
}

export async function loadMeshopt(): Promise<typeof import("meshoptimizer/decoder").MeshoptDecoder> {
  const { MeshoptDecoder } = await import("meshoptimizer/decoder");
  await MeshoptDecoder.ready;
  return MeshoptDecoder;
}

export async function loadWebp(): Promise<Squoosh> {
  return { create: (await import("@jsquash/webp/codec/dec/webp_dec.js")).default, binary: compiled("webp.wasm") };
}

export async function loadJpeg(): Promise<Squoosh> {
  return { create: (await import("@jsquash/jpeg/codec/dec/mozjpeg_dec.js")).default, binary: compiled("jpeg.wasm") };
}

export function loadChalk(): Promise<typeof import("chalk")> {
  return import("chalk");
}

export function compiled(name: string): WebAssembly.Module {
  const binary = binaries.get(name) ?? new WebAssembly.Module(wasmBytes(name));
  binaries.set(name, binary);
  return binary;
}
