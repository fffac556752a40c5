// The stage is a scene's geometry as the kernel holds it: every object transformed and cut into triangles.
//
// Stage space is world space moved near the origin and scaled by a power of two to about unit size. Shading works
// in single precision, and this keeps it accurate for coordinates in the millions or in microns.

import { counted, InputError } from "../errors.js";
import { allocate, clearHeap, copyIn, scoped } from "../kernel/heap.js";
import { bind, call } from "../kernel/kernel.js";
import { LIMITS } from "../limits.js";
import { isMirrored } from "../math/affine.js";
import { add, length, scale, subtract, type Vec3 } from "../math/vec3.js";
import { DEFAULT_MATERIAL, type FullMaterial, type Material, withDefaults } from "../scene/material.js";
import { faceCount, fillByPart, type Mesh, triangleCount, vertexCount } from "../scene/mesh.js";
import type { SceneObject } from "../scene/scene.js";
import { triangulate } from "../scene/triangulate.js";
import { addNormals, mostNormals } from "./normals.js";

export interface Stage {
  readonly vertexCount: number;
  readonly triangleCount: number;
  /** x, y, z of each vertex. */
  readonly positions: Float64Array;
  /** Three vertices and a material for each triangle. */
  readonly triangles: Int32Array;
  readonly materials: readonly FullMaterial[];
  /** stage = (world − origin) · scale */
  readonly origin: Vec3;
  readonly scale: number;
  /** A sphere around everything, in stage space. */
  readonly centre: Vec3;
  readonly radius: number;
  /** Works out what flat shading needs, the first time that it is called. */
  prepareFacets(): void;
}

export interface Creases {
  /** Overrides every object's angle. */
  readonly crease?: number;
  readonly defaultCrease: number;
}

interface Placed extends SceneObject {
  readonly firstVertex: number;
  readonly firstFace: number;
  readonly firstTriangle: number;
}

/** The heap holds one stage. It is found by its scene's objects, without keeping them alive. */
let latest = new WeakMap<readonly SceneObject[], Creases & { stage: Stage }>();

/** The stage for some objects, built unless it is the latest. No heap scope may be open. */
export function stageOf(objects: readonly SceneObject[], { crease, defaultCrease }: Creases): Stage {
  const held = latest.get(objects);
  if (held && held.crease === crease && held.defaultCrease === defaultCrease) return held.stage;
  latest = new WeakMap();
  clearHeap();
  const stage = buildStage(objects, { crease, defaultCrease });
  latest.set(objects, { crease, defaultCrease, stage });
  return stage;
}

export function stageFromWorld({ origin, scale: factor }: Stage, point: Vec3): Vec3 {
  return scale(subtract(point, origin), factor);
}

export function countTriangles(objects: readonly SceneObject[]): number {
  return objects.reduce((sum, { mesh }) => sum + triangleCount(mesh), 0);
}

function buildStage(objects: readonly SceneObject[], creases: Creases): Stage {
  const total = { vertices: 0, faces: 0, triangles: 0, normals: 0 };
  const placed = objects.map((object): Placed => {
    const start = { firstVertex: total.vertices, firstFace: total.faces, firstTriangle: total.triangles };
    total.vertices += vertexCount(object.mesh);
    total.faces += faceCount(object.mesh);
    total.triangles += triangleCount(object.mesh);
    total.normals += mostNormals(object.mesh);
    return { ...object, ...start };
  });
  if (total.triangles > LIMITS.triangles) {
    throw new InputError(
      `the scene has ${counted(total.triangles, "triangle")}; the limit is ${counted(LIMITS.triangles, "triangle")}`,
    );
  }

  const positions = allocate(Float64Array, 3 * total.vertices);
  const triangles = allocate(Int32Array, 4 * total.triangles);
  bind({
    positions,
    triangles,
    points: allocate(Float32Array, 4 * total.vertices),
    normals: allocate(Float32Array, 4 * total.normals),
    colors: placed.some(({ mesh }) => mesh.colors) ? gatherColors(placed, total.vertices) : undefined,
    triangleNormals: allocate(Int32Array, 4 * total.triangles),
    facets: allocate(Float32Array, 12 * total.faces),
    vertexCount: total.vertices,
    triangleCount: total.triangles,
  });
  const space = placeVertices(placed, positions);
  const materials = addTriangles(placed, creases);
  let hasFacets = false;
  const prepareFacets = (): void => {
    if (!hasFacets) placed.forEach(addFacets);
    hasFacets = true;
  };
  const counts = { vertexCount: total.vertices, triangleCount: total.triangles };
  return { ...counts, ...space, positions, triangles, materials, prepareFacets };
}

