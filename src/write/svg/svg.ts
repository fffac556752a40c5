import { type Drawing, type Fills, forEachColorRun, type Gradients, type Layer } from "../../drawing/drawing.js";
import { fitRamp, meanColor } from "../../drawing/ramp.js";
import type { Kernel } from "../../kernel/kernel.js";
import type { Paths } from "../../math/paths.js";
import { POINTS_PER_UNIT } from "../../options/lengths.js";
import { escapeMarkup } from "../markup.js";
import { namedLayers } from "../named-layers.js";
import { decimal } from "../numbers.js";
import { imageElements } from "./svg-picture.js";
import { TextBuffer } from "./text-buffer.js";

/** A triangle whose colours are this close is filled with their mean. */
const FLAT_RANGE = 4;
/** And so is one of fewer square points than this. */
const SPECK = 0.5;

const INKSCAPE = ' xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"';

/** The data of a path that is not to be written as straight steps. */
type Curved = (paths: Paths, path: number, tolerance: number) => string | undefined;

export function writeSvg(
  { left, top, width, height, isPhysical, title, layers }: Drawing,
  kernel: Kernel,
  curved?: Curved,
): Uint8Array {
  const length = (points: number): string =>
    isPhysical ? `${decimal(points / POINTS_PER_UNIT.mm)}mm` : decimal(points);
  const named = namedLayers(layers);
  const lines = new TextBuffer();
  lines.push(
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"${named.length > 0 ? INKSCAPE : ""} width="${length(width)}" height="${length(height)}" viewBox="${[left, top, width, height].map(decimal).join(" ")}" stroke-linecap="round" stroke-linejoin="round">`,
    ...(title === undefined ? [] : [`<title>${escapeMarkup(title)}</title>`]),
  );
  if (named.length === 0) for (const layer of layers) writeLayer(layer, lines, kernel, curved);
  for (const { number, name, marks } of named) {
    // Plotter tools take a layer's number from the start of its label.
    lines.push(`<g id="layer${number}" inkscape:groupmode="layer" inkscape:label="${number} ${escapeMarkup(name)}">`);
    for (const mark of marks)
      writeLayer(
        mark.kind === "strokes" ? { ...mark, name: `layer${number}-${mark.name}` } : mark,
        lines,
        kernel,
        curved,
      );
    lines.push("</g>");
  }
  lines.push("</svg>");
  return lines.finish();
}

/** An element's id is its line's number, which is short and unique. */
function writeLayer(layer: Layer, lines: TextBuffer, kernel: Kernel, curved?: Curved): void {
  if (layer.kind === "strokes") {
    const label = layer.text === undefined ? "" : ` role="img" aria-label="${escapeMarkup(layer.text)}"`;
    lines.push(
      `<g id="${layer.name}"${label} fill="none" stroke="${hex(layer.color)}" stroke-width="${decimal(layer.width)}">`,
    );
    forEachColorRun(layer, (from, to, color) => {
      const own = color === layer.color ? "" : ` stroke="${hex(color)}"`;
      const opening = `<path${own} d="`;
      for (let path = from; path < to; path++) {
        const data = layer.tolerance && curved?.(layer.paths, path, layer.tolerance);
        if (data) lines.add(opening).add(data);
        else writePathData(lines.add(opening), layer.paths, path, path + 1, "");
        lines.endLine('"/>');
      }
    });
    lines.push("</g>");
  } else if (layer.kind === "clipped") {
    const id = `c${lines.lineCount}`;
    writePathData(lines.add(`<clipPath id="${id}"><path d="`), layer.outline, 0, layer.outline.count, "z");
    lines.push('"/></clipPath>', `<g clip-path="url(#${id})">`);
    for (const inner of layer.layers) writeLayer(inner, lines, kernel, curved);
    lines.push("</g>");
  } else if (layer.kind === "picture") lines.push(...imageElements(layer, kernel));
  else if (layer.kind === "fills") writeFills(layer, lines);
  else writeGradients(layer, lines);
}

function writeFills(layer: Fills, lines: TextBuffer): void {
  lines.push(
    `<g${layer.bleed ? ` stroke-width="${layer.bleed}"` : ""}${layer.isEvenOdd ? ' fill-rule="evenodd"' : ""}>`,
  );
  forEachColorRun(layer, (from, to, color) => {
    lines.add(`<path fill="${hex(color)}"${layer.bleed ? ` stroke="${hex(color)}"` : ""} d="`);
    writePathData(lines, layer.paths, from, to, "z");
    lines.endLine('"/>');
  });
  lines.push("</g>");
}

function writeGradients({ paths, colors }: Gradients, lines: TextBuffer): void {
  for (let path = 0; path < paths.count; path++) {
    const { from, share, range } = fitRamp(colors, 3 * path);
    const [a, b, c] = [0, 1, 2].map((k) => 3 * path + ((from + k) % 3));
    const ends = range > FLAT_RANGE ? gradientEnds(paths.points, [a, b, c], share) : undefined;
    let fill = hex(meanColor(colors, 3 * path, 3 * path + 3));
    if (ends !== undefined) {
      const id = `g${lines.lineCount.toString(36)}`;
      const stops = `<stop stop-color="${hex(colors[a])}"/><stop offset="1" stop-color="${hex(colors[b])}"/>`;
      lines.push(`<linearGradient id="${id}"${ends}>${stops}</linearGradient>`);
      fill = `url(#${id})`;
    }
    writePathData(lines.add(`<path fill="${fill}" d="`), paths, path, path + 1, "");
    lines.endLine('"/>');
  }
}

/** The attributes of a gradient that is 0, 1 and `share` at three points, in units of their box. A speck has none. */
function gradientEnds(points: Float64Array, corners: readonly number[], share: number): string | undefined {
  const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => points[2 * corner + axis]));
  const [width, height] = [xs, ys].map((values) => Math.max(...values) - Math.min(...values));
  const [ux, uy, vx, vy] = [
    (xs[1] - xs[0]) / width,
    (ys[1] - ys[0]) / height,
    (xs[2] - xs[0]) / width,
    (ys[2] - ys[0]) / height,
  ];
  const twiceArea = ux * vy - uy * vx;
  if (!(Math.abs(twiceArea) * width * height > 2 * SPECK && Math.min(width, height) > 0.02)) return undefined;
  const [gx, gy] = [(vy - share * uy) / twiceArea, (share * ux - vx) / twiceArea];
  // Any point where the gradient is 0 can be its start, and one on an axis saves an attribute.
  const level = (gx * (xs[0] - Math.min(...xs))) / width + (gy * (ys[0] - Math.min(...ys))) / height;
  const [x1, y1] = Math.abs(gx) > Math.abs(gy) ? [level / gx, 0] : [0, level / gy];
  const squared = gx * gx + gy * gy;
  const values = { x1, y1, x2: x1 + gx / squared, y2: y1 + gy / squared };
  const written = Object.entries(values).map(
    ([name, value]) => ` ${name}="${Number(value.toFixed(squared > 25 ? 4 : 2))}"`,
  );
  return written
    .filter((text) => !/(1|y2)="0"/.test(text))
    .join("")
    .replace(/(["-])0\./g, "$1.");
}

function writePathData(text: TextBuffer, paths: Paths, from: number, to: number, ending: string): void {
  for (let path = from; path < to; path++) {
    text.addPath(paths.points, paths.start(path), paths.start(path + 1));
    if (ending) text.add(ending);
  }
}

function hex(color: number): string {
  return `#${color
    .toString(16)
    .padStart(6, "0")
    .replace(/^(.)\1(.)\2(.)\3$/, "$1$2$3")}`;
}
