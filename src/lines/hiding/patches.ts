// Joins the occluders into patches, which lines/hiding/patches.kernel.ts explains.

import type { View } from "../../camera/view/view.js";
import type { Arena } from "../../kernel/arena.js";
import { inRanges } from "../../kernel/ranges.js";
import { loops, Patches, PatchRange, Strips } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { topologyOf } from "../edges/topology.js";
import type { Occluders } from "./occluders.js";

export function findPatches(arena: Arena, { stage }: View, { tree }: Occluders): Struct<Patches> {
  const { kernel, triangleCount } = stage;
  const nodeCount = tree.get("nodeCount");
  const patches = arena.record(Patches, {
    tree,
    patchOf: arena.allocate(Int32Array, triangleCount),
    contours: arena.allocate(Uint8Array, triangleCount),
    ranges: arena.roomFor(PatchRange, nodeCount),
    strips: arena.roomFor(Strips, nodeCount),
  });
  inRanges(0, triangleCount, (from, to) => kernel.call(loops.beginPatches, patches, from, to));
  inRanges(0, topologyOf(stage).edgeCount, (from, to) => kernel.call(loops.joinPatches, patches, from, to));
  inRanges(0, triangleCount, (from, to) => kernel.call(loops.namePatches, patches, from, to));
  inRanges(0, nodeCount, (from, to) => kernel.call(loops.boundPatches, patches, from, to));
  return patches;
}
