// The scan-line Z-buffer (Myers 1975). It finds each triangle's span on a scan line from the same edge tables as
// Watkins's algorithm, and resolves depth in a buffer of one line. The cost is the crossings plus the samples covered.

import { ScreenTriangles } from "../camera/screen-triangles.js";
import { doubles, ints } from "../util/arrays.js";
import type { Algorithm } from "./algorithm.js";
import { EdgeTables } from "./edge-tables.js";
import type { Strip } from "./strip.js";

const OUTSIDE = -1;

export const scanlineZbuffer: Algorithm = {
  see(view, sketch) {
    const triangles = new ScreenTriangles(view);
    const tables = new EdgeTables(triangles, view.width, view.height);
    const enteredAt = ints(triangles.count).fill(OUTSIDE);
    const depths = doubles(view.width);
    const holders = ints(view.width);
    const counts = { spans: 0, depthTests: 0 };

    const scanLine = (strip: Strip, row: number, sample: number): void => {
      const { crossingCount, crossedTriangles, crossedColumns } = tables;
      const line = strip.lineStart(row, sample);
      const firstX = strip.firstX[sample];
      const y = row + strip.firstY[sample];
      const heat = sketch?.showsRow(row) ? sketch.heat.subarray(row * view.width) : undefined;
      depths.fill(Number.NEGATIVE_INFINITY);
      for (let crossing = 0; crossing < crossingCount; crossing++) {
        const triangle = crossedTriangles[crossing];
        const left = enteredAt[triangle];
        const right = crossedColumns[crossing];
        enteredAt[triangle] = left === OUTSIDE ? right : OUTSIDE;
        if (left === OUTSIDE || left === right) continue;
        counts.spans++;
        counts.depthTests += right - left;
        for (let column = left; column < right; column++) {
          if (heat) heat[column]++;
          const nearness = triangles.nearness(triangle, column + firstX, y);
          if (nearness < depths[column] || (nearness === depths[column] && triangle > holders[column])) continue;
          depths[column] = nearness;
          holders[column] = triangle;
          strip.ids[line + column] = triangles.id(triangle);
        }
      }
    };

    return {
      fill: (strip) => tables.scan(strip, (row, sample) => scanLine(strip, row, sample)),
      counts: () => ({ edges: tables.edgeCount, mostActiveEdges: tables.mostActive, ...counts }),
    };
  },
};
