// Every option, declared once. The flags, the help, a scene's `render` and the API's checks all follow from this.

import * as v from "valibot";
import { LIMITS } from "../limits.js";
import { PROJECTIONS } from "../scene/camera.js";
import * as is from "./schemas.js";
import type { RenderOptions } from "./types.js";
import { ALGORITHMS, AXES, CULLS, SHADINGS, VIEWS } from "./values.js";

export interface Option<T> {
  readonly group: "Picture" | "Camera" | "Speed";
  /** How the help shows the flag's value. */
  readonly value: string;
  readonly help: string;
  readonly schema: is.Schema<T>;
  /** Turns a flag's text into what the schema checks. */
  readonly parse?: (text: string) => unknown;
}

type Table = { readonly [Name in keyof RenderOptions]-?: Option<NonNullable<RenderOptions[Name]>> };

export const DEFAULTS = {
  algo: "zbuffer",
  shading: "phong",
  size: [1024, 768],
  samples: 4,
  background: "white",
  cull: "none",
  crease: 42,
} as const satisfies RenderOptions;

export const DEFAULT_ORBIT = [35, 22] as const;
export const DEFAULT_FOV = 30;

const SIZE = `a width and a height, each from 1 to ${LIMITS.pictureSide}`;

export const OPTIONS: Table = {
  algo: choice("Picture", "name", "hidden-surface algorithm", ALGORITHMS),
  shading: choice("Picture", "mode", "shading", SHADINGS),
  size: {
    group: "Picture",
    value: "WxH",
    help: "width and height in pixels",
    schema: v.pipe(
      is.listOf<readonly [number, number]>(is.wholeNumberIn(1, LIMITS.pictureSide), 2, SIZE),
      v.check(([width, height]) => width * height <= LIMITS.picturePixels, "at most 16384x16384 pixels in all"),
    ),
    parse: (text) => numbers(text, /[x×,]/i),
  },
  samples: {
    group: "Picture",
    value: "n",
    help: "samples in each pixel; 1 turns anti-aliasing off",
    schema: is.wholeNumberIn(1, LIMITS.samples),
    parse: number,
  },
  background: {
    group: "Picture",
    value: "colour",
    help: "#rrggbb, a CSS name, linear r,g,b or transparent",
    schema: is.colorOr("transparent"),
    parse: (text) => (text.includes(",") ? numbers(text) : text),
  },
  cull: choice("Picture", "side", "faces to leave out", CULLS),
  crease: {
    group: "Picture",
    value: "degrees",
    help: "edges sharper than this stay crisp; 180 smooths all",
    schema: is.creaseAngle,
    parse: number,
  },
  view: choice("Camera", "side", "look straight at one side", VIEWS),
  orbit: {
    group: "Camera",
    value: "az,el",
    help: `look from this many degrees right of the front, and above it (automatic: ${DEFAULT_ORBIT})`,
    schema: is.listOf(is.anyNumber, 2, "two angles"),
    parse: numbers,
  },
  up: {
    ...choice("Camera", "axis", "the model's up axis (automatic: +y)", AXES),
    parse: (text) => text.toLowerCase().replace(/^[xyz]$/, "+$&"),
  },
  eye: { group: "Camera", value: "x,y,z", help: "where the camera is", schema: is.vector, parse: numbers },
  target: { group: "Camera", value: "x,y,z", help: "the point it looks at", schema: is.vector, parse: numbers },
  fov: {
    group: "Camera",
    value: "degrees",
    help: `vertical field of view (automatic: ${DEFAULT_FOV})`,
    schema: is.fieldOfView,
    parse: number,
  },
  projection: choice("Camera", "kind", "projection", PROJECTIONS),
  threads: {
    group: "Speed",
    value: "n",
    help: "threads to use (automatic: all cores, if the job repays it)",
    schema: is.wholeNumberIn(1, LIMITS.threads),
    parse: number,
  },
};

export const optionEntries = Object.fromEntries(
  Object.entries(OPTIONS).map(([name, { schema }]) => [name, v.optional(schema)]),
);

function choice<const T extends string>(
  group: Option<T>["group"],
  value: string,
  help: string,
  words: readonly T[],
): Option<T> {
  return { group, value, help: `${help}: ${words.join(", ")}`, schema: v.picklist(words) };
}

/** Text that is no number stays text, so that the error can show it. */
function number(text: string): number | string {
  return /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : text;
}

function numbers(text: string, separator: RegExp = /,/): unknown {
  const parts = text.split(separator).map(number);
  return parts.every((part) => typeof part === "number") ? parts : text;
}