function gatherColors(objects: readonly Placed[], vertices: number): Float32Array {
  const tints = allocate(Float32Array, 4 * vertices).fill(1);
  for (const { mesh, firstVertex } of objects) {
    const colors = mesh.colors ?? [];
    for (let from = 0, to = 4 * firstVertex; from < colors.length; from += 3, to += 4) {
      for (let k = 0; k < 3; k++) tints[to + k] = colors[from + k];
    }
  }
  return tints;
}

function placeVertices(
  objects: readonly Placed[],
  positions: Float64Array,
): Pick<Stage, "origin" | "scale" | "centre" | "radius"> {
  const [lowX, lowY, lowZ, highX, highY, highZ] = scoped(() => {
    const far = objects.length > 0 ? Number.POSITIVE_INFINITY : 0;
    const bounds = copyIn(Float64Array, [far, far, far, -far, -far, -far]);
    for (const { mesh, firstVertex, worldFromModel } of objects) {
      positions.set(mesh.positions, 3 * firstVertex);
      scoped(() => {
        const corners = copyIn(Int32Array, mesh.corners);
        const used = allocate(Uint8Array, vertexCount(mesh));
        const matrix = copyIn(Float64Array, worldFromModel);
        call("placeVertices", firstVertex, used.length, matrix, corners, corners.length, used, bounds);
      });
    }
    return [...bounds];
  });
  const middle = scale(add([lowX, lowY, lowZ], [highX, highY, highZ]), 0.5);
  const radius = length([highX - lowX, highY - lowY, highZ - lowZ]) / 2 || 1;
  if (!(length(middle) + radius < 1e100)) throw new InputError("the scene has coordinates that are too large to draw");

  // Leaving the origin alone where possible keeps coordinates exact.
  const origin: Vec3 = length(middle) > 4 * radius ? middle : [0, 0, 0];
  let factor = 1;
  while (radius * factor > 1) factor /= 2;
  while (radius * factor <= 0.5) factor *= 2;
  call("settleVertices", ...origin, factor);
  return { origin, scale: factor, centre: scale(subtract(middle, origin), factor), radius: radius * factor };
}

/** Adds every object's normals and triangles, and returns the materials that they index. */
function addTriangles(objects: readonly Placed[], { crease, defaultCrease }: Creases): FullMaterial[] {
  const materials: FullMaterial[] = [];
  const known = { plain: new Map<Material, number>(), tinted: new Map<Material, number>() };
  const indexOf = (material: Material, mesh: Mesh): number => {
    const indices = mesh.colors ? known.tinted : known.plain;
    const index = indices.get(material) ?? materials.push(withDefaults(material, mesh.colors !== undefined)) - 1;
    indices.set(material, index);
    return index;
  };

  let firstNormal = 0;
  for (const object of objects) {
    const { mesh, firstVertex } = object;
    scoped(() => {
      const corners = copyIn(Int32Array, mesh.corners);
      const faceStarts = copyIn(Int32Array, mesh.faceStarts);
      const cornerNormals = allocate(Int32Array, corners.length);
      const angle = crease ?? object.crease ?? defaultCrease;
      firstNormal = addNormals(object, { firstVertex, firstNormal, corners, faceStarts, cornerNormals }, angle);
      const faceMaterials = fillByPart(mesh, allocate(Int32Array, faceCount(mesh)), (part) =>
        indexOf(object.material ?? part.material ?? DEFAULT_MATERIAL, mesh),
      );
      const triangulation = triangulate(mesh);
      call(
        "addTriangles",
        object.firstTriangle,
        firstVertex,
        object.firstFace,
        corners,
        cornerNormals,
        faceStarts,
        faceMaterials,
        faceCount(mesh),
        triangulation && copyIn(Int32Array, triangulation),
        isMirrored(object.worldFromModel),
      );
    });
  }
  return materials;
}

function addFacets({ mesh, firstFace, firstVertex, worldFromModel }: Placed): void {
  scoped(() => {
    const corners = copyIn(Int32Array, mesh.corners);
    const side = isMirrored(worldFromModel) ? -1 : 1;
    call("addFacets", firstFace, firstVertex, corners, copyIn(Int32Array, mesh.faceStarts), faceCount(mesh), side);
  });
}
