// Which view gets each of a scene's dimensions and labels.

import type { Axes } from "../../camera/framing.js";
import { heightOf, norm, type Point, span, widthOf } from "../../drawing/plane.js";
import { type Stage, stageFromWorld, support } from "../../geometry/stage.js";
import { dot, length, scale, subtract, type Vec3 } from "../../math/vec3.js";
import type { Annotation } from "../../scene/annotation.js";
import type { UnitLength } from "../../scene/units.js";
import type { Annotated, Side } from "./annotate.js";
import { cheapest } from "./dimension.js";
import { withFigure } from "./figures.js";

export interface Candidate extends Annotated {
  /** Present on a sheet. */
  readonly name?: string;
  /** Its column and row on a sheet. A pictorial view has none. */
  readonly cell?: Point;
  readonly stage: Stage;
  readonly camera: Axes;
  /** Where its width and its height would be given. */
  readonly sides: readonly [Side, Side];
}

/** A cosine or a share that is less than this is 0. */
export const SLIGHT = 1e-6;
/** A length that is foreshortened by less than this looks true. */
const TRUE_ENOUGH = 1e-4;
/** A point that is within this share of the part's radius from a face is on it. */
const NEAR = 0.01;

/** Gives each annotation to one view, and returns notes on those that no view shows well. */
export function allotAnnotations(
  views: readonly Candidate[],
  annotations: readonly Annotation[],
  unit: UnitLength,
): string[] {
  const notes: string[] = [];
  for (const [at, item] of annotations.entries()) {
    const named = views.filter(({ name }) => name !== undefined && name === item.view);
    if (item.view && views[0].name && named.length === 0)
      notes.push(`annotations[${at}] is for the ${item.view} view, which is not on the sheet, so another has it`);
    const points = item.type === "label" ? [item.at] : [item.from, item.to];
    const showing = (named.length > 0 ? named : views).filter((view) => isShown(view, points));
    if (showing.length === 0) {
      const fault =
        item.type === "label" ? "its point is out of sight" : "its points coincide in the view, or are out of sight";
      notes.push(`annotations[${at}] is left out: ${fault}`);
      continue;
    }
    const lost = ({ camera }: Candidate): number => {
      if (points.length < 2) return 0;
      const way = subtract(points[1], points[0]);
      const cosine = dot(way, camera.forward) / length(way);
      return (cosine * cosine) / 2;
    };
    const leastLost = Math.min(...showing.map(lost));
    const truest = showing.filter((view) => lost(view) <= leastLost + TRUE_ENOUGH);
    const choices = truest.map((view) => ({ view, cost: truest.length > 1 ? awkwardness(view, points) : 0 }));
    cheapest(choices).view.annotations.push(withFigure(item, unit));
    if (views[0].name && named.length === 0 && leastLost > TRUE_ENOUGH)
      notes.push(`no view shows annotations[${at}] at its true length, which its figure gives`);
  }
  return notes;
}

function isShown({ outline: { project, box } }: Candidate, points: readonly Vec3[]): boolean {
  const seen = points.map(project);
  const size = widthOf(box) + heightOf(box);
  if (!seen.every((point) => norm(point) < (size > 0 ? 1e4 * size : Number.POSITIVE_INFINITY))) return false;
  return seen.length < 2 || norm(span(seen[0], seen[1])) > (size > 0 ? SLIGHT * size : 0);
}

/** A point is best shown where it is neither hidden nor cut away, near the edge of a view that has few others. */
function awkwardness({ stage, camera, outline, annotations, cell }: Candidate, points: readonly Vec3[]): number {
  const front = -support(stage, scale(camera.forward, -1));
  const [left, top, right, bottom] = outline.box;
  const costs = points.map((point) => {
    const onStage = stageFromWorld(stage, point);
    const isCutAway = dot(onStage, camera.forward) < front - NEAR * stage.radius;
    const unseen = isCutAway ? 2 : Number(isHidden(stage, camera, onStage));
    const [x, y] = outline.project(point);
    return (
      ((unseen + (cell ? 0 : 0.6)) * stage.radius) / stage.scale +
      Math.abs(Math.min(x - left, right - x, y - top, bottom - y)) / 2
    );
  });
  return costs.reduce((sum, cost) => sum + cost) + ((1 + annotations.length) * stage.radius) / stage.scale / 20;
}

/** Whether a parallel view has a face in front of a point, if only by its very edge. */
function isHidden(
  { positions, triangles, triangleCount, radius }: Stage,
  { right, up, forward }: Axes,
  point: Vec3,
): boolean {
  const [xs, ys, depths] = [right, up, forward].map((axis) => {
    const from = dot(point, axis);
    return (vertex: number): number =>
      positions[3 * vertex] * axis[0] +
      positions[3 * vertex + 1] * axis[1] +
      positions[3 * vertex + 2] * axis[2] -
      from;
  });
  const areaWith = (a: number, b: number): number => xs(a) * ys(b) - xs(b) * ys(a);
  for (let at = 0; at < 4 * triangleCount; at += 4) {
    const a = triangles[at];
    const b = triangles[at + 1];
    const c = triangles[at + 2];
    const u = areaWith(b, c);
    const v = areaWith(c, a);
    const w = areaWith(a, b);
    const area = u + v + w;
    if (Math.abs(area) < SLIGHT * SLIGHT || Math.min(u / area, v / area, w / area) < -SLIGHT) continue;
    if ((u * depths(a) + v * depths(b) + w * depths(c)) / area < -NEAR * radius) return true;
  }
  return false;
}
