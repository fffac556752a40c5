// Validators for values that options and scenes share. Each message completes "… must be".

import * as v from "valibot";
import { isZero, type Vec3 } from "../math/vec3.js";
import { PROJECTIONS } from "../scene/camera.js";
import { type Color, isColorText } from "../scene/color.js";

export type Schema<T> = v.GenericSchema<T>;

/** Far beyond any real coordinate, and small enough that products of a few stay finite. */
const HUGE = 1e30;

export function numberIn(low: number, high: number, message = `a number from ${low} to ${high}`): Schema<number> {
  return v.pipe(v.number(message), v.minValue(low, message), v.maxValue(high, message));
}

export function wholeNumberIn(low: number, high: number): Schema<number> {
  const message = `a whole number from ${low} to ${high}`;
  return v.pipe(numberIn(low, high, message), v.integer(message));
}

export function listOf<T extends readonly number[]>(item: Schema<number>, length: number, message: string): Schema<T> {
  return v.pipe(v.array(item, message), v.length(length, message)) as unknown as Schema<T>;
}

export function textThat(isValid: (text: string) => boolean, message: string): Schema<string> {
  return v.pipe(v.string(message), v.check(isValid, message));
}

export const lineWidth = numberIn(0.01, 100);
export const anyNumber = numberIn(-HUGE, HUGE, "a number");
export const nonNegative = numberIn(0, HUGE, "a number that is 0 or more");
export const positive = numberIn(1 / HUGE, HUGE, "a number above 0");
export const vector = listOf<Vec3>(anyNumber, 3, "three numbers");
export const direction: Schema<Vec3> = v.pipe(
  vector,
  v.check((xyz) => !isZero(xyz), "a direction: three numbers that are not all 0"),
);
export const fieldOfView = numberIn(0.001, 179, "an angle above 0 and at most 179 degrees");
export const creaseAngle = numberIn(0, 180, "an angle from 0 to 180 degrees");
export const projection = v.picklist(PROJECTIONS);

export function colorOr(...words: string[]): Schema<Color> {
  const message = ['a colour ("#rrggbb", a CSS name or three linear numbers)', ...words].join(" or ");
  const text = v.pipe(
    v.string(),
    v.check((word) => words.includes(word) || isColorText(word), message),
  );
  return v.union([text, listOf<Vec3>(nonNegative, 3, message)], message);
}

export const color = colorOr();

export const camera = v.pipe(
  v.strictObject({
    eye: v.optional(vector),
    target: v.optional(vector),
    up: v.optional(direction),
    projection: v.optional(projection),
    fov: v.optional(fieldOfView),
    height: v.optional(positive),
  }),
  v.check(
    (lens) => lens.height === undefined || lens.projection === "orthographic",
    'given "projection": "orthographic" if it has a height',
  ),
);
