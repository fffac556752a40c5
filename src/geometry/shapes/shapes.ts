// Builds the mesh of a shape that a scene describes. Every shape is centred on the origin, with Y up.

import type { Mesh } from "../../scene/mesh.js";
import { InputError } from "../../util/errors.js";
import { box, extrusion } from "./flat.js";
import { marchingCubes } from "./marching-cubes.js";
import { type FullShape, fieldOf, isPatch, pair, patchOf, withDefaults } from "./parameters.js";
import { frustum, lathe, latitudeSphere, octahedronSphere, torus, tube } from "./round.js";
import type { ShapeDescription } from "./schema.js";
import { Surface } from "./surface.js";

export function shapeMesh(written: ShapeDescription): Mesh {
  const shape = withDefaults(written);
  const mesh = surfaceOf(shape).finish();
  // A sphere whose tessellation is spelt out is meant to show it.
  const isSpeltOut = written.type === "sphere" && (written.segments ?? written.subdivisions) !== undefined;
  return shape.type === "sphere" && !isSpeltOut ? { ...mesh, sphereRadius: shape.radius } : mesh;
}

function surfaceOf(shape: FullShape): Surface {
  if (isPatch(shape)) {
    const { columns, rows, pointAt } = patchOf(shape);
    return new Surface().addPatch(columns, rows, pointAt);
  }
  switch (shape.type) {
    case "box":
      return box(typeof shape.size === "object" ? shape.size : [shape.size, shape.size, shape.size]);
    case "sphere":
      return shape.subdivisions === undefined
        ? latitudeSphere(shape.radius, shape.segments)
        : octahedronSphere(shape.radius, shape.subdivisions);
    case "cylinder":
    case "cone":
      return frustum(shape.radius, shape.topRadius, shape.height, shape.segments, shape.caps);
    case "torus":
      return torus(shape.radius, shape.tubeRadius, shape.segments, shape.sides);
    case "extrusion":
      return extrusion(shape.outline, shape.holes, shape.depth);
    case "lathe":
      return lathe(shape.points, shape.tangents, shape.steps, shape.segments);
    case "tube":
      return tube(shape.points, shape.tangents, shape.radius, shape.steps, shape.sides, shape.closed);
    case "heightfield":
      return tabled(pair(shape.size), shape.heights as readonly (readonly number[])[]);
    case "implicit":
      return marchingCubes(fieldOf(shape), shape.from, shape.to, shape.segments);
  }
}

/** The first row is the farthest. */
function tabled([width, depth]: readonly [number, number], heights: readonly (readonly number[])[]): Surface {
  const [columns, rows] = [heights[0].length - 1, heights.length - 1];
  if (heights.some((row) => row.length !== columns + 1))
    throw new InputError("every row of heights must have the same length");
  return new Surface().addGrid(columns, rows, (column, row) => ({
    point: [(column / columns - 0.5) * width, heights[rows - row][column], (0.5 - row / rows) * depth],
    uv: [column / columns, row / rows],
  }));
}
