import { clear, copyTo } from "../util/bytes.js";
import { Heap } from "./heap.js";
import type { Kernel } from "./kernel.js";
import { type Addressed, type Layout, Struct } from "./struct.js";

interface ArrayType<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
}

/** The owner of some of the kernel's memory, which is freed all at once: a stage's, a texture's, a frame's. */
export class Arena {
  readonly kernel: Kernel;
  bytes = 0;
  /** The size of the block at each address. */
  private readonly blocks = new Map<number, number>();

  constructor(kernel: Kernel) {
    this.kernel = kernel;
  }

  /** The array is not cleared. */
  allocate<T>(Type: ArrayType<T>, length: number): T {
    const address = this.take(length * Type.BYTES_PER_ELEMENT);
    return new Type(this.kernel.heap.view.buffer, address, length);
  }

  zeros<T extends ArrayBufferView>(Type: ArrayType<T>, length: number): T {
    const array = this.allocate(Type, length);
    clear(array);
    return array;
  }

  copy<T extends Int32Array | Uint8Array | Uint16Array | Float32Array | Float64Array>(
    Type: ArrayType<T>,
    values: ArrayLike<number>,
  ): T {
    const array = this.allocate(Type, values.length);
    if (values instanceof Type && values.length > 256) copyTo(array, values);
    else array.set(values);
    return array;
  }

  /** The fields that are not given are zero. */
  record<Fields>(layout: Layout<Fields>, values: NoInfer<Partial<Fields>> = {}): Struct<Fields> {
    return this.records(layout, 1).set(values);
  }

  /** Records that are all zero. */
  records<Fields>(layout: Layout<Fields>, count: number): Struct<Fields> {
    return this.recordsIn(layout, this.zeros(Uint8Array, count * layout.size));
  }

  /** Records that are not cleared, and so take no memory until they are written. */
  roomFor<Fields>(layout: Layout<Fields>, count: number): Struct<Fields> {
    return this.recordsIn(layout, this.allocate(Uint8Array, count * layout.size));
  }

  recordsIn<Fields>(layout: Layout<Fields>, bytes: Uint8Array): Struct<Fields> {
    return new Struct(layout, this.kernel.heap.view, bytes.byteOffset);
  }

  /** Gives back all but the first bytes of one of this arena's blocks. */
  shrink({ byteOffset }: Addressed, bytes: number): void {
    const kept = bytes > 0 ? Heap.blockFor(bytes) : 0;
    const spare = (this.blocks.get(byteOffset) ?? 0) - kept;
    if (spare <= 0) return;
    this.kernel.heap.give(byteOffset + kept, spare);
    this.bytes -= spare;
    if (kept > 0) this.blocks.set(byteOffset, kept);
    else this.blocks.delete(byteOffset);
  }

  release(): void {
    for (const [address, size] of this.blocks) this.kernel.heap.give(address, size);
    this.blocks.clear();
    this.bytes = 0;
  }

  private take(bytes: number): number {
    const size = Heap.blockFor(bytes);
    const address = this.kernel.heap.take(size);
    this.blocks.set(address, size);
    this.bytes += size;
    return address;
  }
}

/** Gives `work` an arena that is freed when it returns. It must not be asynchronous. */
export function withScratch<T>(kernel: Kernel, work: (scratch: Arena) => T): T {
  const scratch = new Arena(kernel);
  try {
    return work(scratch);
  } finally {
    scratch.release();
  }
}
