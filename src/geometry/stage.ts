// The stage is a scene's geometry as the kernel holds it: every object transformed and cut into triangles.
//
// Stage space is world space moved near the origin and scaled by a power of two to about unit size. Shading works
// in single precision, and this keeps it accurate for coordinates in the millions or in microns.

import { allocate, allocateZeros, clearHeap, copyIn, scoped } from "../kernel/heap.js";
import { bind, call } from "../kernel/kernel.js";
import { mapAhead } from "../kernel/pool.js";
import { type Color, linearColor } from "../math/color.js";
import { add, length, scale, subtract, type Vec3 } from "../math/vec3.js";
import { DEFAULT_MATERIAL, type FullMaterial, type Material, withDefaults } from "../scene/material.js";
import { type Mesh, sizeOf, triangleCount } from "../scene/mesh.js";
import type { SceneObject } from "../scene/scene.js";
import { Tally } from "../scene/tally.js";
import { clear, copyTo } from "../util/bytes.js";
import { InputError } from "../util/errors.js";
import { forEachRun, forVerticesOf, inRanges, type Placed } from "./face-runs.js";
import { addNormals } from "./normals.js";

export interface Stage {
  readonly vertexCount: number;
  readonly triangleCount: number;
  /** x, y, z of each vertex. */
  readonly positions: Float64Array;
  /** Three vertices, and a material with flags, for each triangle. */
  readonly triangles: Int32Array;
  readonly materials: readonly FullMaterial[];
  /** stage = (world − origin) · scale */
  readonly origin: Vec3;
  readonly scale: number;
  /** A sphere around everything, in stage space. */
  readonly centre: Vec3;
  readonly radius: number;
  readonly worldBounds: Bounds;
  readonly objectBounds: readonly Bounds[];
  readonly hasColors: boolean;
  readonly objects: readonly Placed[];
}

/** A box in world space. */
export interface Bounds {
  readonly low: Vec3;
  readonly high: Vec3;
}

/** The settings that a stage depends on. */
export interface Staging {
  /** Overrides every object's angle. */
  readonly crease?: number;
  readonly defaultCrease: number;
  readonly color?: Color;
}

/** The heap holds one stage. It is found by its scene's objects, without keeping them alive. */
let latest = new WeakMap<readonly SceneObject[], { key: string; stage: Stage }>();

/** The stage for some objects, built unless it is the latest. No heap scope may be open. */
export function stageOf(objects: readonly SceneObject[], staging: Staging, threads: number): Stage {
  const key = JSON.stringify([staging.crease, staging.defaultCrease, staging.color]);
  const held = latest.get(objects);
  if (held?.key === key) return held.stage;
  latest = new WeakMap();
  clearHeap();
  const stage = buildStage(objects, staging, threads);
  latest.set(objects, { key, stage });
  return stage;
}

export function stageFromWorld({ origin, scale: factor }: Stage, point: Vec3): Vec3 {
  return scale(subtract(point, origin), factor);
}

export function countTriangles(objects: readonly SceneObject[]): number {
  return objects.reduce((sum, { mesh }) => sum + triangleCount(mesh), 0);
}

/** Makes a function of a stage run only once for each. It may allocate, so no heap scope may be open. */
export function oncePerStage<T>(derive: (stage: Stage) => T): (stage: Stage) => T {
  const known = new WeakMap<Stage, T>();
  return (stage) => {
    if (!known.has(stage)) known.set(stage, derive(stage));
    return known.get(stage) as T;
  };
}

/** Works out what flat shading needs. */
export const prepareFacets = oncePerStage((stage) => {
  bind({ facets: allocate(Float32Array, 12 * stage.triangleCount) });
  for (const object of stage.objects) forEachRun(object, (run) => call("addFacets", run.header));
});

