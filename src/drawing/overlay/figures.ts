// Turns a scene's overlay into plain figures in pixels, which can be painted or written as vector shapes.

import { GUARD_BAND } from "../../camera/view/projection.js";
import { inClipSpace } from "../../camera/view/projector.js";
import { stageFromWorld } from "../../geometry/stage.js";
import { narrow } from "../../math/clip-line.js";
import { packedColor } from "../../math/color.js";
import { splinePoints } from "../../math/hermite.js";
import type { OverlayItem, OverlayText } from "../../scene/overlay.js";
import { cornersOf } from "../drawing.js";
import { ellipsePoints } from "../ellipse.js";
import type { Figure, OverlaySubject } from "./subject.js";

type Point = number[];

export function overlayOf(subject: OverlaySubject): { figures: Figure[]; window?: number[]; cutsPicture: boolean } {
  const { overlay = [], clip, options } = subject.scene;
  const { width, height, projection, stage } = subject.view;
  // Pixels are those of the size that the scene asks for, and grow with the picture.
  const zoom = Math.min(width / (options.size?.[0] ?? width), height / (options.size?.[1] ?? height));
  const [halfWidth, halfHeight] = (options.size ?? [width, height]).map((side) => side / 2);
  const place = ([x, y, z]: readonly number[]): Point => {
    if (z === undefined) return [width / 2 + zoom * (x - halfWidth), height / 2 + zoom * (y - halfHeight)];
    const clipped = inClipSpace(subject.view, 1, () => 0, stageFromWorld(stage, [x, y, z]));
    const w = clipped[2] < projection.near ? Number.NaN : projection.perspective ? clipped[2] : 1;
    return [width / 2 + clipped[0] / w, height / 2 + clipped[1] / w];
  };
  const isPlaced = (points: number[]): boolean => {
    const isFine = points.every((value) => Math.abs(value) < 1e4 * GUARD_BAND);
    if (!isFine) subject.warnings.push("part of the overlay is behind the camera, and is left out");
    return isFine;
  };
  const figures = overlay
    .flatMap((item) =>
      item.type === "text" ? (subject.textFigure?.(item, place(item.at), zoom) ?? []) : figuresOf(item, place, zoom),
    )
    .filter(({ points }) => isPlaced(points));
  if (!clip) return { figures, cutsPicture: false };
  const corners = (from: Point, to: Point): number[] => cornersOf([from[0], from[1], to[0], to[1]]);
  const window =
    clip.type === "rectangle"
      ? corners(place(clip.from), place(clip.to))
      : clip.type === "polygon"
        ? clip.points.flatMap(place)
        : ellipsePoints(place(clip.at), [zoom * clip.radius, zoom * clip.radius]);
  return isPlaced(window) ? { figures, window, cutsPicture: clip.cuts === "picture" } : { figures, cutsPicture: false };
}

function figuresOf(
  item: Exclude<OverlayItem, OverlayText>,
  place: (given: readonly number[]) => Point,
  zoom: number,
): Figure[] {
  if (item.type === "seed-fill") return [{ points: place(item.at), fill: packedColor(item.color), isSeed: true }];
  const fill = "fill" in item && item.fill !== undefined ? packedColor(item.fill) : undefined;
  const { width = fill !== undefined && item.color === undefined ? 0 : 1, color = "black" } = item;
  const stroke = width > 0 ? { color: packedColor(color), width: zoom * width } : undefined;
  if (item.type === "circle" || item.type === "ellipse") {
    const radii = (item.type === "circle" ? [item.radius, item.radius] : item.radii).map((radius) =>
      Math.min(zoom * radius, GUARD_BAND),
    );
    return [{ points: ellipsePoints(place(item.at), radii), stroke, fill, ellipse: [...place(item.at), ...radii] }];
  }
  const points = item.points.map(place);
  if (item.type === "polygon") return [{ points: [...points, points[0]].flat(), stroke, fill }];
  if (item.type === "curve")
    return [
      {
        points: splinePoints(
          points,
          item.tangents?.map(([x, y]) => [zoom * x, zoom * y]),
          48,
        ).flat(),
        stroke,
      },
    ];
  return item.type === "arrow" && stroke
    ? arrow(points, stroke, zoom * (6 + 3 * width))
    : [{ points: points.flat(), stroke }];
}

function arrow(points: Point[], stroke: NonNullable<Figure["stroke"]>, head: number): Figure[] {
  const [[fromX, fromY], [x, y]] = points.slice(-2);
  const length = Math.sqrt((x - fromX) * (x - fromX) + (y - fromY) * (y - fromY)) || 1;
  const [dx, dy] = [((x - fromX) * head) / length, ((y - fromY) * head) / length];
  // The shaft stops inside the head, so that its round end does not blunt the tip.
  const shown = Float64Array.of(0, 1);
  const share = narrow(shown, length - 0.8 * head, -0.8 * head) ? shown[1] : 0;
  const shaft = [...points.slice(0, -1).flat(), fromX + share * (x - fromX), fromY + share * (y - fromY)];
  return [
    { points: shaft, stroke },
    {
      points: [x, y, x - dx + 0.35 * dy, y - dy - 0.35 * dx, x - dx - 0.35 * dy, y - dy + 0.35 * dx],
      fill: stroke.color,
    },
  ];
}
