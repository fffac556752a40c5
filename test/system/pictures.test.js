// What polygons cannot carry, as Ghostscript, Poppler and librsvg draw it.

import { describe, expect, it } from "vitest";
import { createScene, render, renderFile } from "../../src/index.js";
import { countPixels, FRONT, pixel, readPng, saved } from "../helpers.js";
import { execFileSync } from "../processes.js";

const GS = ["gs", "-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-sDEVICE=png16m", "-sOutputFile=-"];
const VIEWERS = {
  ps: (zoom) => [...GS, `-r${72 * zoom}`],
  pdf: (zoom) => ["pdftoppm", "-r", `${72 * zoom}`, "-png"],
  svg: (zoom, paper = "white") => ["rsvg-convert", "-b", paper, "-z", `${zoom}`],
};

async function printed(scene, options, ...how) {
  const [program, ...words] = VIEWERS[options.format](...how);
  const path = saved(`figure.${options.format}`, (await renderFile(scene, options)).bytes);
  return readPng(execFileSync(program, [...words, path], { maxBuffer: 1 << 28 }));
}

/** Pixels unlike all those around them in the reference. A viewer may move an edge by a pixel, and smooth it in its own way. */
function strays(image, reference) {
  const within = (at, size) => Math.min(size - 1, Math.max(0, at));
  return countPixels(image, (color, x, y) => {
    const around = [-1, 0, 1].flatMap((i) =>
      [-1, 0, 1].map((j) => pixel(reference, within(x + i, reference.width), within(y + j, reference.height))),
    );
    return [0, 1, 2].some(
      (k) => around.every((one) => one[k] > color[k] + 6) || around.every((one) => one[k] < color[k] - 6),
    );
  });
}

const materials = {
  tiles: { diffuseMap: { pattern: "checker", colors: ["navy", "orange"], repeat: 1 } },
  dark: { diffuseMap: { pattern: "checker", colors: ["black", "#101010"] } },
  plain: { diffuse: "seagreen" },
  black: { diffuse: "black" },
  veil: { diffuse: "red", opacity: 0.4 },
  glass: { transmission: [0.7, 0.9, 1] },
  chrome: { mirror: [0.8, 0.8, 0.8] },
};
const block = (material, translate, size = 1) => ({ shape: { type: "box", size }, material, translate });
const ball = (material, translate) => ({ shape: { type: "sphere", radius: 0.8, segments: 24 }, material, translate });
const MIXED = [
  block("tiles", [0, -0.9, 0], [4, 0.2, 3]),
  ball("plain", [0, 0, 0]),
  block("tiles", [0.9, -0.3, 1.1]),
  block("veil", [-0.8, 0.9, 1]),
  block("plain", [1.2, -0.5, 2], 0.6),
];

describe.each(Object.keys(VIEWERS))("%s", (format) => {
  it.each([
    ["a mixed scene", MIXED, {}],
    ["a background, by bsp", MIXED, { background: "wheat", algo: "bsp" }],
    ["shadows and the ground", MIXED, { ground: true, toneMap: "aces" }],
    ["the studio's glass", [ball("glass", [0, 0, 0]), block("plain", [0.5, 0, -1.5])], { studio: true }],
    ["the sky", [ball("plain", [0, 0, 0])], { environment: "studio", showEnvironment: true }],
    ["the paper in a mirror", [ball("chrome", [0, 0, 0]), block("plain", [1.4, 0, 0])], { algo: "raytrace" }],
  ])("shows %s as the PNG does", async (_, objects, options) => {
    const scene = await createScene({ materials, objects });
    const reference = await render(scene, { ...options, size: [360, 270] });
    const image = await printed(scene, { ...options, format, size: [120, 90] }, 3);
    expect(strays(image, reference) / (360 * 270)).toBeLessThan(0.002);
  });

  it("has no seam where a picture meets a polygon, and no fringe inside an outline", async () => {
    const objects = [block("dark", [-0.5, 0, 0]), block("black", [0.5, 0, 0])];
    const scene = await createScene({ camera: FRONT, materials, objects });
    for (const zoom of [1, 8]) {
      const image = await printed(scene, { format, shading: "unlit", size: [103, 103] }, zoom);
      const isInside = (x, y) =>
        [x, y].every((at, k) => Math.abs(at + 0.5 - 51.5 * zoom) < (25.75 * zoom) / (k + 1) - 1);
      expect(countPixels(image, ([red], x, y) => isInside(x, y) && red > 20)).toBe(0);
    }
  });
});

it.each([
  ["veil", {}],
  ["glass", { shading: "pbr", environment: "studio", toneMap: "neutral" }],
])("a coloured page shows through a %s in SVG", async (material, options) => {
  const scene = await createScene({ camera: FRONT, materials, objects: [block(material, [0, 0, 0], 2)] });
  const green = async (paper) =>
    pixel(await printed(scene, { ...options, format: "svg", size: [40, 40] }, 1, paper), 20, 20)[1];
  expect((await green("white")) - (await green("black"))).toBeGreaterThan(50);
});
