// A drawing as DXF: millimetres from its bottom left corner, with y upwards.

import { withArcs } from "../../drawing/arcs.js";
import { boundsOf, type Drawing, type Layer, type Strokes } from "../../drawing/drawing.js";
import { isLoop, type Point, pointsOf } from "../../drawing/points.js";
import type { Paths } from "../../math/paths.js";
import { POINTS_PER_UNIT } from "../../options/lengths.js";
import { DASHED, type DxfLayer, dxfDocument, type Entity, type Tags } from "./document.js";
import { fillEntity, lineEntity } from "./entities.js";
import { colorIndex, kindOf, layerFor } from "./layers.js";
import { joinOutlines } from "./outlines.js";

/** The kinds of line that may make one outline between them. It goes on the layer of the first that it has. */
const OUTLINE_KINDS = ["silhouette", "boundary", "crease", "intersection", "material"];
/** A curved surface's silhouette has breaks. They are bridged up to this share of a view, and so many millimetres. */
const [GAP_SHARE, WIDEST_GAP] = [0.002, 0.3];
const FILLS: DxfLayer = { name: "fills", color: 7, weight: 0 };
const { mm } = POINTS_PER_UNIT;

/** Without paper, the corner is that of the lines themselves. */
export function writeDxf(drawing: Drawing, wantsArcs: boolean, hasPaper: boolean): Uint8Array {
  const marks = drawing.layers;
  const [left, top, right, bottom] =
    hasPaper || marks.length === 0
      ? [drawing.left, drawing.top, drawing.left + drawing.width, drawing.top + drawing.height]
      : boundsOf(marks.map((layer) => (layer.kind === "strokes" ? { ...layer, width: 0 } : layer)));
  const linesOf = (paths: Paths): Point[][] =>
    Array.from({ length: paths.count }, (_, path) =>
      pointsOf(paths, path).map(([x, y]): Point => [(x - left) / mm, (bottom - y) / mm]),
    );

  const layers = new Map<string, DxfLayer>();
  const penFor = (wanted: DxfLayer, color = wanted.color): Tags => {
    // Names that differ only in case are one name.
    const key = wanted.name.toLowerCase();
    const layer = layers.get(key) ?? wanted;
    layers.set(key, layer);
    // Inkscape draws an entity's own weight far too wide, and does not look at a layer's linetype.
    if (layer.weight !== wanted.weight) return penFor({ ...wanted, name: `${wanted.name}-${wanted.weight}` }, color);
    return [8, layer.name, ...(layer.dashes ? [6, DASHED] : []), ...(color === layer.color ? [] : [62, color])];
  };
  const entities: Entity[] = [];
  const addLine = (given: Point[], pen: Tags, tolerance: number): void => {
    const isClosed = isLoop(given, tolerance);
    const points = isClosed ? given.with(-1, given[0]) : given;
    const vertices =
      wantsArcs && tolerance > 0 ? withArcs(points, isClosed, tolerance) : points.map((point) => ({ point }));
    entities.push(lineEntity(vertices, isClosed, pen));
  };

  for (const group of outlineGroups(marks)) {
    const tolerance = (group[0].tolerance ?? 0) / mm;
    const pens = group.map((strokes) => penFor(layerFor(strokes)));
    const lines = group.flatMap(({ paths }, kind) => linesOf(paths).map((points) => ({ points, kind })));
    const [x0, y0, x1, y1] = boundsOf(group.map((strokes) => ({ ...strokes, width: 0 })));
    const gap = Math.max(2 * tolerance, Math.min(WIDEST_GAP, (GAP_SHARE * Math.max(x1 - x0, y1 - y0)) / mm));
    for (const { points, kind } of joinOutlines(lines, tolerance, gap)) addLine(points, pens[kind], tolerance);
  }
  for (const layer of marks) {
    if (layer.kind === "fills")
      for (const [path, points] of linesOf(layer.paths).entries())
        entities.push(fillEntity(points, penFor(FILLS, colorIndex(layer.colors[path]))));
    if (layer.kind !== "strokes" || isOutline(layer)) continue;
    const own = layerFor(layer);
    for (const [path, points] of linesOf(layer.paths).entries())
      addLine(points, penFor(own, layer.colors && colorIndex(layer.colors[path])), (layer.tolerance ?? 0) / mm);
  }
  return dxfDocument([(right - left) / mm, (bottom - top) / mm], [...layers.values()], entities);
}

function isOutline(strokes: Strokes): boolean {
  return strokes.tolerance !== undefined && OUTLINE_KINDS.includes(kindOf(strokes));
}

/** The layers whose names differ only in their kind, and so are of one view and object, in the order of those kinds. */
function outlineGroups(marks: readonly Layer[]): Strokes[][] {
  const groups = new Map<string, Strokes[]>();
  for (const kind of OUTLINE_KINDS) {
    for (const layer of marks) {
      if (layer.kind !== "strokes" || !isOutline(layer) || kindOf(layer) !== kind) continue;
      const key = `${layer.name.slice(0, -kind.length)} ${layer.layer}`;
      groups.set(key, [...(groups.get(key) ?? []), layer]);
    }
  }
  return [...groups.values()];
}
