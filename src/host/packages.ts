import { createRequire } from "node:module";

/** A CommonJS package that few runs need, and that finds its own WebAssembly beside it. */
export function requirePackage<T>(name: string): T {
  return createRequire(import.meta.url)(name);
}
