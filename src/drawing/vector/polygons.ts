// An ordered painting as layers of a drawing: hidden pieces dropped ─▶ sheets ─▶ coloured ─▶ seams underlaid.

import type { View } from "../../camera/view.js";
import { Polygon } from "../../math/polygon.js";
import type { Probe } from "../../shading/probe.js";
import type { Progress } from "../../util/progress.js";
import type { Painting } from "../../visibility/painting.js";
import type { Fills, Gradients, Layer } from "../drawing.js";
import { fitRamp, meanColor } from "../ramp.js";
import { GradientBuilder } from "./gradients.js";
import { onPage, type Page } from "./page.js";
import { intoSheets } from "./sheets.js";
import { Outliner, underlay } from "./underlay.js";
import { visiblePieces } from "./visible.js";

/** `hasMeshes` says whether the format can blend three colours across a triangle, with no seam to its neighbours. */
export function polygonLayers(
  painting: Painting,
  probe: Probe,
  view: View,
  page: Page,
  isFlat: boolean,
  hasMeshes: boolean,
  progress: Progress,
): Layer[] {
  const polygon = new Polygon();
  const visible = visiblePieces(painting, view, progress.part(0, 0.4));
  const colouring = progress.part(0.6, 1);
  let coloured = 0;
  const sheets = intoSheets(visible, painting.triangles, progress.part(0.4, 0.6)).map(({ outlines, triangles }) => {
    const builder = new GradientBuilder(probe, !hasMeshes);
    const colors = Int32Array.from({ length: outlines.count }, (_, piece) => {
      const id = painting.triangles.id(triangles.items[piece]);
      if (!isFlat) builder.add(id, outlines.path(piece));
      polygon.load(outlines.points, 2 * outlines.start(piece), outlines.size(piece));
      colouring.reach(++coloured / visible.outlines.count);
      return probe.colorAt(id, polygon.middle(0), polygon.middle(1));
    });
    const fills: Fills = { kind: "fills", paths: onPage(outlines, page), colors };
    const gradients = builder.finish();
    onPage(gradients.paths, page);
    return { fills, gradients };
  });
  painting.counts.shown = sheets.reduce((sum, { fills }) => sum + fills.paths.count, 0);

  const outliner = new Outliner(sheets.map(({ fills }) => fills.paths));
  const blends = sheets.some(({ fills, gradients }) => needsGradients(fills, gradients));
  if (blends && hasMeshes) {
    // One colour underneath fills any pinhole where a halved triangle meets a whole one.
    const [paths, { colors }] = [outliner.outlineFrom(0), sheets[sheets.length - 1].fills];
    const ground: Fills = {
      kind: "fills",
      paths,
      colors: new Int32Array(paths.count).fill(meanColor(colors, 0, colors.length)),
    };
    return [ground, ...sheets.map(({ gradients }) => gradients)];
  }
  return sheets.flatMap(({ fills, gradients }, at) => [
    underlay(fills, outliner.outlineFrom(at), Math.ceil(page.width)),
    blends ? gradients : fills,
  ]);
}

/** Smooth shading of flat faces under distant lights is flat too. */
function needsGradients({ paths }: Fills, gradients: Gradients): boolean {
  for (let at = 0; at < gradients.colors.length; at += 3) if (fitRamp(gradients.colors, at).range > 1) return true;
  return gradients.paths.count > paths.pointCount - 2 * paths.count;
}
