// The options for files that other programs edit, plot or cut.

import { LAYER_KEYS } from "../../options/values.js";
import * as needs from "./conditions.js";
import { choice, type Table, toggle } from "./option.js";

export const CAD_OPTIONS: Table<"layers" | "layerBy" | "arcs"> = {
  layers: toggle("Drawings", "put the lines of each object or material on a layer of their own", needs.layers),
  layerBy: choice(
    "Drawings",
    "what",
    "what gets a layer, if not each object or the materials of a lone one",
    LAYER_KEYS,
    needs.all(
      needs.layers,
      needs.when((job) => job.layers, "there is no --layers"),
    ),
  ),
  arcs: toggle(
    "Drawings",
    "write runs of facets that lie on a circle as true arcs",
    needs.all(
      needs.when(({ format }) => format === "svg" || format === "dxf", "only SVG and DXF files have arcs"),
      needs.linesOrMarks,
    ),
  ),
};
