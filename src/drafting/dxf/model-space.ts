// A DXF file has no paper to outgrow. As in a CAD program's model space, a building is drawn at full size, and its
// lettering, frame and hatching are enlarged to suit the scale at which it would be plotted.

import type { Drawing, Layer } from "../../drawing/drawing.js";
import { PageTooLarge } from "../../drawing/vector/page.js";
import { POINTS_PER_UNIT, scaleRatio } from "../../options/lengths.js";
import type { Figure } from "../../pipeline/figure/figure.js";
import type { Job } from "../../pipeline/job.js";
import type { Settings } from "../../scene/settings.js";
import { unitLengthOf } from "../../scene/units.js";
import type { VectorWriter } from "../../write/registry.js";

/** The most that a model's diagonal measures on the plot, in points. */
const LARGEST_PLOT = 600 * POINTS_PER_UNIT.mm;

/** Draws a figure. A DXF one that no page could hold is laid out smaller, and enlarged again as it is written. */
export function atAnySize(
  job: Job,
  settings: Settings,
  writer: VectorWriter,
  notes: string[],
  draw: (settings: Settings, writer: VectorWriter) => Figure,
): Figure {
  const { format, paper, scale } = settings;
  const { stage, scene } = job;
  try {
    return draw(settings, writer);
  } catch (error) {
    if (!(error instanceof PageTooLarge && format === "dxf" && paper === undefined && scale)) throw error;
    const diagonal = ((2 * stage.radius) / stage.scale) * unitLengthOf(scene, settings).points * scaleRatio(scale);
    let factor = 10;
    while (diagonal / factor > LARGEST_PLOT) factor *= 10;
    const [onPaper, inTruth] = scale.split(":").map(Number);
    const plotted = `${onPaper}:${inTruth * factor}`;
    notes.push(`the lines are at ${scale}, and the lettering is sized for a plot at ${plotted}`);
    return draw(
      { ...settings, scale: plotted },
      { ...writer, write: (drawing, ...rest) => writer.write(enlarged(drawing, factor), ...rest) },
    );
  }
}

/** Pens keep their widths, which in DXF are those on the plot. */
function enlarged(drawing: Drawing, factor: number): Drawing {
  const [left, top, width, height] = [drawing.left, drawing.top, drawing.width, drawing.height].map((x) => x * factor);
  const layers = drawing.layers.map((layer): Layer => {
    if ("paths" in layer) layer.paths.transform(factor, 0, 0);
    if (layer.kind !== "strokes") return layer;
    const { tolerance, dashes } = layer;
    return {
      ...layer,
      tolerance: tolerance && tolerance * factor,
      dashes: dashes && [dashes[0] * factor, dashes[1] * factor],
    };
  });
  return { ...drawing, left, top, width, height, layers };
}
