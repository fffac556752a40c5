// The kernel's functions. The build derives their types in JavaScript, and every record, enum and constant, from the source.
//
// Threads share one memory. Nothing here allocates, and there are no variables or static data: a function is given
// the records that it works on. One of (record, task, the result of the step before) is a step, which any thread may run.
//
// Each of these files becomes a WebAssembly module, so that a cold command loads only what it uses.

export * from "./common.kernel";
export * from "./drawing.kernel";
export * from "./geometry.kernel";
export * from "./images.kernel";
export * from "./shading.kernel";
export * from "./visibility.kernel";
