// Vector files as Ghostscript and librsvg draw them.

import { describe, expect, it } from "vitest";
import { knot, soup, sphere, square } from "../../fixtures/meshes.mjs";
import { render, renderFile } from "../../src/index.js";
import { countPixels, differing, FRONT, readPng, saved, sceneOf } from "../helpers.js";
import { execFileSync, spawnSync } from "../processes.js";

const GS = ["-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-dEPSCrop", "-dPDFSTOPONERROR"];
const FORMATS = ["ps", "eps", "pdf", "svg"];

async function printed(scene, options, zoom = 1, isSmooth = false) {
  const path = saved(`figure.${options.format}`, (await renderFile(scene, options)).bytes);
  const device = ["-sDEVICE=png16m", `-r${72 * zoom}`, `-dGraphicsAlphaBits=${isSmooth ? 4 : 1}`, "-sOutputFile=-"];
  const [program, ...words] =
    options.format === "svg" ? ["rsvg-convert", "-b", "white", "-z", `${zoom}`] : ["gs", ...GS, ...device];
  return readPng(execFileSync(program, [...words, path], { maxBuffer: 1 << 28 }));
}

describe.each(FORMATS)("%s", (format) => {
  it.each([
    ["painter", "flat"],
    ["bsp", "gouraud"],
    ["painter", "phong"],
  ])("by %s with %s shading is the PNG's picture at four times the size", async (algo, shading) => {
    const scene = await sceneOf([[knot(800), { diffuse: "orange", specular: [0.5, 0.5, 0.5] }], [soup(1, 12, 4)]]);
    const reference = await render(scene, { shading, size: [1200, 800] });
    const image = await printed(scene, { format, algo, shading, size: [300, 200] }, 4);
    expect(differing(image, reference, 10) / (1200 * 800)).toBeLessThan(0.02);
  });

  it("shows neither the paper nor a wall through its seams", async () => {
    const scene = await sceneOf(
      [
        [sphere(30, 3), { diffuse: "#202020" }],
        [square(-2, 0, [-5, -5, -5, -5]), { diffuse: "white" }],
        [square(-9, 9, [-6, -6, -6, -6]), { diffuse: "white" }],
      ],
      { camera: { ...FRONT, height: 7 } },
    );
    const image = await printed(scene, { format, shading: "flat", size: [200, 200] }, 1, true);
    expect(countPixels(image, ([r], x, y) => Math.hypot(x - 100, y - 100) < 80 && r > 44)).toBe(0);
  });

  it("embeds the very pixels of an image-space algorithm", async () => {
    const scene = await sceneOf([[knot(800)]]);
    const options = { algo: "watkins", size: [150, 101], samples: 1 };
    expect(differing(await printed(scene, { ...options, format }), await render(scene, options))).toBe(0);
  });
});

it("a cropped EPS has the bounding box that Ghostscript measures", async () => {
  const { bytes } = await renderFile(await sceneOf([[knot(800)]]), {
    format: "eps",
    style: "shaded-edges",
    lineWidth: 3,
    crop: true,
    size: [500, 200],
  });
  const boxOf = (text) => /%%HiResBoundingBox: (.*)/.exec(text)[1].split(" ").map(Number);
  const measured = boxOf(String(spawnSync("gs", [...GS, "-sDEVICE=bbox", saved("a.eps", bytes)]).stderr));
  expect(boxOf(String(bytes))[2]).toBeLessThan(250);
  for (const [side, value] of boxOf(String(bytes)).entries())
    expect(Math.abs(value - measured[side])).toBeLessThan(0.2);
});
