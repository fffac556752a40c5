import * as v from "valibot";
import * as is from "../../options/schemas.js";

const size = v.optional(is.positive);
const count = (least: number, most = 4096) => v.optional(is.wholeNumberIn(least, most));
const sizes = v.optional(is.oneOrTwo(is.positive));
const grid = v.optional(is.oneOrTwo(is.wholeNumberIn(1, 4096)));
const formula = v.string("a formula");
const outline = is.atLeast(3, is.pair);
const cone = {
  radius: size,
  topRadius: v.optional(is.nonNegative),
  height: size,
  segments: count(3),
  caps: v.optional(is.flag),
};
const typed = <const Type extends string, Entries extends v.ObjectEntries>(type: Type, entries: Entries) =>
  v.strictObject({ type: v.literal(type), ...entries });

export const shape = is.later(() =>
  v.variant("type", [
    typed("plane", { size: sizes, segments: grid }),
    typed("box", {
      size: v.optional(
        v.union(
          [is.positive, is.listOf<readonly [number, number, number]>(is.positive, 3, "three sizes")],
          "a size, or three",
        ),
      ),
    }),
    typed("sphere", { radius: size, segments: count(3), subdivisions: count(0, 8) }),
    typed("cylinder", cone),
    typed("cone", cone),
    typed("torus", { radius: size, tubeRadius: size, segments: count(3), sides: count(3) }),
    typed("extrusion", { outline, holes: v.optional(v.array(outline, "a list of outlines")), depth: size }),
    typed("lathe", {
      points: is.atLeast(2, is.pair),
      tangents: v.optional(is.atLeast(2, is.pair)),
      steps: count(1),
      segments: count(3),
    }),
    typed("tube", {
      points: is.atLeast(2, is.vector),
      tangents: v.optional(is.atLeast(2, is.vector)),
      radius: size,
      steps: count(1),
      sides: count(3),
      closed: v.optional(is.flag),
    }),
    typed("heightfield", {
      heights: v.union(
        [formula, is.atLeast(2, is.atLeast(2, is.anyNumber))],
        "a formula of x and z, or rows of numbers",
      ),
      size: sizes,
      segments: grid,
    }),
    typed("parametric", {
      x: formula,
      y: formula,
      z: formula,
      u: v.optional(is.pair),
      v: v.optional(is.pair),
      segments: grid,
    }),
    typed("implicit", { formula, from: v.optional(is.vector), to: v.optional(is.vector), segments: count(2, 256) }),
  ]),
);

export const inlineMesh = v.strictObject({
  vertices: is.atLeast(3, is.vector),
  faces: is.atLeast(1, is.atLeast(3, is.wholeNumberIn(0, 1e8))),
  normals: v.optional(v.array(is.vector, "a list")),
  uvs: v.optional(v.array(is.pair, "a list")),
  colors: v.optional(v.array(is.color, "a list")),
});

export type ShapeDescription = v.InferInput<typeof shape>;
export type InlineMesh = v.InferInput<typeof inlineMesh>;
