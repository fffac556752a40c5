import { CLIPPER_CORNERS, Clipper } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import type { View } from "./view.js";

/** For the near plane, and this many pixels either side of the picture's centre. */
export function createClipper({ arena, record }: View, halfWidth: number, halfHeight: number): Struct<Clipper> {
  const [corners, spare] = [0, 1].map(() => arena.allocate(Float64Array, 3 * CLIPPER_CORNERS));
  return arena.record(Clipper, { view: record, halfWidth, halfHeight, corners, spare });
}
