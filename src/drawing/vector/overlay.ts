// The overlay as vector shapes.

import { Paths } from "../../math/paths.js";
import type { Layer } from "../drawing.js";
import { overlayOf } from "../overlay/figures.js";
import type { OverlaySubject } from "../overlay/subject.js";
import type { Page } from "./page.js";

export function withOverlay(subject: OverlaySubject, page: Page, picture: Layer[]): Layer[] {
  const { figures, window, cutsPicture } = overlayOf(subject);
  const onPage = (points: number[]): Paths =>
    Paths.of(points).transform(page.pixelSize, page.picture[0], page.picture[1]);
  if (figures.some(({ isSeed }) => isSeed))
    subject.warnings.push("a seed fill needs pixels, so a vector file leaves it out");
  const marks = figures.flatMap(({ points, fill, stroke, isSeed }, at): Layer[] => [
    ...(fill === undefined || isSeed
      ? []
      : [{ kind: "fills", paths: onPage(points), colors: [fill], isEvenOdd: true } as const]),
    ...(stroke
      ? [
          {
            kind: "strokes",
            name: `overlay-${at + 1}`,
            paths: onPage(points),
            color: stroke.color,
            width: stroke.width * page.pixelSize,
          } as const,
        ]
      : []),
  ]);
  if (!window) return [...picture, ...marks];
  const clipped = (layers: Layer[]): Layer => ({ kind: "clipped", outline: onPage(window), layers });
  return cutsPicture ? [clipped([...picture, ...marks])] : [...picture, clipped(marks)];
}
