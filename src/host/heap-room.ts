// A thread that fills its JavaScript heap is stopped, and its process lives on. But JSON.parse cannot be stopped, and if it
// runs far past the limit the whole process ends. So a thread that must fail alone looks first.

let bytesLeft: (() => number) | undefined;

export function guardHeap(measure: () => number): void {
  bytesLeft = measure;
}

/** About what the engine takes for an object or array, and for a value in one. */
const BYTES = { container: 56, value: 16 };

export function checkRoomForJson(text: string): void {
  if (!bytesLeft || text.length * BYTES.container < bytesLeft()) return;
  const count = (mark: string): number => {
    let found = 0;
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) found++;
    return found;
  };
  const bytes = BYTES.container * (count("{") + count("[")) + BYTES.value * count(",");
  if (bytes > bytesLeft())
    throw new RangeError(`its JSON needs ${Math.ceil(bytes / (1 << 20))} MB, which is over the heap's memory limit`);
}
