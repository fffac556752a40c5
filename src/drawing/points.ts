import type { Paths } from "../math/paths.js";
import type { Point } from "./plane.js";

export type { Point };

export function pointsOf(paths: Paths, path: number): Point[] {
  const values = paths.path(path);
  return Array.from({ length: values.length / 2 }, (_, at): Point => [values[2 * at], values[2 * at + 1]]);
}

export function distance(a: Point, b: Point): number {
  return Math.sqrt((b[0] - a[0]) * (b[0] - a[0]) + (b[1] - a[1]) * (b[1] - a[1]));
}

export function distanceToSegment(point: Point, from: Point, to: Point): number {
  return distance(point, nearestOn(point, from, to));
}

export function nearestOn(point: Point, from: Point, to: Point): Point {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const along = ((point[0] - from[0]) * dx + (point[1] - from[1]) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.max(0, Math.min(1, along));
  return [from[0] + share * dx, from[1] + share * dy];
}

export function isLoop(points: readonly Point[], tolerance: number): boolean {
  return points.length > 3 && distance(points[0], points[points.length - 1]) <= tolerance;
}
