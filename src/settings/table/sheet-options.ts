// The options of a sheet of views.

import * as v from "valibot";
import { ANGLES, SHEET_VIEWS } from "../../options/values.js";
import * as needs from "./conditions.js";
import { choice, type Table, toggle } from "./option.js";

const onSheet = needs.when((job) => job.views, "there is no --views");

export const SHEET_OPTIONS: Table<"views" | "projectionAngle" | "dimensions" | "title"> = {
  views: {
    group: "Drawings",
    value: "names",
    help: `a sheet of aligned views at one scale: any of ${SHEET_VIEWS.join(", ")}, with commas`,
    schema: v.pipe(v.array(v.picklist(SHEET_VIEWS), "a list of views"), v.minLength(1, "a list of views")),
    parse: (text) => text.split(",").map((word) => word.trim()),
  },
  projectionAngle: choice("Drawings", "angle", "how a sheet's views are arranged", ANGLES, onSheet),
  dimensions: toggle(
    "Drawings",
    "give overall sizes on parallel views",
    needs.all(
      needs.noPass,
      needs.when(
        (job) => !(job.dimensions && job.isPerspective),
        "sizes are given on parallel views, and this is a perspective one",
      ),
    ),
  ),
  title: {
    group: "Drawings",
    value: "text",
    help: "the part's name on a sheet",
    schema: v.string("text"),
    needs: onSheet,
  },
};
