// Marching cubes (Lorensen and Cline 1987): the surface where a function is 0, with the inside where it is negative.
// The table of 256 cases is worked out by walking each case's faces, so neighbours always agree and no hole opens.

import type { Vec3 } from "../../math/vec3.js";
import { checkShapeSize, Surface } from "./surface.js";

/** A corner's bits are x, y and z. Each face's corners run counter-clockwise, seen from outside the cube. */
const FACES = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
];

/** An edge is 8·(its corner inside) + (its corner outside). */
function loopsOf(inside: number): number[][] {
  const isInside = (corner: number): boolean => ((inside >> corner) & 1) === 1;
  const onwards = new Map<number, number>();
  for (const face of FACES) {
    for (let k = 0; k < 4; k++) {
      if (isInside(face[k]) || !isInside(face[(k + 1) % 4])) continue;
      let last = k + 1;
      while (isInside(face[(last + 1) % 4])) last++;
      onwards.set(8 * face[(k + 1) % 4] + face[k], 8 * face[last % 4] + face[(last + 1) % 4]);
    }
  }
  const loops: number[][] = [];
  for (const [start] of onwards) {
    const loop: number[] = [];
    for (let edge = start, next = onwards.get(edge); next !== undefined; edge = next, next = onwards.get(edge)) {
      loop.push(edge);
      onwards.delete(edge);
    }
    loops.push(loop);
  }
  return loops;
}

type Field = (point: Vec3) => number;

/** A function's values at the corners of a box's cells. It is refused as soon as they show too many faces. */
export class SampledField {
  readonly values: Float64Array;
  /** How many cross the cells that have a value at every corner. */
  triangles = 0;
  private readonly cases = Array.from({ length: 256 }, (_, inside) => loopsOf(inside));
  /** From a cell's first node to each of its corners. */
  readonly offsets: readonly number[];
  private readonly axes: readonly (readonly number[])[];
  private readonly cells: number;

  constructor(field: Field, from: Vec3, to: Vec3, cells: number) {
    const side = cells + 1;
    this.cells = cells;
    this.axes = from.map((low, k) => Array.from({ length: side }, (_, index) => low + ((to[k] - low) * index) / cells));
    this.offsets = Array.from(
      { length: 8 },
      (_, corner) => (corner & 1) + (corner & 2 ? side : 0) + (corner & 4 ? side * side : 0),
    );
    const values = new Float64Array(side * side * side);
    this.values = values;
    const [xs, ys, zs] = this.axes;
    for (let z = 0, node = 0; z < side; z++) {
      for (const y of ys) for (const x of xs) values[node++] = field([x, y, zs[z]]);
      if (z === 0) continue;
      this.eachLoopIn(z - 1, (cell, loop) => {
        if (!this.offsets.some((offset) => Number.isNaN(values[cell + offset]))) this.triangles += loop.length - 2;
      });
      checkShapeSize(this.triangles);
    }
  }

  pointAt(node: number): Vec3 {
    const [[xs, ys, zs], side] = [this.axes, this.cells + 1];
    return [xs[node % side], ys[Math.floor(node / side) % side], zs[Math.floor(node / side / side)]];
  }

  /** Visits each loop of edges that the surface crosses in one layer of cells, with its cell's first node. */
  eachLoopIn(z: number, visit: (node: number, loop: readonly number[]) => void): void {
    const { cells, values, offsets, cases } = this;
    const side = cells + 1;
    for (let y = 0; y < cells; y++) {
      for (let node = (z * side + y) * side, end = node + cells; node < end; node++) {
        let inside = 0;
        for (let corner = 0; corner < 8; corner++) if (values[node + offsets[corner]] < 0) inside |= 1 << corner;
        for (const loop of cases[inside]) visit(node, loop);
      }
    }
  }
}

export function marchingCubes(field: Field, from: Vec3, to: Vec3, cells: number): Surface {
  const samples = new SampledField(field, from, to, cells);
  const { values, offsets } = samples;
  const surface = new Surface();
  const vertices = new Map<number, number>();
  const vertexOn = (inner: number, outer: number): number => {
    const known = vertices.get(inner * values.length + outer);
    if (known !== undefined) return known;
    const [a, b, share] = [
      samples.pointAt(inner),
      samples.pointAt(outer),
      values[inner] / (values[inner] - values[outer]),
    ];
    const [x, y, z] = a.map((value, k) => (1 - share) * value + share * b[k]);
    const [dx, dy, dz] = [0, 1, 2].map((k) => (to[k] - from[k]) / cells / 100);
    const normal: Vec3 = [
      (field([x + dx, y, z]) - field([x - dx, y, z])) / dx,
      (field([x, y + dy, z]) - field([x, y - dy, z])) / dy,
      (field([x, y, z + dz]) - field([x, y, z - dz])) / dz,
    ];
    const vertex = surface.addVertex({
      point: [x, y, z],
      normal,
      uv: [(x - from[0]) / (to[0] - from[0]), (y - from[1]) / (to[1] - from[1])],
    });
    vertices.set(inner * values.length + outer, vertex);
    return vertex;
  };
  for (let z = 0; z < cells; z++) {
    samples.eachLoopIn(z, (node, loop) => {
      const corners = loop.map((edge) => vertexOn(node + offsets[edge >> 3], node + offsets[edge & 7]));
      for (let k = 2; k < corners.length; k++) surface.addFace([corners[0], corners[k - 1], corners[k]]);
    });
  }
  return surface;
}
