// Files that once opened wrongly in some viewer, or not at all.

import { describe, expect, it } from "vitest";
import { knot, seeded } from "../../fixtures/meshes.mjs";
import { createScene, render, renderFile } from "../../src/index.js";
import { sharedContext } from "../../src/kernel/context.js";
import { imageElements } from "../../src/write/svg/svg-picture.js";
import { countPixels, differing, FRONT, readPng, saved, sceneOf } from "../helpers.js";
import { execFileSync } from "../processes.js";

const shown = (program, words, name, bytes) =>
  readPng(execFileSync(program, [...words, saved(name, bytes)], { maxBuffer: 1 << 28 }));
const byLibrsvg = (bytes, ...words) => shown("rsvg-convert", words, "figure.svg", bytes);
const byGhostscript = (bytes, dots = 72) =>
  shown(
    "gs",
    ["-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-sDEVICE=png16m", `-r${dots}`, "-sOutputFile=-"],
    "figure.pdf",
    bytes,
  );

it.each([
  ["lime", "blue"],
  ["black", "blue"],
])("in Poppler, a %s plate has no fringe of a %s ball's colour", async (plate, ball) => {
  const scene = await createScene({
    camera: FRONT,
    materials: { plate: { diffuse: plate }, ball: { diffuse: ball } },
    objects: [
      { shape: { type: "box", size: [1, 2, 1] }, rotate: [0, 0, 17], translate: [-1, 0, 0], material: "plate" },
      { shape: { type: "sphere", radius: 0.8 }, translate: [1, 0, 0], material: "ball" },
    ],
  });
  const { bytes } = await renderFile(scene, { format: "pdf", size: [300, 300] });
  const image = shown("pdftoppm", ["-r", "72", "-png"], "figure.pdf", bytes);
  const blueIn = (isLeft) => countPixels(image, ([red, , blue], x) => x < 150 === isLeft && blue > red + 8);
  expect([blueIn(true), blueIn(false) > 10000]).toEqual([0, true]);
});

it("librsvg opens a picture of over ten million bytes, and shows its very pixels", () => {
  const [width, height, random] = [2000, 1500, seeded(1)];
  const data = Uint8Array.from({ length: 4 * width * height }, (_, at) => (at % 4 < 3 ? 256 * random() : 255));
  const image = { width, height, data };
  const elements = imageElements({ kind: "picture", image, box: [0, 0, width, height] }, sharedContext().kernel);
  const head = `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${width}" height="${height}">`;
  const text = [head, ...elements, "</svg>"].join("\n");
  expect(text.length).toBeGreaterThan(1.1e7);
  expect(Buffer.compare(byLibrsvg(text).data, data)).toBe(0);
  const small = byLibrsvg(text, "-z", "0.301");
  expect(countPixels(small, ([, , , alpha], x, y) => x < small.width - 1 && y < small.height - 1 && alpha < 255)).toBe(
    0,
  );
});

describe.each(["transparent", "yellow"])("on %s", (background) => {
  it("--crop trims an embedded picture to what it shows", async () => {
    const scene = await createScene({
      camera: FRONT,
      objects: [{ shape: { type: "box", size: [2, 1, 1] }, translate: [0.5, 1, 0] }],
    });
    const options = { algo: "zbuffer", size: [200, 200], crop: true, background };
    const [svg, pdf] = await Promise.all(["svg", "pdf"].map((format) => renderFile(scene, { ...options, format })));
    for (const image of [byLibrsvg(svg.bytes), byGhostscript(pdf.bytes)])
      expect([image.width, image.height, countPixels(image, ([red, , , alpha]) => red === 255 || alpha < 255)]).toEqual(
        [100, 50, 0],
      );
  });
});

it("a PDF page over 14,400 points keeps its size, in larger units", async () => {
  const scene = await createScene({ objects: [{ shape: { type: "box", size: [400, 100, 1] } }] });
  const options = { format: "pdf", view: "front", scale: "1:1", units: "in", margin: 0, color: "black" };
  const { bytes } = await renderFile(scene, options);
  const [, width] = /MediaBox \[0 0 ([\d.]+)/.exec(Buffer.from(bytes).toString("latin1"));
  expect(Number(width)).toBeLessThanOrEqual(14400);
  const image = byGhostscript(bytes, 8);
  expect([image.width, image.height]).toEqual([3200, 800]);
  expect(countPixels(image, ([red]) => red < 200)).toBeGreaterThan(0.98 * 3200 * 800);
});

it("--compact makes a smooth SVG far smaller and no different, and a note names it", async () => {
  const scene = await sceneOf([[knot(30000), { diffuse: "orange", specular: [0.5, 0.5, 0.5] }]]);
  const [whole, compact] = [
    await renderFile(scene, { format: "svg" }),
    await renderFile(scene, { format: "svg", compact: true }),
  ];
  expect([whole.notes, compact.notes]).toEqual([[expect.stringContaining("--compact")], []]);
  expect(compact.bytes.length).toBeLessThan(whole.bytes.length / 2);
  const [image, picture] = [byLibrsvg(compact.bytes, "-b", "white"), await render(scene, { samples: 16 })];
  const apart = (other) => differing(other, picture, 12);
  expect(apart(image)).toBeLessThan(1.2 * apart(byLibrsvg(whole.bytes, "-b", "white")));
});
