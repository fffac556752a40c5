import type { Accessor, Material as GltfMaterial, Primitive } from "@gltf-transform/core";
import type { Material } from "../../scene/material.js";
import type { Mesh } from "../../scene/mesh.js";
import { precisionOf } from "../../scene/precision.js";
import { InputError } from "../../util/errors.js";
import { checkTriangles } from "../mesh-builder.js";

/** For each mode, how many indices n vertices make, and which vertex the k-th is. Points and lines come in pairs. */
const MODES: [count: (n: number) => number, vertex: (k: number, n: number) => number][] = [
  [(n) => 2 * n, (k) => k >> 1],
  [(n) => n & ~1, (k) => k],
  [(n) => 2 * n, (k, n) => ((k + 1) >> 1) % n],
  [(n) => 2 * (n - 1), (k) => (k + 1) >> 1],
  [(n) => n - (n % 3), (k) => k],
  [(n) => 3 * (n - 2), (k) => Math.floor(k / 3) + (Math.floor(k / 3) % 2 ? [0, 2, 1][k % 3] : k % 3)],
  [(n) => 3 * (n - 2), (k) => (k % 3 ? Math.floor(k / 3) + (k % 3) : 0)],
];
const FIRST_TRIANGLE_MODE = 4;

export function meshOf(primitive: Primitive, materials: Map<GltfMaterial, Material>, file: string): Mesh | undefined {
  const points = primitive.getAttribute("POSITION");
  if (!points) return undefined;
  const vertexCount = points.getCount();
  const [countOf, vertexOf] = MODES[primitive.getMode()];
  const indices = primitive.getIndices()?.getArray();
  const listed = indices?.length ?? vertexCount;
  checkTriangles(countOf(listed) / 3, file);
  const corners = new Int32Array(Math.max(0, countOf(listed))).map((_, k) =>
    indices ? indices[vertexOf(k, listed)] : vertexOf(k, listed),
  );
  if (corners.length === 0) return undefined;
  if (corners.some((vertex) => vertex < 0 || vertex >= vertexCount))
    throw new InputError("a primitive names a vertex that it does not have", { file });
  const positions = valuesOf(points, new Float64Array(3 * vertexCount));
  if (!positions.every(Number.isFinite))
    throw new InputError("a vertex has a coordinate that is not a finite number", { file });

  const own = primitive.getMaterial();
  const attribute = (name: string, size: number): Float32Array | undefined => {
    const accessor = primitive.getAttribute(name);
    return accessor?.getCount() === vertexCount
      ? valuesOf(accessor, new Float32Array(size * vertexCount)).map((value) => (Number.isFinite(value) ? value : 0))
      : undefined;
  };
  const [colors, normals] = [attribute("COLOR_0", 3), attribute("NORMAL", 3)];
  const material = own ? materials.get(own) : undefined;
  if (primitive.getMode() < FIRST_TRIANGLE_MODE)
    return { positions, colors, corners: new Int32Array(0), parts: [], marks: [{ ends: corners, material }] };
  // In glTF v runs downwards.
  const uvs = attribute(`TEXCOORD_${own?.getBaseColorTextureInfo()?.getTexCoord() ?? 0}`, 2)?.map((value, at) =>
    at & 1 ? 1 - value : value,
  );
  return {
    positions,
    precision: precisionOf(positions),
    colors,
    corners,
    normals: normals && { values: normals, indices: corners },
    uvs: uvs && { values: uvs, indices: corners },
    // The specification asks for flat faces where there are no normals.
    parts: [{ firstFace: 0, smoothingGroup: normals ? 1 : 0, material }],
  };
}

/** Fills `values` with the first numbers of each element, with whole numbers that stand for fractions turned into those. */
function valuesOf<T extends Float32Array | Float64Array>(accessor: Accessor, values: T): T {
  const size = values.length / accessor.getCount();
  const element: number[] = [];
  for (let index = 0; index < accessor.getCount(); index++) {
    accessor.getElement(index, element);
    for (let k = 0; k < size; k++) values[size * index + k] = element[k];
  }
  return values;
}
