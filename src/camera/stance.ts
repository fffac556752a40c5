// Which way up a model stands. It is set down on each side of its box in turn. The format's custom holds unless the
// model would topple that way and clearly stands another, or has long legs that point elsewhere.

import type { Stage } from "../geometry/stage.js";
import { cosDegrees, sinDegrees } from "../math/trig.js";
import { AXES, type Axis } from "../options/values.js";
import type { Survey } from "./survey.js";

interface Stance {
  readonly up: Axis;
  readonly stands: boolean;
  /** The area that its points of contact span, as a share of that side of the box. */
  readonly footprint: number;
  /** The share of the whole surface that touches the ground. */
  readonly contact: number;
}

/** What is this near to the ground, in units of the stage's radius, touches it. */
const TOUCHING = 0.008;
/** The same for a base that is uneven, as a scan's is. */
const ROUGHLY_TOUCHING = 0.02;
/** At four times that height a round thing is twice as wide, and a flat base hardly wider. */
const [NEARLY, FLARE] = [4, 1.5];
const LEAST_FOOTPRINT = 0.12;
/** Programs save models with one of these up, and seldom any other. */
const COMMON: readonly Axis[] = ["+y", "+z"];
const MOST_VERTICES = 1 << 14;
const BEARINGS = 16;
const [COSINES, SINES] = [cosDegrees, sinDegrees].map((of) =>
  Float64Array.from({ length: BEARINGS }, (_, n) => of((360 * n) / BEARINGS)),
);
const GRID = 16;

export function standingUp(stage: Stage, survey: Survey, custom: Axis): Axis {
  const sizes = survey.high.map((high, k) => high - survey.low[k]);
  // A sheet has no underside to find.
  if (Math.min(...sizes) < 2 * NEARLY * TOUCHING * stage.radius) return custom;
  const centroid = [0, 1, 2].map((k) => meanOf(survey.points, k));
  const stanceOn = (up: Axis): Stance => {
    const exact = stanceOf(stage, survey, centroid, up, TOUCHING * stage.radius);
    return exact.stands ? exact : stanceOf(stage, survey, centroid, up, ROUGHLY_TOUCHING * stage.radius);
  };
  const legged = [custom, ...AXES].find((up) => hasLegs(survey, up) && stanceOn(up).stands);
  if (legged) return legged;
  if (stanceOn(custom).stands) return custom;
  const merit = ({ up, footprint, contact }: Stance): number =>
    footprint + 6 * contact + (COMMON.includes(up) ? 0.3 : 0);
  const firm = AXES.map(stanceOn).filter(({ stands, footprint }) => stands && footprint > LEAST_FOOTPRINT);
  return firm.sort((a, b) => merit(b) - merit(a))[0]?.up ?? custom;
}

function stanceOf(
  { positions, vertexCount, radius }: Stage,
  survey: Survey,
  centroid: number[],
  up: Axis,
  tolerance: number,
): Stance {
  const { axis, u, v, sign, ground } = frameOf(survey, up);
  // How far the contacts, and what nearly touches, reach from under the centroid on each bearing.
  const [touching, near] = [0, 1].map(() => new Float64Array(BEARINGS).fill(-radius));
  const setDown = (points: Float32Array | Float64Array, stride: number): number => {
    let contacts = 0;
    for (let at = 0; at < points.length; at += stride) {
      const height = sign * (points[at + axis] - ground);
      if (height > NEARLY * tolerance) continue;
      widen(near, points[at + u] - centroid[u], points[at + v] - centroid[v]);
      if (height > tolerance) continue;
      widen(touching, points[at + u] - centroid[u], points[at + v] - centroid[v]);
      contacts++;
    }
    return contacts;
  };
  const contact = (4 * setDown(survey.points, 4)) / survey.points.length;
  // Pointed feet have vertices, but too little area for samples.
  setDown(positions, 3 * Math.ceil(vertexCount / MOST_VERTICES));
  const margin = Math.min(...touching);
  const box = (survey.high[u] - survey.low[u]) * (survey.high[v] - survey.low[v]);
  return {
    up,
    stands: margin > tolerance && Math.min(...near) < FLARE * margin,
    footprint: areaWithin(touching) / box,
    contact,
  };
}

function widen(reaches: Float64Array, x: number, y: number): void {
  for (let n = 0; n < BEARINGS; n++) reaches[n] = Math.max(reaches[n], x * COSINES[n] + y * SINES[n]);
}

/** Of the polygon whose sides are at these distances. */
function areaWithin(reaches: Float64Array): number {
  return reaches.reduce((area, reach, n) => {
    const beside = reaches[(n + 1) % BEARINGS] + reaches[(n + BEARINGS - 1) % BEARINGS];
    return area + (reach * (beside - 2 * reach * COSINES[1])) / (2 * SINES[1]);
  }, 0);
}

/** Whether nearly half its height is no more than a few thin posts that stand apart, as a table's or a chair's is. */
function hasLegs(survey: Survey, up: Axis): boolean {
  const { points, low, high } = survey;
  const { axis, u, v, sign, ground } = frameOf(survey, up);
  const [height, width, depth] = [axis, u, v].map((k) => high[k] - low[k]);
  if (height < Math.min(width, depth) / 3) return false;
  // A border of empty cells keeps the fill inside.
  const pitch = GRID + 3;
  const cells = new Uint8Array(pitch * pitch);
  let filled = 0;
  for (let at = 0; at < points.length; at += 4) {
    if (sign * (points[at + axis] - ground) > 0.4 * height) continue;
    const column = Math.floor((GRID * (points[at + u] - low[u])) / width + 1.5);
    const cell = pitch * Math.floor((GRID * (points[at + v] - low[v])) / depth + 1.5) + column;
    if (!cells[cell] && ++filled > (GRID * GRID) / 4) return false;
    cells[cell] = 1;
  }
  const erase = (cell: number): void => {
    if (!cells[cell]) return;
    cells[cell] = 0;
    for (const row of [-pitch, 0, pitch]) for (const column of [-1, 0, 1]) erase(cell + row + column);
  };
  let posts = 0;
  for (let cell = cells.indexOf(1); cell >= 0; cell = cells.indexOf(1), posts++) erase(cell);
  return posts === 3 || posts === 4;
}

function frameOf({ low, high }: Survey, up: Axis): Record<"axis" | "u" | "v" | "sign" | "ground", number> {
  const axis = "xyz".indexOf(up[1]);
  const sign = up[0] === "+" ? 1 : -1;
  return { axis, u: (axis + 1) % 3, v: (axis + 2) % 3, sign, ground: (sign > 0 ? low : high)[axis] };
}

function meanOf(points: Float32Array, k: number): number {
  let sum = 0;
  for (let at = k; at < points.length; at += 4) sum += points[at];
  return (4 * sum) / points.length;
}
