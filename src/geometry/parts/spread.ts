// How far each part of an exploded view moves. Every two parts are given one axis along which their boxes must come
// apart, in the order that they have. Along each axis that is a longest-path problem, as in scheduling.

import type { Vec3 } from "../../math/vec3.js";

/** Low x, y, z and then high. */
type Box = readonly number[];

/** The later part must move this much further along the axis than the earlier. */
interface Push {
  readonly earlier: number;
  readonly later: number;
  readonly distance: number;
}

/** Every pair is looked at, so more parts than this only move out from their middle. */
export const MOST_PARTS = 1500;
/** Of the usual part's size: the gap that is opened, and one that counts as touching. */
const [GAP, TOUCH] = [0.35, 0.02];
/** The most that two widths of a round part differ by. A hexagon's do by 1.155. */
const ROUND = 1.17;
const AXES = [0, 1, 2];

const width = (box: Box, axis: number): number => box[axis + 3] - box[axis];
const middle = (box: Box, axis: number): number => (box[axis] + box[axis + 3]) / 2;
/** Negative where they overlap. */
const gapOn = (a: Box, b: Box, axis: number): number => Math.max(a[axis] - b[axis + 3], b[axis] - a[axis + 3]);

/** Where nothing else decides, parts move along the axis `up`. */
export function spread(boxes: readonly Box[], up: number): Vec3[] {
  const moves = AXES.map((axis) => boxes.map((box) => middle(box, axis)));
  if (boxes.length <= MOST_PARTS) {
    const pushes = pushesOf(boxes, up);
    for (const axis of AXES) moves[axis] = solve(pushes[axis], moves[axis]);
  }
  const means = moves.map((along) => along.reduce((sum, move) => sum + move, 0) / boxes.length);
  return boxes.map((_, part) => [moves[0][part] - means[0], moves[1][part] - means[1], moves[2][part] - means[2]]);
}

function pushesOf(boxes: readonly Box[], up: number): Push[][] {
  const sizes = boxes.map((box) => Math.max(...AXES.map((axis) => width(box, axis))));
  const usual = sizes.reduce((sum, size) => sum + size, 0) / sizes.length || 1;
  const touch = TOUCH * usual;
  const apartOn = (a: Box, b: Box): number => {
    const [x, y, z] = [gapOn(a, b, 0), gapOn(a, b, 1), gapOn(a, b, 2)];
    return x >= y && x >= z ? 0 : y >= z ? 1 : 2;
  };
  const groups = groupsOf(boxes, (a, b) => gapOn(a, b, apartOn(a, b)) < touch);
  const pushes: Push[][] = [[], [], []];
  for (const [second, b] of boxes.entries()) {
    for (let first = 0; first < second; first++) {
      const a = boxes[first];
      const widest = apartOn(a, b);
      const isNested = gapOn(a, b, widest) < -0.01 * touch;
      const axis = isNested ? wayOut(a, b, touch, up) : widest;
      const gap = gapOn(a, b, axis);
      // Parts that are apart but held by others, as bolts in a plate are, stay in line with their holes.
      const isHeld = gap >= touch && groups[first] === groups[second];
      const distance = isHeld ? 0 : GAP * usual - Math.min(gap, 0);
      const [earlier, later] = middle(a, axis) <= middle(b, axis) ? [first, second] : [second, first];
      pushes[axis].push({ earlier, later, distance });
    }
  }
  return pushes;
}

/** For each box, the first that a chain of touching ones leads to. */
function groupsOf(boxes: readonly Box[], touches: (a: Box, b: Box) => boolean): number[] {
  const groups = boxes.map(() => -1);
  for (let first = 0; first < boxes.length; first++) {
    if (groups[first] >= 0) continue;
    groups[first] = first;
    const reached = [first];
    for (const one of reached)
      for (let other = first + 1; other < boxes.length; other++)
        if (groups[other] < 0 && touches(boxes[one], boxes[other])) {
          groups[other] = first;
          reached.push(other);
        }
  }
  return groups;
}

/** Best is an axis along which one box slides through the other and the parts are round, and then the shortest way. */
function wayOut(a: Box, b: Box, slack: number, up: number): number {
  const [best] = [up, (up + 1) % 3, (up + 2) % 3]
    .map((axis) => {
      const across = [(axis + 1) % 3, (axis + 2) % 3];
      const fits = (inner: Box, outer: Box): boolean =>
        across.every((k) => inner[k] >= outer[k] - slack && inner[k + 3] <= outer[k + 3] + slack);
      const isRound = (box: Box): boolean =>
        across.every((k, at) => width(box, k) <= ROUND * width(box, across[1 - at]));
      const merit = fits(a, b) || fits(b, a) ? 1 + Number(isRound(a)) + Number(isRound(b)) : 0;
      return { axis, merit, depth: Math.round(-gapOn(a, b, axis) / slack) };
    })
    .sort((one, two) => two.merit - one.merit || one.depth - two.depth);
  return best.axis;
}

/** The mean of the least moves forwards and the least backwards, so that a symmetric assembly stays symmetric. */
function solve(pushes: Push[], middles: readonly number[]): number[] {
  pushes.sort((a, b) => middles[a.earlier] - middles[b.earlier] || a.earlier - b.earlier);
  const [forwards, backwards] = [0, 1].map(() => middles.map(() => 0));
  for (const { earlier, later, distance } of pushes)
    forwards[later] = Math.max(forwards[later], forwards[earlier] + distance);
  for (const { earlier, later, distance } of pushes.reverse())
    backwards[earlier] = Math.max(backwards[earlier], backwards[later] + distance);
  return forwards.map((move, part) => (move - backwards[part]) / 2);
}
