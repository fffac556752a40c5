// Chooses the edges that a drawing shows. The rules are in lines/edges/edges.kernel.ts.

import { ballInView } from "../../camera/close-up.js";
import type { View } from "../../camera/view/view.js";
import { EdgeChoice, LineKind, loops } from "../../kernel/records.js";
import type { EdgeKind } from "../../options/values.js";
import type { Edges } from "../hiding/hide.js";
import { roundingOf } from "../rounding.js";
import { creasesOf, sharpEdgesOf } from "./creases.js";
import { type Joints, jointsOf } from "./joints.js";
import { tangentsOf } from "./tangents.js";
import { topologyOf } from "./topology.js";

/**
 * As a share of the radius of what is in view. However coarse the file, a face that looks wider is not edge-on: a wall of
 * many such would add up to a width that shows.
 */
const WIDEST_EDGE_ON = 2e-5;

/** The sine of the angle at which the eye sees each triangle: positive for a front face. */
export function facings(view: View): Float32Array {
  const { stage, arena, record, threads } = view;
  const { mesh } = topologyOf(stage, threads);
  const sines = arena.allocate(Float32Array, stage.triangleCount);
  const widest = Math.min(roundingOf(view), WIDEST_EDGE_ON * ballInView(view).radius);
  stage.kernel.pool.share(
    { name: loops.findFacings, values: [mesh, record, widest, sines], range: [0, sines.length] },
    threads,
  );
  return sines;
}

/** Every edge, with the first of the chosen kinds that it is. */
export function chooseEdges(
  { stage, arena, culled, threads }: View,
  sines: Float32Array,
  chosen: readonly EdgeKind[],
): Edges {
  const wanted = chosen.reduce(
    (bits, kind) => bits | (kind === "all" ? ~(1 << LineKind.tangent) : 1 << LineKind[kind]),
    0,
  );
  const wants = (kind: keyof typeof LineKind): boolean => (wanted & (1 << LineKind[kind])) !== 0;
  // A plain wireframe shows the mesh as it is stored. Beside other kinds, `mesh` already draws the gentle creases.
  const { mesh, edgeCount, ends, sides, bundleOf, bundles }: Joints =
    wanted === 1 << LineKind.mesh ? topologyOf(stage) : jointsOf(stage);
  const creases = wants("crease")
    ? wants("mesh")
      ? sharpEdgesOf(stage).isCrease
      : creasesOf(stage, threads)
    : undefined;
  const tangents = wants("tangent") ? tangentsOf(stage, threads) : undefined;
  const kinds = arena.allocate(Int32Array, edgeCount);
  const choice = arena.record(EdgeChoice, {
    mesh,
    sines,
    geometry: stage.geometry,
    culled,
    wanted,
    creases,
    tangents,
    bundleOf,
    bundles,
    kinds,
  });
  stage.kernel.pool.share({ name: loops.chooseEdges, values: [choice], range: [0, edgeCount] }, threads);
  return { points: stage.positions, ends, sides, kinds };
}
