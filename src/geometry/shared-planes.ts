// Faces that overlap in one plane, as far as their files can tell, are given that plane exactly. Every algorithm takes
// depths from it, so they tie, and the rule for ties decides. No vertex moves.

import { type Arena, withScratch } from "../kernel/arena.js";
import { Candidate, CoplanarSearch, loops, Rounding } from "../kernel/records.js";
import { add, cross, dot, length, normalize, pointAt, scale, subtract, type Vec3 } from "../math/vec3.js";
import { hasMaps, isTransparent } from "../scene/material.js";
import { faceCount, trianglesBefore } from "../scene/mesh.js";
import type { Triangles } from "./face-runs.js";
import { finePrecision, type Measured, SIX_DIGITS, worstPrecision } from "./tolerance.js";

export interface SharedPlanes {
  /** For each triangle, the index in `planes` of its plane's first number, or 0 if it has only its own. */
  readonly planeOf: Int32Array;
  /** A unit normal n and an offset d for each: n·p = d. */
  readonly planes: Float64Array;
  /** The farthest that any corner is from its shared plane. */
  readonly thickness: number;
}

interface Shape extends Triangles, Measured {
  readonly arena: Arena;
  readonly positions: Float64Array;
  readonly triangles: Int32Array;
  readonly origin: Vec3;
}

/** A run of triangles with one material. */
interface Part {
  readonly from: number;
  readonly to: number;
  readonly rounding: Rounding;
  /** Whether it could show which of two of its own faces is in front. */
  readonly varies: boolean;
}

const SAMPLES = 16;
/** A part or a whole stage this small is searched without a look at what it is like. */
const SMALL_PART = 64;
const SMALL_STAGE = 8192;
/** Of a curved part, such as a scan, only triangles of this many times its usual area can be flat faces. */
const LARGE = 16;
const MOST_CANDIDATES = 1 << 20;
/** A chain of overlaps that strays this many times its precision from a plane is a curved surface. */
const THICKEST = 16;

export function findSharedPlanes(shape: Shape): SharedPlanes | undefined {
  const parts = shape.objects.flatMap((_, index) => partsOf(shape, index));
  if (parts.length < 2 && !(parts[0]?.varies && lookAt(shape, parts[0]).isFlat)) return undefined;
  const { groups, precision } = findGroups(shape, parts);
  const fits = groups
    .map((members) => ({ members, ...fitPlane(shape, members) }))
    .filter(
      ({ members, thickness, normal }) =>
        thickness <= THICKEST * precision(members) + 1e-12 &&
        !(thickness < 1e-15 && normal.some((part) => Math.abs(part) === 1)),
    );
  if (fits.length === 0) return undefined;
  const planeOf = shape.arena.zeros(Int32Array, shape.triangles.length / 4);
  const planes = shape.arena.allocate(Float64Array, 4 * (fits.length + 1));
  for (const [index, { members, normal, offset }] of fits.entries()) {
    planes.set([...normal, offset], 4 * (index + 1));
    for (const triangle of members) planeOf[triangle] = 4 * (index + 1);
  }
  return { planeOf, planes, thickness: fits.reduce((most, { thickness }) => Math.max(most, thickness), 0) };
}

function partsOf(shape: Shape, object: number): Part[] {
  const { mesh, material, firstTriangle, worldFromModel: m } = shape.objects[object];
  if (mesh.sphereRadius) return [];
  const rounding = {
    origin: scale(subtract([m[3], m[7], m[11]], shape.origin), shape.scale),
    least: finePrecision(shape, object),
    growth: SIX_DIGITS,
    most: worstPrecision(shape, object),
  };
  return mesh.parts.map((part, index) => {
    const own = material ?? part.material ?? {};
    return {
      from: firstTriangle + trianglesBefore(mesh, part.firstFace),
      to: firstTriangle + trianglesBefore(mesh, mesh.parts[index + 1]?.firstFace ?? faceCount(mesh)),
      rounding,
      varies: mesh.colors !== undefined || hasMaps(own) || isTransparent(own),
    };
  });
}

