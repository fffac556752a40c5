// Engineering drawings as Ghostscript, Poppler, librsvg and ezdxf read them.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { box, objText } from "../../fixtures/meshes.mjs";
import { arc, gasket, plate, polygon } from "../../fixtures/profiles.mjs";
import { createScene, render, renderFile } from "../../src/index.js";
import { countPixels, folderWith, pixel, ROOT, readPng, run, saved, sceneOf } from "../helpers.js";
import { execFileSync } from "../processes.js";
import { lengthOf } from "../svg.js";

const GS = ["-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-dPDFSTOPONERROR", "-sDEVICE=png16m", "-dGraphicsAlphaBits=4"];
const READERS = {
  "ps by Ghostscript": ["gs", ...GS, "-r72", "-sOutputFile=-"],
  "pdf by Ghostscript": ["gs", ...GS, "-r72", "-sOutputFile=-"],
  "pdf by Poppler": ["pdftoppm", "-r", "72", "-png"],
  "svg by librsvg": ["rsvg-convert", "-b", "white", "-d", "72", "-p", "72"],
};
const BRICK = box([0, 0, 0], [40, 20, 10]);
const SHEET = {
  views: ["front", "top", "right", "isometric"],
  dimensions: true,
  hidden: "dashed",
  paper: "a4-landscape",
};

async function printed(scene, reader, options) {
  const [format, [program, ...words]] = [reader.split(" ")[0], READERS[reader]];
  const path = saved(`figure.${format}`, (await renderFile(scene, { ...options, format })).bytes);
  return readPng(execFileSync(program, [...words, path], { maxBuffer: 1 << 28 }));
}

/** Debian's ezdxf is for its own Python, which may not be the first on the path. */
async function readDxf(scene, options) {
  const { bytes, warnings } = await renderFile(scene, { format: "dxf", ...options });
  const words = [join(ROOT, "test/system/read-dxf.py"), saved("a.dxf", bytes)];
  const file = JSON.parse(execFileSync(process.env.PYTHON ?? "/usr/bin/python3", words, { maxBuffer: 1 << 28 }));
  expect([warnings, file.faults, file.units]).toEqual([[], [], "mm"]);
  return file;
}

/** How many inked pixels of each picture have none within a pixel of them in the other. */
function strays(pictures, isInk) {
  return pictures.map((image, k) => {
    const isNear = (x, y) =>
      [-1, 0, 1].some((dx) => [-1, 0, 1].some((dy) => isInk(pixel(pictures[1 - k], x + dx, y + dy), 30)));
    return countPixels(image, (rgba, x, y) => isInk(rgba, 100) && !isNear(x, y));
  });
}

const isRed = ([r, g], level) => r - g > level;
const isDark = ([, g], level) => 255 - g > level;
const lengthIn = (entities, layer) =>
  lengthOf(entities.filter((entity) => layer.test(entity.layer)).map(({ points }) => points));
const closeTo = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe.each(Object.keys(READERS))("%s", (reader) => {
  it("has the PNG's text", async () => {
    const overlay = [
      { type: "text", at: [10, 30], text: "Ø20 ±0.1 45°\n(a\\b) <é&> ß", size: 20, color: "red" },
      { type: "text", at: [0.5, -0.5, 0.5], text: "Ångström", size: 14, color: "red", angle: 30, align: "right" },
    ];
    const scene = await createScene({ objects: [{ shape: { type: "box" } }], overlay, render: { size: [400, 300] } });
    const pictures = [await render(scene), await printed(scene, reader)];
    expect(countPixels(pictures[0], (rgba) => isRed(rgba, 100))).toBeGreaterThan(1500);
    expect(strays(pictures, isRed)).toEqual([0, 0]);
  });

  it("has each line of a sheet that ezdxf finds in its DXF", async () => {
    const scene = await sceneOf([[gasket()]]);
    const [image, { entities }] = [await printed(scene, reader, SHEET), await readDxf(scene, SHEET)];
    const points = entities.flatMap((entity) => (entity.layer === "hidden" ? [] : entity.points));
    const isInked = ([x, y]) => {
      const [column, row] = [x, 210 - y].map((mm) => Math.floor((mm * 72) / 25.4));
      return [-1, 0, 1].some((dx) => [-1, 0, 1].some((dy) => isDark(pixel(image, column + dx, row + dy), 40)));
    };
    expect(points.length).toBeGreaterThan(500);
    expect(points.filter((point) => !isInked(point))).toEqual([]);
    expect(countPixels(image, (rgba) => isDark(rgba, 100))).toBeLessThan(0.05 * image.width * image.height);
  });
});

it("librsvg draws arcs where the facets were", async () => {
  const scene = await sceneOf([[gasket()]]);
  const options = { style: "hidden-line", view: "front", scale: "3:1" };
  const pictures = await Promise.all(
    [false, true].map((arcs) => printed(scene, "svg by librsvg", { ...options, arcs })),
  );
  expect(countPixels(pictures[1], (rgba) => isDark(rgba, 100))).toBeGreaterThan(3000);
  expect(strays(pictures, isDark)).toEqual([0, 0]);
});