function buildStage(
  objects: readonly SceneObject[],
  { crease, defaultCrease, color }: Staging,
  threads: number,
): Stage {
  const total = new Tally();
  const placed = objects.map((object): Placed => {
    const start = { firstVertex: total.vertices, firstTriangle: total.triangles };
    total.add(sizeOf(object.mesh));
    return { ...object, ...start, crease: crease ?? object.crease ?? defaultCrease };
  });
  if (total.excess) throw new InputError(total.excess);

  const usedVertices = allocateZeros(Uint8Array, total.vertices);
  const triangles = allocate(Int32Array, 4 * total.triangles);
  const positions = allocate(Float64Array, 3 * total.vertices);
  const normals = allocate(Float32Array, 4 * total.vertices);
  const screenVertices = allocate(Int32Array, 4 * total.vertices);
  const colors = placed.some(({ mesh }) => mesh.colors) ? gatherColors(placed, total.vertices) : undefined;
  const counts = { vertexCount: total.vertices, triangleCount: total.triangles };
  bind({
    ...counts,
    usedVertices,
    screenVertices,
    triangles,
    positions,
    normals,
    colors,
    triangleNormals: allocate(Int32Array, triangles.length),
  });
  // The last is about what a frame's bins will take.
  for (const array of [positions, normals, screenVertices, scoped(() => allocate(Uint8Array, 10 * total.triangles))]) {
    mapAhead(array, threads);
  }

  const materials = addTriangles(placed, color);
  for (const { mesh, firstVertex } of placed)
    for (const { ends } of mesh.marks ?? []) for (const end of ends) usedVertices[firstVertex + end] = 1;
  const space = placeVertices(placed, positions, Math.max(0, usedVertices.indexOf(1)));
  // Until a view fills them, these serve the kernel as notes on the vertices.
  clear(screenVertices);
  for (const object of placed) addNormals(object, normals);
  return { ...counts, ...space, positions, triangles, materials, objects: placed, hasColors: colors !== undefined };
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
  usedVertex: number,
): Pick<Stage, "origin" | "scale" | "centre" | "radius" | "worldBounds" | "objectBounds"> {
  const bounds = allocate(Float64Array, 6);
  const objectBounds = objects.map((object): Bounds => {
    bounds.fill(Number.POSITIVE_INFINITY, 0, 3).fill(Number.NEGATIVE_INFINITY, 3);
    copyTo(positions, object.mesh.positions, 3 * object.firstVertex);
    forVerticesOf(object, (from, to) =>
      call("placeVertices", from, to, copyIn(Float64Array, object.worldFromModel), bounds),
    );
    return { low: [bounds[0], bounds[1], bounds[2]], high: [bounds[3], bounds[4], bounds[5]] };
  });
  const extreme = (end: keyof Bounds, pick: (a: number, b: number) => number): number[] =>
    [0, 1, 2].map((k) => objectBounds.reduce((best, box) => pick(best, box[end][k]), objectBounds[0]?.[end][k] ?? 0));
  const [[lowX, lowY, lowZ], [highX, highY, highZ]] = [extreme("low", Math.min), extreme("high", Math.max)];
  const middle = scale(add([lowX, lowY, lowZ], [highX, highY, highZ]), 0.5);
  const radius = length([highX - lowX, highY - lowY, highZ - lowZ]) / 2 || 1;
  if (!(length(middle) + radius < 1e100)) throw new InputError("the scene has coordinates that are too large to draw");

  // Leaving the origin alone where possible keeps coordinates exact.
  const origin: Vec3 = length(middle) > 4 * radius ? middle : [0, 0, 0];
  let factor = 1;
  while (radius * factor > 1) factor /= 2;
  while (radius * factor <= 0.5 && factor < 1e200) factor *= 2;
  const shift = copyIn(Float64Array, origin);
  const standIn = copyIn(Float64Array, positions.subarray(3 * usedVertex, 3 * usedVertex + 3));
  inRanges(0, positions.length / 3, (from, to) => call("settleVertices", from, to, shift, factor, standIn));
  const worldBounds = { low: [lowX, lowY, lowZ], high: [highX, highY, highZ] } as const;
  return {
    worldBounds,
    objectBounds,
    origin,
    scale: factor,
    centre: scale(subtract(middle, origin), factor),
    radius: radius * factor,
  };
}

/** Adds every object's triangles, and returns the materials that they index. */
function addTriangles(objects: readonly Placed[], color: Color | undefined): FullMaterial[] {
  const painted = color === undefined ? DEFAULT_MATERIAL : { ...DEFAULT_MATERIAL, diffuse: linearColor(color) };
  const materials: FullMaterial[] = [];
  const known = { plain: new Map<Material, number>(), tinted: new Map<Material, number>() };
  const indexOf = (material: Material, mesh: Mesh): number => {
    const indices = mesh.colors ? known.tinted : known.plain;
    const index = indices.get(material) ?? materials.push(withDefaults(material, mesh.colors !== undefined)) - 1;
    indices.set(material, index);
    return index;
  };

  for (const object of objects) {
    const bare = object.mesh.colors ? DEFAULT_MATERIAL : painted;
    forEachRun(object, ({ header, part, triangulation }) => {
      const material = indexOf(object.material ?? part.material ?? bare, object.mesh);
      call("addTriangles", header, triangulation(), material);
    });
  }
  return materials;
}
