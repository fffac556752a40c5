// Every option, declared once. The flags, the help, a scene's `render` and the API's checks all follow from this.

import * as v from "valibot";
import { LIMITS } from "../util/limits.js";
import { CAD_OPTIONS } from "./cad-options.js";
import { PROJECTIONS } from "./camera.js";
import * as needs from "./conditions.js";
import { paperPoints, scaleRatio, UNITS } from "./lengths.js";
import { amount, choice, color, number, numbers, type Option, type Table, toggle } from "./option.js";
import * as is from "./schemas.js";
import { SECTION_OPTIONS } from "./section-options.js";
import { SHEET_OPTIONS } from "./sheet-options.js";
import type { RenderOptions } from "./types.js";
import {
  ALGORITHMS,
  AXES,
  CULLS,
  EDGE_KINDS,
  FORMATS,
  HIDDEN_STYLES,
  PASSES,
  PATTERNS,
  PIXEL_FILTERS,
  SHADINGS,
  STYLES,
  TONE_MAPS,
  VIEWS,
} from "./values.js";

export const DEFAULTS = {
  algo: "zbuffer",
  shading: "phong",
  size: [1024, 768],
  samples: 4,
  background: "white",
  crease: 42,
  obliqueAngle: 45,
  pattern: "rotated",
  filter: "box",
  seed: 0,
  exposure: 0,
  toneMap: "none",
  style: "shaded",
  hidden: "omit",
  lineWidth: 1,
  lineColor: "black",
  pointSize: 3,
  margin: 10,
  units: "mm",
} as const satisfies RenderOptions;

export const DEFAULT_ORBIT = [35, 22] as const;
export const DEFAULT_FOV = 30;

const SIZE = `a width and a height, such as 800x600, each from 1 to ${LIMITS.pictureSide}`;

