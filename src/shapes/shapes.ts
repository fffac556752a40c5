// Builds the mesh of a shape that a scene describes. Every shape is centred on the origin, with Y up.

import { InputError } from "../errors.js";
import { parseFormula } from "../math/formula.js";
import type { Vec3 } from "../math/vec3.js";
import type { Mesh } from "../scene/mesh.js";
import { box, extrusion } from "./flat.js";
import { marchingCubes } from "./marching-cubes.js";
import { frustum, lathe, latitudeSphere, octahedronSphere, torus, tube } from "./round.js";
import type { ShapeDescription } from "./schema.js";
import { Surface } from "./surface.js";

const SEGMENTS = 64;
const STEPS = 12;

export function shapeMesh(shape: ShapeDescription): Mesh {
  const mesh = surfaceOf(shape).finish();
  // A sphere whose tessellation is spelt out is meant to show it.
  const isTrue = shape.type === "sphere" && shape.segments === undefined && shape.subdivisions === undefined;
  return isTrue ? { ...mesh, sphereRadius: shape.radius ?? 1 } : mesh;
}

function surfaceOf(shape: ShapeDescription): Surface {
  if ("tangents" in shape && shape.tangents && shape.tangents.length !== shape.points.length)
    throw new InputError("there must be a tangent for each point");
  switch (shape.type) {
    case "plane":
      return terrain(shape.size, shape.segments ?? 1, () => 0);
    case "box":
      return box(typeof shape.size === "object" ? shape.size : [shape.size ?? 1, shape.size ?? 1, shape.size ?? 1]);
    case "sphere":
      return shape.subdivisions === undefined
        ? latitudeSphere(shape.radius ?? 1, shape.segments ?? SEGMENTS)
        : octahedronSphere(shape.radius ?? 1, shape.subdivisions);
    case "cylinder":
    case "cone": {
      const {
        radius = 0.5,
        topRadius = shape.type === "cone" ? 0 : radius,
        height = 1,
        segments = SEGMENTS,
        caps = true,
      } = shape;
      return frustum(radius, topRadius, height, segments, caps);
    }
    case "torus":
      return torus(
        shape.radius ?? 1,
        shape.tubeRadius ?? 0.25,
        shape.segments ?? SEGMENTS,
        shape.sides ?? SEGMENTS / 2,
      );
    case "extrusion":
      return extrusion(shape.outline, shape.holes ?? [], shape.depth ?? 1);
    case "lathe":
      return lathe(shape.points, shape.tangents, shape.steps ?? STEPS, shape.segments ?? SEGMENTS);
    case "tube":
      return tube(
        shape.points,
        shape.tangents,
        shape.radius ?? 0.1,
        shape.steps ?? STEPS,
        shape.sides ?? 24,
        shape.closed ?? false,
      );
    case "heightfield": {
      const { heights, size = 1 } = shape;
      if (typeof heights !== "string") return tabled(size, heights);
      const formula = parseFormula(heights, ["x", "z"]);
      return terrain(size, shape.segments ?? SEGMENTS, (x, z) => formula([x, z]));
    }
    case "parametric": {
      const [x, y, z] = [shape.x, shape.y, shape.z].map((text) => parseFormula(text, ["u", "v"]));
      const [columns, rows] = pair(shape.segments ?? SEGMENTS);
      const { u: [u0, u1] = [0, 1], v: [v0, v1] = [0, 1] } = shape;
      return new Surface().addPatch(columns, rows, (s, t) => {
        const uv = [u0 + s * (u1 - u0), v0 + t * (v1 - v0)];
        return [x(uv), y(uv), z(uv)];
      });
    }
    case "implicit": {
      const { from = [-1, -1, -1], to = [1, 1, 1], segments = SEGMENTS } = shape;
      if (from.some((value, k) => value >= to[k])) throw new InputError('"from" must be below "to" along every axis');
      return marchingCubes(parseFormula(shape.formula, ["x", "y", "z"]), from, to, segments);
    }
  }
}

type Pair = number | readonly [number, number];

function pair(value: Pair): readonly [number, number] {
  return typeof value === "number" ? [value, value] : value;
}

/** v runs towards −Z, so a texture is upright when seen from above. */
function terrain(size: Pair = 1, segments: Pair, heightAt: (x: number, z: number) => number): Surface {
  const [width, depth] = pair(size);
  return new Surface().addPatch(
    ...pair(segments),
    (u, v): Vec3 => [(u - 0.5) * width, heightAt((u - 0.5) * width, (0.5 - v) * depth), (0.5 - v) * depth],
  );
}

/** The first row is the farthest. */
function tabled(size: Pair, heights: readonly (readonly number[])[]): Surface {
  const [columns, rows] = [heights[0].length - 1, heights.length - 1];
  if (heights.some((row) => row.length !== columns + 1))
    throw new InputError("every row of heights must have the same length");
  const [width, depth] = pair(size);
  return new Surface().addGrid(columns, rows, (column, row) => ({
    point: [(column / columns - 0.5) * width, heights[rows - row][column], (0.5 - row / rows) * depth],
    uv: [column / columns, row / rows],
  }));
}
