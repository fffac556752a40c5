// A shape's description with its defaults filled in, for building it and for counting it.

import { type Formula, parseFormula } from "../../math/formula.js";
import type { Vec3 } from "../../math/vec3.js";
import { InputError } from "../../util/errors.js";
import type { ShapeDescription } from "./schema.js";

const SEGMENTS = 64;
const STEPS = 12;
const CONE = { radius: 0.5, topRadius: 0, height: 1, segments: SEGMENTS, caps: true };

const DEFAULTS = {
  plane: { size: 1, segments: 1 },
  box: { size: 1 },
  sphere: { radius: 1, segments: SEGMENTS },
  cylinder: CONE,
  cone: CONE,
  torus: { radius: 1, tubeRadius: 0.25, segments: SEGMENTS, sides: SEGMENTS / 2 },
  extrusion: { holes: [], depth: 1 },
  lathe: { steps: STEPS, segments: SEGMENTS },
  tube: { radius: 0.1, steps: STEPS, sides: 24, closed: false },
  heightfield: { size: 1, segments: SEGMENTS },
  parametric: { u: [0, 1], v: [0, 1], segments: SEGMENTS },
  implicit: { from: [-1, -1, -1], to: [1, 1, 1], segments: SEGMENTS },
};

type Filled<Shape> = Shape extends { type: infer Type extends keyof typeof DEFAULTS }
  ? Shape & Required<Pick<Shape, keyof (typeof DEFAULTS)[Type] & keyof Shape>>
  : never;
export type FullShape = Filled<ShapeDescription>;
type PatchShape =
  | Extract<FullShape, { type: "plane" | "parametric" }>
  | (Extract<FullShape, { type: "heightfield" }> & { heights: string });

/** A function of u and v from 0 to 1, to be sampled on a grid. */
export interface Patch {
  readonly columns: number;
  readonly rows: number;
  pointAt(u: number, v: number): Vec3;
}

export function withDefaults(shape: ShapeDescription): FullShape {
  if ("tangents" in shape && shape.tangents && shape.tangents.length !== shape.points.length)
    throw new InputError("there must be a tangent for each point");
  const given = Object.entries(shape).filter(([, value]) => value !== undefined);
  const top = shape.type === "cylinder" && { topRadius: shape.radius ?? CONE.radius };
  return { ...DEFAULTS[shape.type], ...top, ...Object.fromEntries(given) } as FullShape;
}

export function isPatch(shape: FullShape): shape is PatchShape {
  return shape.type === "heightfield"
    ? typeof shape.heights === "string"
    : shape.type === "plane" || shape.type === "parametric";
}

export function patchOf(shape: PatchShape): Patch {
  const [columns, rows] = pair(shape.segments);
  if (shape.type === "parametric") {
    const [x, y, z] = [shape.x, shape.y, shape.z].map((text) => parseFormula(text, ["u", "v"]));
    const [[u0, u1], [v0, v1]] = [shape.u, shape.v];
    const pointAt = (s: number, t: number): Vec3 => {
      const uv = [u0 + s * (u1 - u0), v0 + t * (v1 - v0)];
      return [x(uv), y(uv), z(uv)];
    };
    return { columns, rows, pointAt };
  }
  const [width, depth] = pair(shape.size);
  const heightAt = shape.type === "plane" ? (): number => 0 : parseFormula(shape.heights, ["x", "z"]);
  // v runs towards −Z, so a texture is upright when seen from above.
  const pointAt = (u: number, v: number): Vec3 => {
    const [x, z] = [(u - 0.5) * width, (0.5 - v) * depth];
    return [x, heightAt([x, z]), z];
  };
  return { columns, rows, pointAt };
}

export function fieldOf({ formula, from, to }: Extract<FullShape, { type: "implicit" }>): Formula {
  if (from.some((value, k) => value >= to[k])) throw new InputError('"from" must be below "to" along every axis');
  return parseFormula(formula, ["x", "y", "z"]);
}

export function pair(value: number | readonly [number, number]): readonly [number, number] {
  return typeof value === "number" ? [value, value] : value;
}
