// A model's own points and polylines. Surfaces hide them as they hide any line.

import { inClipSpace } from "../camera/view/projector.js";
import type { View } from "../camera/view/view.js";
import { listOfDoubles } from "../kernel/heap-list.js";
import { SEGMENT_DOUBLES } from "../kernel/records.js";
import { cutLines } from "../lines/hiding/hide.js";
import type { Occluders } from "../lines/hiding/occluders.js";
import { packedColor, WHITE } from "../math/color.js";
import { Paths } from "../math/paths.js";
import type { Settings } from "../scene/settings.js";
import { IntList, sortedByKey } from "../util/arrays.js";
import type { Strokes } from "./drawing.js";

/** Polylines, and then points from far to near, in pixels from the picture's centre. */
export function drawMarks(
  view: View,
  occluders: Occluders | undefined,
  settings: Settings,
  hasColors: boolean,
): Strokes[] {
  const { stage } = view;
  const color = packedColor(settings.lineColor);
  // A segment's kind is its colour here.
  const [lines, dots] = [0, 1].map(() => ({ ends: new IntList(), kinds: new IntList() }));
  const add = ({ ends, kinds }: typeof lines, from: number, to: number, kind: number): void => {
    ends.push(from);
    ends.push(to);
    kinds.push(kind);
  };
  const visible = (list: typeof lines): Float64Array => {
    const [ends, kinds] = [list.ends, list.kinds].map((values) => view.arena.copy(Int32Array, values.finish()));
    const segments = listOfDoubles(view.arena, SEGMENT_DOUBLES * kinds.length);
    cutLines({ view, occluders, keepsHidden: false }, { points: stage.positions, ends, kinds }, segments);
    return segments.finish();
  };
  const points = new IntList();
  for (const { mesh, firstVertex, material: override } of stage.objects) {
    for (const { ends, material } of mesh.marks ?? []) {
      const diffuse = hasColors ? ((override ?? material)?.diffuse ?? (mesh.colors && WHITE)) : undefined;
      const plain = diffuse ? packedColor(diffuse) : color;
      const { colors } = mesh;
      for (let at = 0; at < ends.length; at += 2) {
        const mean = (k: number): number =>
          diffuse && colors ? (diffuse[k] * (colors[3 * ends[at] + k] + colors[3 * ends[at + 1] + k])) / 2 : 0;
        const own = diffuse && colors ? packedColor([mean(0), mean(1), mean(2)]) : plain;
        if (ends[at] !== ends[at + 1]) add(lines, firstVertex + ends[at], firstVertex + ends[at + 1], own);
        else for (const value of [firstVertex + ends[at], own]) points.push(value);
      }
    }
  }
  const clip = inClipSpace(view, points.length / 2, (point) => points.items[2 * point]);
  const nearness = (point: number): number => -clip[3 * point + 2];
  for (const point of sortedByKey(points.length / 2, nearness)) {
    add(dots, points.items[2 * point], points.items[2 * point], points.items[2 * point + 1]);
  }
  return [
    { kind: "strokes", name: "polylines", color, width: settings.lineWidth, ...joined(visible(lines)) } as const,
    { kind: "strokes", name: "points", color, width: settings.pointSize, ...joined(visible(dots)) } as const,
  ].filter(({ paths }) => paths.count > 0);
}

/** A segment that begins where the last one ended, in the same colour, continues its path. */
function joined(segments: Float64Array): { paths: Paths; colors: Int32Array } {
  const paths = new Paths();
  const colors = new IntList();
  for (let at = 0, next = SEGMENT_DOUBLES; at < segments.length; at = next, next += SEGMENT_DOUBLES) {
    if (paths.pointCount === paths.start(paths.count)) {
      paths.addPoint(segments[at], segments[at + 1]);
      colors.push(segments[at + 4]);
    }
    paths.addPoint(segments[at + 2], segments[at + 3]);
    const goesOn =
      next < segments.length &&
      segments[next + 4] === segments[at + 4] &&
      segments[next] === segments[at + 2] &&
      segments[next + 1] === segments[at + 3];
    if (!goesOn) paths.endPath();
  }
  return { paths, colors: colors.items };
}
