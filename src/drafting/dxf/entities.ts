// The DXF entity that suits a shape. Points are in millimetres, with y upwards.

import type { Vertex } from "../../drawing/arcs.js";
import type { Point } from "../../drawing/points.js";
import { atan2Degrees, tanDegrees } from "../../math/trig.js";
import type { Entity, Tags } from "./document.js";

/** A closed line ends with its first point. `pen` has the layer, and whatever differs from the layer's. */
export function lineEntity(vertices: readonly Vertex[], isClosed: boolean, pen: Tags): Entity {
  const [{ point: start, arc }] = vertices;
  const end = vertices[vertices.length - 1].point;
  if (vertices.length > 2) {
    const listed = isClosed ? vertices.slice(0, -1) : vertices;
    const tags = listed.flatMap(({ point, arc: own }) => [
      ...xy(point),
      ...(own ? [42, tanDegrees(own.sweep / 4)] : []),
    ]);
    return { type: "LWPOLYLINE", tags: [...pen, 100, "AcDbPolyline", 90, listed.length, 70, +isClosed, ...tags] };
  }
  if (!arc) {
    if (start[0] === end[0] && start[1] === end[1])
      return { type: "POINT", tags: [...pen, 100, "AcDbPoint", ...xy(start), 30, 0] };
    return { type: "LINE", tags: [...pen, 100, "AcDbLine", ...xy(start), 30, 0, 11, end[0], 21, end[1], 31, 0] };
  }
  const { centre, radius, sweep } = arc;
  const circle = [...pen, 100, "AcDbCircle", ...xy(centre), 30, 0, 40, radius];
  if (isClosed) return { type: "CIRCLE", tags: circle };
  // An arc always runs anticlockwise.
  const [from, to] = (sweep > 0 ? [start, end] : [end, start]).map(
    ([x, y]) => (atan2Degrees(y - centre[1], x - centre[0]) + 360) % 360,
  );
  return { type: "ARC", tags: [...circle, 100, "AcDbArc", 50, from, 51, to] };
}

/** A polygon, filled by the parity rule. */
export function fillEntity(points: readonly Point[], pen: Tags): Entity {
  const plane = [10, 0, 20, 0, 30, 0, 210, 0, 220, 0, 230, 1];
  const boundary = [91, 1, 92, 3, 72, 0, 73, 1, 93, points.length, ...points.flatMap(xy), 97, 0];
  return {
    type: "HATCH",
    tags: [...pen, 100, "AcDbHatch", ...plane, 2, "SOLID", 70, 1, 71, 0, ...boundary, 75, 0, 76, 1, 98, 0],
  };
}

function xy([x, y]: Point): Tags {
  return [10, x, 20, y];
}
