// A view's line drawing: edges ─▶ hidden parts removed ─▶ overlaps removed ─▶ polylines in pen order.

import type { View } from "../camera/view.js";
import { chain, dashed } from "../lines/chain.js";
import { chooseEdges, facings } from "../lines/edges.js";
import { LineCutter } from "../lines/hide.js";
import { findIntersections } from "../lines/intersections.js";
import { Occluders } from "../lines/occluders.js";
import { withoutOverlaps } from "../lines/overlaps.js";
import { inPenOrder } from "../lines/pen-order.js";
import { KIND, Segments } from "../lines/segments.js";
import { topologyOf } from "../lines/topology.js";
import { packedColor } from "../math/color.js";
import type { Settings } from "../scene/settings.js";
import { channel, type Strokes } from "./drawing.js";
import { drawMarks } from "./marks.js";

const DRAUGHTSMANS_EDGES = ["silhouette", "boundary", "crease", "material", "intersection"] as const;
const FAINTNESS = 0.3;

/** One layer for each kind of line, in pixels from the picture's centre. `pixelSize` is in the units of line widths. */
export function drawLines(given: View, settings: Settings, pixelSize = 1): Strokes[] {
  const topology = topologyOf(given.stage);
  const view = { ...given, stage: topology.welded };
  const sines = facings(view, topology);
  const isWireframe = settings.style === "wireframe";
  const { edges = isWireframe ? (["mesh"] as const) : DRAUGHTSMANS_EDGES } = settings;
  const wantsIntersections = edges.some((kind) => kind === "intersection" || kind === "all");
  const occluders = !isWireframe || wantsIntersections ? new Occluders(view, topology.normals, sines) : undefined;
  const hiders = isWireframe ? undefined : occluders;
  const marks = drawMarks(view, hiders, settings, settings.style.startsWith("shaded"));
  if (settings.style === "shaded") return marks;

  const segments = new Segments();
  const cutter = new LineCutter(view, hiders, segments, settings.hidden !== "omit");
  chooseEdges(given, topology, sines, edges, (from, to, kind) => cutter.add(view.stage.positions, from, to, kind));
  if (occluders && wantsIntersections)
    findIntersections(view.stage, occluders, (ends) => cutter.add(ends, 0, 1, KIND.intersection));
  return [...strokesOf(withoutOverlaps(segments), view, settings, pixelSize), ...marks];
}

function strokesOf(segments: Segments, view: View, settings: Settings, pixelSize: number): Strokes[] {
  const { lineWidth, outlineWidth = lineWidth, hidden } = settings;
  const color = packedColor(settings.lineColor);
  const layers = Object.entries(KIND).map(([name, kind]): Strokes => {
    const paths = inPenOrder(chain(segments, kind), view.width, view.height);
    const layer = {
      kind: "strokes",
      name,
      paths,
      color,
      width: kind <= KIND.boundary ? outlineWidth : lineWidth,
    } as const;
    if (kind !== KIND.hidden) return layer;
    const step = Math.max(lineWidth, 0.5) / pixelSize;
    if (hidden === "dashed") return { ...layer, width: 0.7 * lineWidth, paths: dashed(paths, 5 * step, 4 * step) };
    return {
      ...layer,
      color: faded(color, settings.background === "transparent" ? 0xffffff : packedColor(settings.background)),
    };
  });
  return layers.filter(({ paths }) => paths.count > 0).reverse();
}

function faded(color: number, paper: number): number {
  return [0, 1, 2].reduce(
    (sum, k) => (sum << 8) | Math.round(FAINTNESS * channel(color, k) + (1 - FAINTNESS) * channel(paper, k)),
    0,
  );
}
