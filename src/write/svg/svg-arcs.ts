import { withArcs } from "../../drawing/arcs.js";
import { isLoop, pointsOf } from "../../drawing/points.js";
import type { Paths } from "../../math/paths.js";
import { cosDegrees, sinDegrees } from "../../math/trig.js";
import { decimal } from "../numbers.js";

/** In degrees. SVG finds the centre from the ends, and near a half turn their rounding would move it far. */
const WIDEST_PIECE = 120.01;

/** A path's data with true arcs, if it has any. */
export function arcPathData(paths: Paths, path: number, tolerance: number): string | undefined {
  const points = pointsOf(paths, path);
  const isClosed = isLoop(points, tolerance);
  const vertices = withArcs(isClosed ? points.with(-1, points[0]) : points, isClosed, tolerance);
  if (!vertices.some(({ arc }) => arc)) return undefined;
  const steps = vertices.slice(1).map(({ point: end }, at) => {
    const { point, arc } = vertices[at];
    if (!arc) return `L${pair(end)}`;
    const { centre, radius, sweep } = arc;
    const pieces = Math.ceil(Math.abs(sweep) / WIDEST_PIECE);
    const [x, y] = [point[0] - centre[0], point[1] - centre[1]];
    return Array.from({ length: pieces }, (_, piece) => {
      const [cos, sin] = [cosDegrees, sinDegrees].map((part) => part((sweep * (piece + 1)) / pieces));
      const stop = piece + 1 < pieces ? [centre[0] + x * cos - y * sin, centre[1] + x * sin + y * cos] : end;
      return `A${pair([radius, radius])} 0 0 ${sweep > 0 ? 1 : 0} ${pair(stop)}`;
    }).join("");
  });
  return `M${pair(vertices[0].point)}${steps.join("")}${isClosed ? "z" : ""}`;
}

function pair(values: readonly number[]): string {
  return values.map(decimal).join(" ");
}