/** In a part with flat faces, triangles that are near each other in the file are often parallel or square. */
function lookAt(shape: Shape, { from, to }: Part): { isFlat: boolean; usualArea: number } {
  if (to - from <= SMALL_PART) return { isFlat: true, usualArea: 0 };
  const sample = Array.from({ length: SAMPLES }, (_, k) => from + Math.floor(((to - from - 4) * k) / SAMPLES));
  const isSquare = (triangle: number, other: number): boolean => {
    const cos = Math.abs(dot(normalize(areaVector(shape, triangle)), normalize(areaVector(shape, other))));
    return cos > 1 - 5e-7 || cos < 1e-3;
  };
  const flat = sample.filter((triangle) => [2, 3, 4].some((step) => isSquare(triangle, triangle + step)));
  const areas = sample.map((triangle) => length(areaVector(shape, triangle))).sort((a, b) => a - b);
  return { isFlat: flat.length >= SAMPLES / 4, usualArea: areas[SAMPLES / 2] };
}

/** The triangles of each group, and a function that gives the worst precision among some of them. */
function findGroups(
  shape: Shape,
  parts: readonly Part[],
): { groups: number[][]; precision(members: number[]): number } {
  const { kernel, geometry } = shape;
  const total = shape.triangles.length / 4;
  const capacity = Math.min(total, MOST_CANDIDATES);
  return withScratch(kernel, (scratch) => {
    const [triangles, parents] = [scratch.allocate(Int32Array, capacity), scratch.allocate(Int32Array, capacity)];
    const lists = scratch.allocate(Int32Array, 8 * capacity + 4096);
    const candidates = scratch.roomFor(Candidate, capacity);
    const search = scratch.record(CoplanarSearch, {
      geometry,
      candidates,
      capacity,
      triangles,
      parents,
      lists,
      listRoom: lists.length,
    });
    const precisions: number[] = [];
    const rounding = scratch.record(Rounding);
    for (const [index, part] of parts.entries()) {
      const { isFlat, usualArea } = lookAt(shape, part);
      const leastArea = isFlat || total <= SMALL_STAGE ? 0 : LARGE * usualArea;
      kernel.call(
        loops.addCandidates,
        search,
        part.from,
        part.to,
        leastArea,
        isFlat && part.varies ? -1 : index,
        rounding.set(part.rounding),
      );
      while (precisions.length < search.get("count")) precisions.push(part.rounding.most);
    }
    const [groups, worst] = [new Map<number, number[]>(), new Map<number, number>()];
    for (let at = kernel.call(loops.findCoplanar, search) > 0 ? 0 : precisions.length; at < precisions.length; at++) {
      const first = parents[at];
      if (first === at) continue;
      const members = groups.get(first) ?? [triangles[first]];
      members.push(triangles[at]);
      groups.set(first, members);
      worst.set(members[0], Math.max(worst.get(members[0]) ?? precisions[first], precisions[at]));
    }
    return { groups: [...groups.values()], precision: ([first]) => worst.get(first) ?? 0 };
  });
}

/** Each triangle counts by its area. */
function fitPlane(shape: Shape, members: readonly number[]): { normal: Vec3; offset: number; thickness: number } {
  const { positions, triangles } = shape;
  const vectors = members.map((triangle) => areaVector(shape, triangle));
  const normal = normalize(
    vectors.reduce((sum, vector) => add(sum, dot(vector, vectors[0]) < 0 ? scale(vector, -1) : vector)),
  );
  const base = dot(normal, pointAt(positions, triangles[4 * members[0]]));
  let [low, high, sum, weights] = [0, 0, 0, 0];
  for (let at = 0; at < members.length; at++) {
    const weight = length(vectors[at]);
    for (let k = 0; k < 3; k++) {
      const height = dot(normal, pointAt(positions, triangles[4 * members[at] + k])) - base;
      low = Math.min(low, height);
      high = Math.max(high, height);
      sum += weight * height;
      weights += weight;
    }
  }
  const mean = sum / weights;
  return { normal, offset: base + mean, thickness: Math.max(high - mean, mean - low) };
}

function areaVector({ positions, triangles }: Shape, triangle: number): Vec3 {
  const a = pointAt(positions, triangles[4 * triangle]);
  return cross(
    subtract(pointAt(positions, triangles[4 * triangle + 1]), a),
    subtract(pointAt(positions, triangles[4 * triangle + 2]), a),
  );
}
