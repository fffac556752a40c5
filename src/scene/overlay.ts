// The 2D marks that a scene lays over its picture, as it writes them.

import * as v from "valibot";
import * as is from "../options/schemas.js";

const PLACE = "two numbers, in pixels, or three, for a point of the scene";
const place = v.pipe(v.array(is.anyNumber, PLACE), v.minLength(2, PLACE), v.maxLength(3, PLACE));
const radius = is.numberIn(0, 32768);
const pen = { color: v.optional(is.color), width: v.optional(is.numberIn(0, 100)) };
const closed = { ...pen, fill: v.optional(is.color) };

export const overlayItem = is.later(() =>
  v.variant("type", [
    v.strictObject({ type: v.literal("line"), points: is.atLeast(2, place), ...pen }),
    v.strictObject({ type: v.literal("arrow"), points: is.atLeast(2, place), ...pen }),
    v.strictObject({
      type: v.literal("curve"),
      points: is.atLeast(2, place),
      tangents: v.optional(is.atLeast(2, is.pair)),
      ...pen,
    }),
    v.strictObject({ type: v.literal("polygon"), points: is.atLeast(3, place), ...closed }),
    v.strictObject({ type: v.literal("circle"), at: place, radius, ...closed }),
    v.strictObject({
      type: v.literal("ellipse"),
      at: place,
      radii: is.listOf<readonly [number, number]>(radius, 2, "two radii"),
      ...closed,
    }),
    v.strictObject({ type: v.literal("seed-fill"), at: place, color: is.color }),
    v.strictObject({
      type: v.literal("text"),
      at: place,
      text: v.string("text"),
      size: v.optional(is.numberIn(0.01, 32768)),
      align: v.optional(v.picklist(["left", "center", "right"])),
      angle: v.optional(is.anyNumber),
      ...pen,
    }),
  ]),
);

const cuts = v.optional(v.picklist(["overlay", "picture"]));

export const clipWindow = is.later(() =>
  v.variant("type", [
    v.strictObject({ type: v.literal("rectangle"), from: place, to: place, cuts }),
    v.strictObject({ type: v.literal("polygon"), points: is.atLeast(3, place), cuts }),
    v.strictObject({ type: v.literal("circle"), at: place, radius, cuts }),
  ]),
);

export type OverlayItem = v.InferInput<typeof overlayItem>;
export type OverlayText = Extract<OverlayItem, { type: "text" }>;
export type ClipWindow = v.InferInput<typeof clipWindow>;
