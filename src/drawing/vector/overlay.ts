// The overlay as vector shapes.

import { Paths } from "../../math/paths.js";
import type { Settings } from "../../scene/settings.js";
import type { Layer } from "../drawing.js";
import { overlayOf } from "../overlay/figures.js";
import type { OverlaySubject } from "../overlay/subject.js";
import type { Page } from "./page.js";

export function withOverlay(
  subject: OverlaySubject & { readonly settings: Settings },
  page: Page,
  picture: Layer[],
): Layer[] {
  const { figures, window, cutsPicture } = overlayOf(subject);
  const onPage = (points: number[], paths = Paths.of(points)): Paths =>
    paths.transform(page.pixelSize, page.picture[0], page.picture[1]);
  if (figures.some(({ isSeed }) => isSeed))
    subject.warnings.push("a seed fill needs pixels, so a vector file leaves it out");
  const marks = figures.flatMap(({ points, fill, stroke, ellipse, isSeed, lettering }, at): Layer[] => [
    ...(fill === undefined || isSeed
      ? []
      : [{ kind: "fills", paths: onPage(points), colors: [fill], isEvenOdd: true } as const]),
    ...(stroke
      ? [
          {
            kind: "strokes",
            name: `overlay-${at + 1}`,
            paths: onPage(points, lettering?.paths),
            text: lettering?.text,
            tolerance: ellipse && page.pixelSize / 256,
            color: stroke.color,
            width: stroke.width * page.pixelSize,
          } as const,
        ]
      : []),
  ]);
  if (!window) return [...picture, ...marks];
  if (subject.settings.format === "dxf") {
    subject.warnings.push("a DXF file has no clip window, so nothing is cut by it");
    return [...picture, ...marks];
  }
  const clipped = (layers: Layer[]): Layer => ({ kind: "clipped", outline: onPage(window), layers });
  return cutsPicture ? [clipped([...picture, ...marks])] : [...picture, clipped(marks)];
}
