// Which way up a model stands. It is set down on each side of its box in turn. The format's custom holds unless the
// model would topple that way and clearly stands another, or has long legs that point elsewhere.

import type { Arena } from "../../kernel/arena.js";
import { BEARINGS, GroundFrame, loops } from "../../kernel/records.js";
import { cosDegrees, sinDegrees } from "../../math/trig.js";
import { add, dot, length, scale, subtract, type Vec3 } from "../../math/vec3.js";
import { AXES, type Axis } from "../../options/values.js";
import { axisVector } from "../camera.js";
import type { Survey } from "./survey.js";

interface Stance {
  readonly up: Axis;
  readonly stands: boolean;
  /** The area that its points of contact span, as a share of that side of the box. */
  readonly footprint: number;
  /** The share of the whole surface that touches the ground. */
  readonly contact: number;
}

/** What is this near to the ground, as a share of the box's diagonal, touches it. The second is for an uneven base. */
const [TOUCHING, ROUGHLY_TOUCHING] = [0.004, 0.01];
/** At four times that height a round thing is twice as wide, and a flat base hardly wider. */
const [NEARLY, FLARE] = [4, 1.5];
const LEAST_FOOTPRINT = 0.12;
/** Programs save models with one of these up, and seldom any other. */
const COMMON: readonly Axis[] = ["+y", "+z"];
/** What a flat base and a common axis add to a footprint. */
const MERIT = { contact: 6, common: 0.3 } as const;
const TURN = 360 / BEARINGS;
const COMPASS = [cosDegrees, sinDegrees].flatMap((of) => Array.from({ length: BEARINGS }, (_, n) => of(TURN * n)));
/** Legs are this share of the height, and are sought in a grid of this many cells each way. */
const [LEGS, GRID] = [0.4, 16];

export function standingUp(survey: Survey, custom: Axis, scratch: Arena): Axis {
  const sizes = subtract(survey.high, survey.low);
  const size = length(sizes);
  // A sheet has no underside to find.
  if (Math.min(...sizes) <= 2 * NEARLY * TOUCHING * size) return custom;
  const stanceOn = (up: Axis): Stance => {
    const exact = stanceOf(survey, up, TOUCHING * size, scratch);
    return exact.stands ? exact : stanceOf(survey, up, ROUGHLY_TOUCHING * size, scratch);
  };
  const legged = [...new Set([custom, ...AXES])].find((up) => hasLegs(survey, up, scratch) && stanceOn(up).stands);
  if (legged) return legged;
  if (stanceOn(custom).stands) return custom;
  const merit = ({ up, footprint, contact }: Stance): number =>
    footprint + MERIT.contact * contact + (COMMON.includes(up) ? MERIT.common : 0);
  const firm = AXES.map(stanceOn).filter(({ stands, footprint }) => stands && footprint > LEAST_FOOTPRINT);
  return firm.sort((a, b) => merit(b) - merit(a))[0]?.up ?? custom;
}

function stanceOf(survey: Survey, axis: Axis, tolerance: number, scratch: Arena): Stance {
  const { points, vertices, centroid } = survey;
  const { up, across, along, width, depth, onGround } = frameOf(survey, axis);
  const bearings = scratch.copy(Float32Array, COMPASS);
  const ground = scratch.record(GroundFrame, { origin: onGround(centroid), across, along, up, bearings });
  const below = (height: number): { spans: Float32Array; count: number } => {
    const spans = scratch.allocate(Float32Array, BEARINGS).fill(-width - depth);
    // Pointed feet have vertices, but too little area for samples.
    scratch.kernel.call(loops.spanBelow, ground, vertices, vertices.length / 4, height, spans);
    return { spans, count: scratch.kernel.call(loops.spanBelow, ground, points, points.length / 4, height, spans) };
  };
  const { spans, count } = below(tolerance);
  const margin = Math.min(...spans);
  return {
    up: axis,
    stands: margin > tolerance && Math.min(...below(NEARLY * tolerance).spans) < FLARE * margin,
    footprint: areaWithin(spans) / (width * depth),
    contact: (4 * count) / points.length,
  };
}

/** Of the polygon whose sides are at these distances. */
function areaWithin(spans: Float32Array): number {
  const [cosine, sine] = [cosDegrees(TURN), sinDegrees(TURN)];
  return spans.reduce((area, span, n) => {
    const beside = spans[(n + 1) % BEARINGS] + spans[(n + BEARINGS - 1) % BEARINGS];
    return area + (span * (beside - 2 * span * cosine)) / (2 * sine);
  }, 0);
}

/** Whether its lower part is no more than a few thin posts that stand apart, as a table's or a chair's is. */
function hasLegs(survey: Survey, axis: Axis, scratch: Arena): boolean {
  const { points, low } = survey;
  const { up, across, along, width, depth, height, onGround } = frameOf(survey, axis);
  if (height < Math.min(width, depth) / 3) return false;
  // A border of empty cells keeps the fill inside.
  const side = GRID + 2;
  const cells = scratch.zeros(Uint8Array, side * side);
  const ground = scratch.record(GroundFrame, {
    origin: onGround(subtract(low, scale(subtract(survey.high, low), 1 / GRID))),
    across: scale(across, GRID / width),
    along: scale(along, GRID / depth),
    up,
  });
  const most = (GRID * GRID) / 4;
  if (
    scratch.kernel.call(loops.markBelow, ground, points, points.length / 4, LEGS * height, cells, side, most) === most
  )
    return false;
  const erase = (cell: number): void => {
    if (!cells[cell]) return;
    cells[cell] = 0;
    for (const row of [-side, 0, side]) for (const column of [-1, 0, 1]) erase(cell + row + column);
  };
  let posts = 0;
  for (let cell = cells.indexOf(1); cell >= 0; cell = cells.indexOf(1), posts++) erase(cell);
  return posts === 3 || posts === 4;
}

interface Frame extends Record<"up" | "across" | "along", Vec3>, Record<"width" | "depth" | "height", number> {
  onGround(point: Vec3): Vec3;
}

function frameOf({ low, high }: Survey, axis: Axis): Frame {
  const up = axisVector(axis);
  const [x, y, z] = up.map(Math.abs);
  const [across, along]: Vec3[] = [
    [z, x, y],
    [y, z, x],
  ];
  const [width, depth, height] = [across, along, up].map((way) => Math.abs(dot(subtract(high, low), way)));
  const ground = Math.min(dot(low, up), dot(high, up));
  const onGround = (point: Vec3): Vec3 => add(point, scale(up, ground - dot(point, up)));
  return { up, across, along, width, depth, height, onGround };
}