describe("a DXF file", () => {
  it.each([
    [{}, 1],
    [{ units: "in" }, 25.4],
    [{ units: "m" }, 1000],
    [{ scale: "1:500" }, 0.002],
  ])("is at true scale with %j", async (options, factor) => {
    const { entities } = await readDxf(await sceneOf([[BRICK]]), { view: "front", ...options });
    expect(entities).toMatchObject([{ type: "LWPOLYLINE", layer: "silhouette", isClosed: true }]);
    const corners = entities[0].points.slice(1).map((point) => point.map((value) => value / factor));
    expect(corners.sort()).toEqual(
      [
        [0, 0],
        [0, 20],
        [40, 0],
        [40, 20],
      ].map((corner) => closeTo(corner, 5)),
    );
  });

  it.each([undefined, 4])("has a gasket's circle, slot, hexagon and corners, with %s decimals", async (digits) => {
    const scene = await createScene(
      { objects: [{ mesh: "a.obj" }] },
      { folder: folderWith({ "a.obj": objText(gasket(), digits) }) },
    );
    const { entities } = await readDxf(scene, { view: "front", arcs: true });
    const found = entities.map(({ isClosed, points, arcs }) => [
      lengthOf([points]),
      isClosed,
      arcs.map((each) => each.map((value) => Number(value.toFixed(3)))).sort(),
    ]);
    expect(found.sort((a, b) => a[0] - b[0])).toEqual([
      [expect.closeTo(42, 2), true, []],
      [expect.closeTo(16 * Math.PI, 1), true, [[20, 30, 8]]],
      [
        expect.closeTo(40 + 8 * Math.PI, 1),
        true,
        [
          [40, 12, 4],
          [60, 12, 4],
        ],
      ],
      [
        expect.closeTo(220 + 10 * Math.PI, 1),
        true,
        [
          [5, 45, 5],
          [5, 5, 5],
          [75, 45, 5],
          [75, 5, 5],
        ],
      ],
    ]);
  });

  it("closes the outline of two bodies, and keeps the radius of the one that is partly hidden", async () => {
    const disc = plate(polygon([40, 10], 8, 50, 1), [], 2);
    const { entities } = await readDxf(await sceneOf([[box([0, 0, 5], [40, 20, 9])], [disc]]), {
      view: "front",
      arcs: true,
    });
    expect(entities.map(({ isClosed }) => isClosed)).toEqual([true, false]);
    expect(entities[0].arcs).toEqual([closeTo([40, 10, 8], 5)]);
    expect(lengthOf([entities[0].points])).toBeCloseTo(104 + 8 * Math.PI, 1);
  });

  it("has a lone arc the right way round", async () => {
    const cavity = plate(arc([20, 0], 8, 0, 180, 16), [], 2);
    const { entities } = await readDxf(await sceneOf([[box([0, 0, 5], [40, 20, 9])], [cavity]]), {
      view: "front",
      arcs: true,
      hidden: "dashed",
    });
    expect(entities[1]).toMatchObject({ type: "ARC", layer: "hidden", arcs: [closeTo([20, 0, 8], 5)] });
    expect(Math.max(...entities[1].points.map(([, y]) => y))).toBeCloseTo(8, 2);
  });

  it("has hidden lines whole on a dashed layer, and each layer's weight", async () => {
    const options = { view: "isometric", hidden: "dashed", lineWidth: 1, outlineWidth: 2 };
    const { layers, entities } = await readDxf(await sceneOf([[BRICK]]), options);
    expect(layers).toMatchObject({
      silhouette: { linetype: "Continuous", weight: 70 },
      crease: { linetype: "Continuous", weight: 35 },
      hidden: { linetype: "DASHEDTINY", weight: 25 },
    });
    const three = 70 * Math.sqrt(2 / 3);
    expect([/silhouette/, /crease/, /hidden/].map((layer) => lengthIn(entities, layer))).toEqual(
      closeTo([2 * three, three, three], 5),
    );
  });

  it("has a sheet's views on the layers of their kinds", async () => {
    const { entities } = await readDxf(await sceneOf([[BRICK]]), { views: ["front", "top", "right"] });
    const outlines = entities.filter(({ layer, isClosed }) => layer === "silhouette" && isClosed);
    expect(outlines.map(({ points }) => lengthOf([points])).sort((a, b) => a - b)).toEqual(closeTo([60, 100, 120], 5));
  });

  it("takes any name for a layer, and an overlay's fills and text", async () => {
    const name = 'é漢<a>/"b"\n0\nEOF';
    const scene = await createScene({
      materials: { [name]: { diffuse: "red" } },
      objects: [{ shape: { type: "box" }, material: name }],
      overlay: [
        { type: "circle", at: [0, 0, 0], radius: 99, fill: "blue" },
        { type: "text", at: [0, 0, 0], text: "L" },
      ],
    });
    const { entities } = await readDxf(scene, { view: "front", layers: true, layerBy: "material" });
    expect(entities.map(({ layer, type }) => `${type} ${layer}`)).toEqual([
      expect.stringMatching(/^LWPOLYLINE éU6F22_a___b_.0.EOF-silhouette$/),
      "HATCH fills",
      "LINE overlay",
      "LINE overlay",
    ]);
  });

  it("is written by a batch, and is a golden whatever its line endings", () => {
    const folder = folderWith({ "a.obj": objText(BRICK) });
    expect(run(["batch", "a.obj", "--format", "dxf", "--out-dir", "o", "--strict"], folder).status).toBe(0);
    const path = join(folder, "o/a.dxf");
    writeFileSync(path, readFileSync(path, "latin1").replaceAll("\n", "\r\n"));
    const statusWith = (...words) =>
      run(["test", "a.obj", "--format", "dxf", "--golden", "o", ...words], folder).status;
    expect([statusWith(), statusWith("--view", "top")]).toEqual([0, 1]);
  });
});
