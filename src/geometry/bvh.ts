// The bounding volume hierarchy that every ray goes through. kernel/assembly/bvh.ts builds it.

import { allocate, scoped, shrinkLatest } from "../kernel/heap.js";
import { bind, call, counter } from "../kernel/kernel.js";
import { type Affine, inOrder, inverse, scaling, translation } from "../math/affine.js";
import { isZero, length, scale } from "../math/vec3.js";
import { triangleCount } from "../scene/mesh.js";
import { inRanges, type Placed } from "./face-runs.js";
import { oncePerStage, type Stage } from "./stage.js";

const NODE_BYTES = 128;
const LEAF_BYTES = 160;
const LEAF_MEMBER_BYTES = 16;
const SPHERE_DOUBLES = 13;

export interface Bvh {
  readonly counts: { readonly nodes: number; readonly leaves: number; readonly treeDepth: number };
  readonly arrays: { readonly bvhNodes: Uint8Array; readonly bvhLeaves: Uint8Array; readonly spheres: Float64Array };
}

const ofTriangles = oncePerStage((stage) => build(stage, []));
const withSpheres = oncePerStage((stage) => build(stage, trueSpheres(stage)));

/** Builds the hierarchy if need be, and binds it. No heap scope may be open the first time. */
export function useBvh(stage: Stage, wantsSpheres: boolean): Bvh {
  const bvh = (wantsSpheres && trueSpheres(stage).length > 0 ? withSpheres : ofTriangles)(stage);
  bind(bvh.arrays);
  return bvh;
}

/** One that glows stays a mesh, since light sampling picks triangles. */
export const trueSpheres = oncePerStage((stage) =>
  stage.objects.filter(
    (object) =>
      object.mesh.sphereRadius &&
      isZero(object.material?.emission ?? []) &&
      inverse(stageFromSphere(stage, object)).every(Number.isFinite),
  ),
);

function build(stage: Stage, round: readonly Placed[]): Bvh {
  const { triangleCount: most } = stage;
  const spheres = allocate(Float64Array, SPHERE_DOUBLES * round.length);
  // Every node has over four triangles below it, and only one with four children has another node among them.
  const bvhNodes = allocate(Uint8Array, NODE_BYTES * (Math.ceil(most / 3) + 1));
  const members = scoped(() => {
    const bvhLeaves = allocate(Uint8Array, LEAF_MEMBER_BYTES * most);
    const boxes = allocate(Float32Array, 8 * most);
    bind({ bvhNodes, bvhLeaves, bvhBoxes: boxes, bvhScratch: allocate(Uint8Array, 2048) });
    let [count, next] = [0, 0];
    const addTrianglesUpTo = (end: number): void =>
      inRanges(next, end, (from, to) => (count = call("boxTriangles", from, to, count)));
    for (const [index, object] of round.entries()) {
      addTrianglesUpTo(object.firstTriangle);
      next = object.firstTriangle + triangleCount(object.mesh);
      const matrix = stageFromSphere(stage, object);
      spheres.set([...inverse(matrix), object.firstTriangle], SPHERE_DOUBLES * index);
      const corner = (side: number): number[] =>
        [0, 4, 8].map(
          (row) => matrix[row + 3] + side * (1e-7 + 1.000001 * length([matrix[row], matrix[row + 1], matrix[row + 2]])),
        );
      boxes.set([...corner(-1), 0, ...corner(1)], 8 * count);
      new Int32Array(boxes.buffer, boxes.byteOffset)[8 * count++ + 7] = ~index;
    }
    addTrianglesUpTo(most);
    call("buildBvh", count);
    return bvhLeaves.subarray(0, LEAF_MEMBER_BYTES * counter("bvhLeafCount"));
  });
  // The worst case is three times the usual one, so room for the leaves is taken only now, right after the last node.
  shrinkLatest(bvhNodes, NODE_BYTES * counter("bvhNodeCount"));
  const bvhLeaves = allocate(Uint8Array, LEAF_BYTES * counter("bvhLeafCount"));
  Buffer.from(members.buffer, members.byteOffset, members.length).copy(
    Buffer.from(bvhLeaves.buffer, bvhLeaves.byteOffset, bvhLeaves.length),
  );
  bind({ bvhLeaves });
  call("fillLeaves");
  const counts = { nodes: counter("bvhNodeCount"), leaves: counter("bvhLeafCount"), treeDepth: counter("bvhDepth") };
  return { counts, arrays: { bvhNodes, bvhLeaves, spheres } };
}

function stageFromSphere(stage: Stage, { mesh, worldFromModel }: Placed): Affine {
  const uniform = (factor = 1): Affine => scaling([factor, factor, factor]);
  return inOrder(
    uniform(mesh.sphereRadius),
    worldFromModel,
    translation(scale(stage.origin, -1)),
    uniform(stage.scale),
  );
}
