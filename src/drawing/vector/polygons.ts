// An ordered painting as layers of a drawing: hidden pieces dropped ─▶ sheets ─▶ coloured ─▶ seams underlaid.

import type { View } from "../../camera/view.js";
import { Polygon } from "../../math/polygon.js";
import type { Settings } from "../../scene/settings.js";
import type { Probe } from "../../shading/probe.js";
import type { Progress } from "../../util/progress.js";
import type { Painting } from "../../visibility/painting.js";
import type { Fills, Gradients, Layer } from "../drawing.js";
import { fitRamp } from "../ramp.js";
import { baked } from "./baked.js";
import { GradientBuilder } from "./gradients.js";
import { isOneColor, patchedGround, plainGround } from "./ground.js";
import { Outliner } from "./outliner.js";
import { onPage, type Page } from "./page.js";
import { intoSheets } from "./sheets.js";
import { underlay } from "./underlay.js";
import { visiblePieces } from "./visible.js";

export interface PolygonOptions extends Pick<Settings, "shading" | "compact"> {
  /** Whether the format can blend three colours across a triangle, with no seam to its neighbours. */
  readonly hasMeshes: boolean;
}

/** A picture of shading has this many pixels along the page, and at most this many to a point. */
const BAKED_PIXELS = 2048;
const FINEST_BAKING = 4;

export function polygonLayers(
  painting: Painting,
  probe: Probe,
  view: View,
  page: Page,
  { shading, compact, hasMeshes }: PolygonOptions,
  progress: Progress,
): Layer[] {
  const polygon = new Polygon();
  const visible = visiblePieces(painting, view, progress.part(0, 0.4));
  const colouring = progress.part(0.6, 1);
  let coloured = 0;
  const sheets = intoSheets(view.arena.kernel, visible, painting.triangles, progress.part(0.4, 0.6)).map(
    ({ outlines, triangles }) => {
      const builder = new GradientBuilder(probe, !hasMeshes && !compact);
      const colors = Int32Array.from({ length: outlines.count }, (_, piece) => {
        const id = painting.triangles.id(triangles.items[piece]);
        polygon.load(outlines.points, 2 * outlines.start(piece), outlines.size(piece));
        colouring.reach(++coloured / visible.outlines.count);
        return shading === "flat" ? probe.colorAt(id, polygon.middle(0), polygon.middle(1)) : builder.add(id, polygon);
      });
      const fills: Fills = { kind: "fills", paths: onPage(outlines, page), colors };
      const gradients = builder.finish();
      onPage(gradients.paths, page);
      return { fills, gradients };
    },
  );
  painting.counts.shown = sheets.reduce((sum, { fills }) => sum + fills.paths.count, 0);

  const outliner = new Outliner(sheets.map(({ fills }) => fills.paths));
  const blends = sheets.some(({ fills, gradients }) => needsGradients(fills, gradients));
  if (blends && hasMeshes) {
    const fills = sheets.map((sheet) => sheet.fills);
    const grounds = isOneColor(view.stage) ? [plainGround(fills, outliner)] : fills.map(patchedGround);
    return [...grounds, ...sheets.map(({ gradients }) => gradients)];
  }
  if (blends && compact) {
    const density = Math.min(FINEST_BAKING, BAKED_PIXELS / Math.max(page.width, page.height));
    return sheets.map(({ gradients }, at) => ({
      kind: "clipped",
      outline: outliner.outlineFrom(at),
      layers: [baked(gradients, density)],
    }));
  }
  return sheets.flatMap(({ fills, gradients }, at) => [
    underlay(fills, outliner.outlineFrom(at), Math.ceil(page.width)),
    blends ? gradients : fills,
  ]);
}

/** Smooth shading of flat faces under distant lights is flat too. */
function needsGradients({ paths }: Fills, gradients: Gradients): boolean {
  const { colors } = gradients;
  for (let at = 0; at < colors.length; at += 3) {
    const isPlain = colors[at] === colors[at + 1] && colors[at] === colors[at + 2];
    if (!isPlain && fitRamp(colors, at).range > 1) return true;
  }
  return gradients.paths.count > paths.pointCount - 2 * paths.count;
}
