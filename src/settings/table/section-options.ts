// The options that open a model up.

import { A_PLANE, planeIn } from "../../options/plane.js";
import * as is from "../../options/schemas.js";
import * as needs from "./conditions.js";
import { amount, type Table, toggle } from "./option.js";

export const SECTION_OPTIONS: Table<"section" | "explode" | "explodeBy"> = {
  section: {
    group: "Drawings",
    value: "plane",
    help: "cut away what is on the eye's side of a plane: y=0, y=25%, or y for the middle",
    schema: is.textThat((text) => planeIn(text) !== undefined, A_PLANE),
  },
  explode: toggle("Drawings", "move an assembly's parts apart"),
  explodeBy: amount(
    "Drawings",
    "n",
    "a factor on how far they move",
    is.positive,
    needs.when((job) => job.explode, "there is no --explode"),
  ),
};
