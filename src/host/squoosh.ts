// Runs Squoosh's builds of libjpeg and libwebp, which have one interface.

export interface SquooshImage {
  readonly width: number;
  readonly height: number;
  /** Red, green, blue and alpha. */
  readonly data: Uint8ClampedArray;
}

/** There is no image if the library gave up. */
export interface Decoded {
  readonly image?: SquooshImage;
  /** What the library would have printed. */
  readonly messages: readonly string[];
  readonly isOutOfMemory?: boolean;
}

/** A decoder's script, and its compiled binary. */
export interface Squoosh {
  create(options: object): unknown;
  readonly binary: WebAssembly.Module;
}

/** An instance's memory never shrinks, so each picture has its own. */
export function decodeWith({ create, binary }: Squoosh, bytes: Uint8Array, ...options: unknown[]): Decoded {
  const messages: string[] = [];
  let instantiate = (): void => {};
  // Emscripten adds the library's functions to these settings, as soon as it has its instance.
  const codec: { decode?(...values: unknown[]): SquooshImage | null; [setting: string]: unknown } = {
    locateFile: String,
    printErr: (text: string) => messages.push(text),
    instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void) {
      instantiate = () => done(new WebAssembly.Instance(binary, imports));
      return {};
    },
  };
  // The script leaves a class of this name behind, and the process is our caller's.
  const hadImageData = "ImageData" in globalThis;
  try {
    create(codec);
    instantiate();
    // In a test runner's sandbox, the codec may not take a Buffer for a Uint8Array.
    const image = codec.decode?.(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length), ...options);
    return { image: image ?? undefined, messages };
  } catch (error) {
    // A library that finds fault with a file says so and exits. It throws only for want of memory.
    return {
      messages,
      isOutOfMemory: (error as Error).name !== "ExitStatus" || messages.some((text) => /memory/.test(text)),
    };
  } finally {
    if (!hadImageData) Reflect.deleteProperty(globalThis, "ImageData");
  }
}