export const OPTIONS: Table<keyof RenderOptions> = {
  studio: toggle(
    "Picture",
    "a product shot: real materials, soft light, a shadow and the best view; any flag overrides its part",
  ),
  algo: choice("Picture", "name", "hidden-surface algorithm", ALGORITHMS, needs.surfaces),
  shading: choice("Picture", "mode", "shading", SHADINGS, needs.shading),
  size: {
    group: "Picture",
    value: "WxH",
    help: "width and height in pixels",
    needs: needs.when(
      (job) => !(needs.isVector(job.format) && (job.paper ?? job.scale ?? job.views)),
      "--paper and --scale set the size",
    ),
    schema: v.pipe(
      is.listOf<readonly [number, number]>(is.wholeNumberIn(1, LIMITS.pictureSide), 2, SIZE),
      v.check(([width, height]) => width * height <= LIMITS.picturePixels, "at most 16384x16384 pixels in all"),
    ),
    parse: (text) => numbers(text, /[x×,]/i),
  },
  samples: amount(
    "Picture",
    "n",
    "samples in each pixel; 1 turns anti-aliasing off; 16 if adaptive, 64 for pathtrace",
    is.wholeNumberIn(1, LIMITS.pathSamples),
    needs.sampling,
  ),
  background: {
    group: "Picture",
    value: "colour",
    help: "#rrggbb, a CSS name, linear r,g,b or transparent",
    needs: needs.all(
      needs.noPass,
      needs.when(({ format }) => format !== "dxf", "a DXF file has no background"),
    ),
    schema: is.colorOr("transparent"),
    parse: color,
  },
  color: {
    group: "Picture",
    value: "colour",
    help: "the colour of faces that have no material or vertex colours",
    needs: needs.all(
      needs.color,
      needs.when((job) => job.hasBareFaces, "every face has a material or vertex colours"),
    ),
    schema: is.color,
    parse: color,
  },
  cull: choice("Picture", "side", "faces to leave out, if not the backs of a glTF model's single-sided ones", CULLS),
  crease: {
    group: "Picture",
    value: "degrees",
    help: "edges sharper than this stay crisp; 180 smooths all, and auto chooses for each mesh",
    schema: is.creaseAngle,
    parse: number,
    needs: needs.creases,
  },
  view: choice("Camera", "name", "a named view", VIEWS),
  orbit: {
    group: "Camera",
    value: "az,el",
    help: `look from this many degrees right of the front, and above it (automatic: ${DEFAULT_ORBIT})`,
    schema: is.listOf(is.anyNumber, 2, "two angles"),
    parse: numbers,
  },
  up: {
    ...choice("Camera", "axis", "the model's up axis (automatic: +z for STL and 3MF, otherwise +y)", AXES),
    parse: (text) => text.toLowerCase().replace(/^[xyz]$/, "+$&"),
  },
  eye: { group: "Camera", value: "x,y,z", help: "where the camera is", schema: is.vector, parse: numbers },
  target: {
    group: "Camera",
    value: "x,y,z",
    help: "the point it looks at",
    schema: is.vector,
    parse: numbers,
    needs: needs.oneView,
  },
  fov: amount(
    "Camera",
    "degrees",
    `vertical field of view (automatic: ${DEFAULT_FOV})`,
    is.fieldOfView,
    needs.when((job) => job.isPerspective, "the view is parallel"),
  ),
  projection: choice("Camera", "kind", "projection", PROJECTIONS),
  distance: amount(
    "Camera",
    "units",
    "from the target; with --orbit it places an observer",
    is.positive,
    needs.oneView,
  ),
  obliqueAngle: amount(
    "Camera",
    "degrees",
    "where depth runs in a cavalier or cabinet view",
    is.numberIn(-360, 360),
    needs.when(({ view }) => view === "cavalier" || view === "cabinet", "the view is not cavalier or cabinet"),
  ),
  turntable: amount(
    "Camera",
    "n",
    "write this many numbered frames of a full turn",
    is.wholeNumberIn(1, LIMITS.frames),
  ),
  frame: amount(
    "Camera",
    "n",
    "draw just this frame of a turntable, keyframes or --frames, from 0",
    is.wholeNumberIn(0, LIMITS.frames - 1),
    needs.when(
      (job) => job.turntable || job.frames || job.hasKeyframes,
      "there is no turntable, and there are no keyframes",
    ),
  ),
  time: amount("glTF", "seconds", "pose the model at this time of its animation", is.anyNumber, offers("animations")),
  frames: amount(
    "glTF",
    "n",
    "write this many numbered frames of the whole animation",
    is.wholeNumberIn(1, LIMITS.frames),
    offers("animations"),
  ),
  animation: named("the animation to play (automatic: the first)", "animations"),
  variant: named("a variant of the model's materials", "variants"),
  modelScene: named("another of the model's scenes", "scenes"),
  modelCamera: named("another of the model's cameras", "cameras"),
  modelLights: toggle("glTF", "use the model's own lights", needs.all(needs.light, offers("lights"))),
  supersample: toggle("Sampling", "shade every sample, not each surface once in a pixel", needs.ownSamples),
  pattern: choice("Sampling", "name", "where samples lie", PATTERNS, needs.pattern),
  filter: choice("Sampling", "name", "how samples are weighed", PIXEL_FILTERS, needs.pixels),
  filterWidth: amount(
    "Sampling",
    "pixels",
    "the filter's whole width (automatic: box 1, cone 2, gaussian 3)",
    is.numberIn(1, 16),
    needs.pixels,
  ),
  environment: {
    group: "Light",
    value: "file",
    help: "light the scene with an equirectangular .hdr file, or with the built-in studio",
    schema: v.pipe(v.string("the name of an .hdr file, or studio"), v.nonEmpty("the name of an .hdr file, or studio")),
    needs: needs.environment,
  },
  environmentRotation: amount("Light", "degrees", "turn it about the up axis", is.anyNumber, needs.environment),
  environmentStrength: amount("Light", "n", "multiply its light", is.numberIn(0, 1e6), needs.environment),
  showEnvironment: toggle("Light", "show it behind the model", needs.all(needs.oneView, needs.environment)),
  occlusion: toggle(
    "Light",
    "darken where little of the sky reaches; with --ground, a contact shadow",
    needs.occlusion,
  ),
  shadows: toggle("Light", "cast shadows from the default rig, and from lights that do not say", needs.shadows),
  ground: toggle("Light", "add a floor that shows only the shadow", needs.all(needs.oneView, needs.light)),
  depth: amount(
    "Light",
    "n",
    "the most bounces of a ray (automatic: 8, or 64 for pathtrace)",
    is.wholeNumberIn(0, 64),
    needs.bounces,
  ),
  seed: amount("Light", "n", "chooses the random numbers", is.wholeNumberIn(0, 0x7fffffff), needs.randomness),
  exposure: amount("Light", "stops", "brighten or darken by this power of two", is.numberIn(-30, 30), needs.color),
  toneMap: choice("Light", "curve", "roll off what is brighter than white", TONE_MAPS, needs.color),
  pass: choice("Data", "kind", "write data instead of colour, to .png or .pfm", PASSES),
  depthRange: {
    group: "Data",
    value: "near,far",
    help: "the depths at the ends of a PNG's scale (automatic: those in the picture)",
    needs: needs.when(({ pass, format }) => pass === "depth" && format === "png", "it scales the depth pass in a PNG"),
    schema: v.pipe(
      is.listOf<readonly [number, number]>(is.anyNumber, 2, "two depths"),
      v.check(([near, far]) => near < far, "a near depth and a farther one"),
    ),
    parse: numbers,
  },
  style: choice("Lines", "name", "what is drawn", STYLES, needs.noPass),
  edges: {
    group: "Lines",
    value: "kinds",
    help: `any of ${EDGE_KINDS.join(", ")}, with commas; all is the first six (automatic: the first five; mesh for a wireframe)`,
    needs: needs.lines,
    schema: v.pipe(
      v.array(v.picklist(EDGE_KINDS), "a list of kinds of edge"),
      v.minLength(1, "a list of kinds of edge"),
    ),
    parse: (text) => text.split(",").map((word) => word.trim()),
  },
  hidden: choice(
    "Lines",
    "how",
    "hidden lines",
    HIDDEN_STYLES,
    needs.all(
      needs.lines,
      needs.when(({ style }) => style !== "wireframe", "a wireframe hides no line"),
    ),
  ),
  lineWidth: amount("Lines", "n", "in pixels, or points in a vector file", is.lineWidth, needs.strokes),
  outlineWidth: amount(
    "Lines",
    "n",
    "the width of silhouettes and boundaries, if it is to differ",
    is.lineWidth,
    needs.outlines,
  ),
  pointSize: amount(
    "Lines",
    "n",
    "the width of a model's points",
    is.lineWidth,
    needs.all(
      needs.showsMarks,
      needs.when((job) => job.hasMarks, "the model has no points"),
    ),
  ),
  lineColor: {
    group: "Lines",
    value: "colour",
    help: "the colour of lines",
    needs: needs.linesOrMarks,
    schema: is.color,
    parse: color,
  },
  ...SECTION_OPTIONS,
  ...SHEET_OPTIONS,
  ...CAD_OPTIONS,
  format: choice("Vector files", "type", "the file's type, if not that of its name", FORMATS),
  paper: {
    group: "Vector files",
    value: "size",
    help: "a0 to a5, letter, legal or tabloid, each also with -landscape; or WxH in mm, or WxHin; it replaces --size",
    needs: needs.vector,
    schema: is.textThat(
      (text) => paperPoints(text).every((side) => side > 0),
      "a paper's name, such as a4, or a size such as 100x80",
    ),
  },
  crop: toggle("Vector files", "trim the page to what is drawn", needs.page),
  compact: toggle(
    "Vector files",
    "make a small SVG, with smooth shading as a picture inside exact outlines",
    needs.svgGradients,
  ),
  margin: amount(
    "Vector files",
    "mm",
    "the blank border of the paper",
    is.numberIn(0, 1000),
    needs.all(
      needs.page,
      needs.when((job) => job.paper ?? job.scale ?? job.views, "there is no --paper or --scale"),
    ),
  ),
  scale: {
    group: "Vector files",
    value: "a:b",
    help: "draw a parallel view at true scale, such as 1:2",
    needs: needs.vector,
    schema: is.textThat((text) => scaleRatio(text) > 0 && Number.isFinite(scaleRatio(text)), "a ratio such as 1:2"),
  },
  units: choice("Vector files", "unit", "the length of one scene unit, for --scale and --views", UNITS, (job) =>
    job.views ? undefined : (needs.vector(job) ?? (job.scale ? undefined : "there is no --scale")),
  ),
  threads: amount(
    "Speed",
    "n",
    "threads to use (automatic: all cores, if the job repays it)",
    is.wholeNumberIn(1, LIMITS.threads),
  ),
};

export const optionEntries = Object.fromEntries(
  Object.entries(OPTIONS).map(([name, { schema }]) => [name, v.optional(schema)]),
);

/** An option's flag. A switch that is off is written as the flag that turns it off. */
export function flagOf(name: string, value?: unknown): string {
  return `--${value === false ? "no-" : ""}${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
}

function named(help: string, list: keyof needs.JobFacts["offered"]): Option<string> {
  return {
    group: "glTF",
    value: "name",
    help: `${help}, by name or number`,
    schema: v.string("a name"),
    needs: offers(list),
  };
}

function offers(list: keyof needs.JobFacts["offered"]): needs.Condition {
  return needs.when((job) => job.offered[list] > 0, `the input has no glTF ${list} to choose from`);
}
