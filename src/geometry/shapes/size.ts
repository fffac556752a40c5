// How large a shape will be, without building it. Most counts are exact. None is more than the mesh's, except that
// an implicit surface's includes triangles that shrink to nothing where it passes through a cell's corner.

import { splinePoints } from "../../math/hermite.js";
import type { Vec3 } from "../../math/vec3.js";
import type { MeshSize } from "../../scene/mesh.js";
import { LIMITS } from "../../util/limits.js";
import { SampledField } from "./marching-cubes.js";
import { type FullShape, fieldOf, isPatch, type Patch, patchOf, withDefaults } from "./parameters.js";
import type { ShapeDescription } from "./schema.js";
import { checkShapeSize } from "./surface.js";

const MOST_TRIANGLES_IN_CELL = 5;

/** A formula may leave holes, which only evaluating it finds. Without `findsHoles`, its count can be too high. */
export function shapeSize(written: ShapeDescription, findsHoles: boolean): MeshSize {
  const shape = withDefaults(written);
  if (shape.type === "implicit") {
    const { from, to, segments } = shape;
    const triangles = findsHoles
      ? new SampledField(fieldOf(shape), from, to, segments).triangles
      : Math.min(LIMITS.shapeFaces, MOST_TRIANGLES_IN_CELL * segments * segments * segments);
    return { triangles, vertices: Math.floor(triangles / 2) };
  }
  if (!isPatch(shape)) return solidSize(shape);
  const patch = patchOf(shape);
  const whole = grid(patch.columns, patch.rows);
  return findsHoles ? { ...whole, triangles: patchTriangles(patch) } : whole;
}

function solidSize(shape: FullShape): MeshSize {
  switch (shape.type) {
    case "box":
      return { triangles: 12, vertices: 24 };
    case "sphere":
      return shape.subdivisions === undefined
        ? grid(shape.segments, Math.ceil(shape.segments / 2), 2)
        : { triangles: 8 << (2 * shape.subdivisions), vertices: 24 << (2 * shape.subdivisions) };
    case "cylinder":
    case "cone":
      return capped(
        grid(shape.segments, 1, shape.topRadius === 0 ? 1 : 0),
        shape.segments,
        shape.caps ? 1 + Math.sign(shape.topRadius) : 0,
      );
    case "torus":
      return grid(shape.segments, shape.sides, shape.tubeRadius < shape.radius ? 0 : 4);
    case "extrusion":
      return grid(shape.outline.length, 1);
    case "lathe": {
      checkShapeSize(shape.points.length * shape.steps * shape.segments);
      const profile = splinePoints(shape.points, shape.tangents, shape.steps);
      const lost = profile.slice(1).map(([radius, y], at) => {
        const [lastRadius, lastY] = profile[at];
        return radius === lastRadius && y === lastY ? 2 : Number(radius === 0) + Number(lastRadius === 0);
      });
      return grid(
        shape.segments,
        lost.length,
        lost.reduce((sum, count) => sum + count),
      );
    }
    case "tube":
      return capped(
        grid(shape.sides, (shape.points.length - Number(!shape.closed)) * shape.steps),
        shape.sides,
        shape.closed ? 0 : 2,
      );
    case "heightfield":
      return grid(shape.heights[0].length - 1, shape.heights.length - 1);
    default:
      return { triangles: 0, vertices: 0 };
  }
}

/** A side of a row of quads that shrinks to a point, as at a pole, makes them triangles. */
function grid(columns: number, rows: number, poles = 0): MeshSize {
  checkShapeSize(columns * rows);
  return { triangles: columns * (2 * rows - poles), vertices: (columns + 1) * (rows + 1) };
}

/** A cap that shrinks to a point has vertices and no triangles. */
function capped({ triangles, vertices }: MeshSize, corners: number, caps: number): MeshSize {
  return { triangles: triangles + caps * (corners - 2), vertices: vertices + (caps > 0 ? 2 * corners : 0) };
}

function patchTriangles({ columns, rows, pointAt }: Patch): number {
  const line = (row: number): Vec3[] =>
    Array.from({ length: columns + 1 }, (_, at) => pointAt(at / columns, row / rows));
  const apart = (a: Vec3, b: Vec3): number =>
    Number.isFinite(a[0] + a[1] + a[2]) ? Number(a[0] !== b[0] || a[1] !== b[1] || a[2] !== b[2]) : -4;
  let triangles = 0;
  for (let row = 1, below = line(0); row <= rows; row++) {
    const above = line(row);
    for (let at = 0; at < columns; at++) {
      const sides = apart(below[at], below[at + 1]) + apart(below[at + 1], above[at + 1]);
      triangles += Math.max(0, sides + apart(above[at + 1], above[at]) + apart(above[at], below[at]) - 2);
    }
    below = above;
  }
  return triangles;
}
