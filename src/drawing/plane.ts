// Points, boxes and convex shapes on paper, with y downwards.

import { type Box, narrow } from "../math/clip-line.js";

export type Point = readonly [x: number, y: number];
/** A polyline, or a convex polygon that goes round clockwise as it is seen. */
export type Shape = readonly Point[];

export const dot2 = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];
export const times = ([x, y]: Point, factor: number): Point => [x * factor, y * factor];
export const step = (from: Point, way: Point, far: number): Point => [from[0] + way[0] * far, from[1] + way[1] * far];
export const span = (from: Point, to: Point): Point => [to[0] - from[0], to[1] - from[1]];
export const norm = (a: Point): number => Math.sqrt(dot2(a, a));
export const unit = (a: Point): Point => times(a, 1 / norm(a));
/** A quarter turn clockwise, as it is seen. */
export const turned = ([x, y]: Point): Point => [-y, x];

export const widthOf = (box: Box): number => box[2] - box[0];
export const heightOf = (box: Box): number => box[3] - box[1];
export const middleOf = (box: Box): Point => [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2];
export const moved = (box: Box, [x, y]: Point): Box => [box[0] + x, box[1] + y, box[2] + x, box[3] + y];
export const grown = (box: Box, by: number): Box => [box[0] - by, box[1] - by, box[2] + by, box[3] + by];

export function union(boxes: readonly Box[]): Box {
  const [left, top, right, bottom] = [0, 1, 2, 3].map((side) => boxes.map((box) => box[side]));
  return [Math.min(...left), Math.min(...top), Math.max(...right), Math.max(...bottom)];
}

export function boxAround(points: Shape): Box {
  return union(points.map(([x, y]) => [x, y, x, y]));
}

export function boxesMeet(a: Box, b: Box): boolean {
  return a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
}

/** The rectangle that runs from `back` to `ahead` along a unit vector, and from `above` to `below` across it. */
export function rectangle(at: Point, way: Point, [back, above, ahead, below]: Box): Shape {
  const corner = (along: number, across: number): Point => step(step(at, way, along), turned(way), across);
  return [corner(back, above), corner(ahead, above), corner(ahead, below), corner(back, below)];
}

export function least(shape: Shape, way: Point): number {
  return shape.reduce((low, point) => Math.min(low, dot2(point, way)), Number.POSITIVE_INFINITY);
}

export function greatest(shape: Shape, way: Point): number {
  return -least(shape, times(way, -1));
}

/** Two convex shapes are apart only if a side of one of them separates them. */
export function overlap(a: Shape, b: Shape): boolean {
  return !separates(a, b) && !separates(b, a);
}

function separates(own: Shape, other: Shape): boolean {
  for (let to = 0, from = own.length - 1; to < own.length; from = to++) {
    const x = own[from][0];
    const y = own[from][1];
    let k = 0;
    while (k < other.length && (other[k][1] - y) * (own[to][0] - x) < (other[k][0] - x) * (own[to][1] - y)) k++;
    if (k === other.length) return true;
  }
  return false;
}

/** What is left of a straight line outside a convex polygon. */
export function outside(line: Shape, polygon: Shape): Shape[] {
  const inside = Float64Array.of(0, 1);
  const meets = polygon.every((corner, k) => {
    const inwards = turned(span(corner, polygon[(k + 1) % polygon.length]));
    return narrow(inside, dot2(span(corner, line[0]), inwards), dot2(span(corner, line[1]), inwards));
  });
  if (!meets) return [line];
  const at = (share: number): Point => step(line[0], span(line[0], line[1]), share);
  return [...(inside[0] > 0 ? [[line[0], at(inside[0])]] : []), ...(inside[1] < 1 ? [[at(inside[1]), line[1]]] : [])];
}
