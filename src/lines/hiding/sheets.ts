// Joins the occluders into sheets, which lines/hiding/sheets.kernel.ts explains.

import type { View } from "../../camera/view/view.js";
import type { Arena } from "../../kernel/arena.js";
import { inRanges } from "../../kernel/ranges.js";
import { loops, SheetRange, Sheets, Strips } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { topologyOf } from "../edges/topology.js";
import type { Occluders } from "./occluders.js";

export function findSheets(arena: Arena, { stage }: View, { tree }: Occluders): Struct<Sheets> {
  const { kernel, triangleCount } = stage;
  const nodeCount = tree.get("nodeCount");
  const sheets = arena.record(Sheets, {
    tree,
    sheetOf: arena.allocate(Int32Array, triangleCount),
    contours: arena.allocate(Uint8Array, triangleCount),
    ranges: arena.roomFor(SheetRange, nodeCount),
    strips: arena.roomFor(Strips, nodeCount),
  });
  inRanges(0, triangleCount, (from, to) => kernel.call(loops.beginSheets, sheets, from, to));
  inRanges(0, topologyOf(stage).edgeCount, (from, to) => kernel.call(loops.joinSheets, sheets, from, to));
  inRanges(0, triangleCount, (from, to) => kernel.call(loops.nameSheets, sheets, from, to));
  inRanges(0, nodeCount, (from, to) => kernel.call(loops.boundSheets, sheets, from, to));
  return sheets;
}
