// The decoders that are WebAssembly. Each is loaded when it is first needed, and is handed its binary, which
// the build has moved.

import { wasmBytes } from "./assets.js";

let webpModule: WebAssembly.Module | undefined;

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

export async function createWebp<Codec>(): Promise<Codec> {
  const create = (await import("@jsquash/webp/codec/dec/webp_dec.js")).default as (options: object) => Promise<unknown>;
  webpModule ??= new WebAssembly.Module(wasmBytes("webp.wasm"));
  const compiled = webpModule;
  return create({
    locateFile: String,
    instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void) {
      const instance = new WebAssembly.Instance(compiled, imports);
      done(instance);
      return instance.exports;
    },
  }) as Promise<Codec>;
}
