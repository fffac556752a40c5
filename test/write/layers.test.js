import { expect, it } from "vitest";
import { createScene, loadScene, renderFile } from "../../src/index.js";
import { folderWith } from "../helpers.js";
import { lengthOf, strokesOf } from "../svg.js";

const FRONT = { format: "svg", style: "hidden-line", view: "front", scale: "1:1", units: "in", layers: true };
const block = (name, size, translate, material) => ({ name, shape: { type: "box", size }, translate, material });

/** The label of each layer, with the inches of its visible lines. */
function layersOf({ bytes }) {
  const groups = Object.entries(strokesOf(String(Buffer.from(bytes)).replace(/<g id="layer\d+" [^>]*>/g, "")));
  const labels = String(Buffer.from(bytes)).matchAll(
    /<g id="(layer\d+)" inkscape:groupmode="layer" inkscape:label="(.*?)">/g,
  );
  const inchesIn = (id) =>
    lengthOf(
      groups.filter(([name]) => name.startsWith(`${id}-`) && !name.endsWith("hidden")).flatMap(([, lines]) => lines),
    ) / 72;
  return Object.fromEntries([...labels].map(([, id, label]) => [label, Number(inchesIn(id).toFixed(2))]));
}

const assembly = () =>
  createScene({
    materials: { steel: { diffuse: "grey" }, brass: { diffuse: "gold" } },
    objects: [
      block("base", [4, 1, 2], [0, 0, 0], "steel"),
      block('pin "A" <1>', [1, 2, 1], [-1, 1.5, 0], "brass"),
      block(undefined, [1, 1, 1], [1, 3, 0], "steel"),
    ],
  });

it("gives each object a numbered layer, and a line that two share to the earlier", async () => {
  expect(layersOf(await renderFile(await assembly(), FRONT))).toEqual({
    "1 base": 10,
    "2 pin &#34;A&#34; &#60;1&#62;": 5,
    "3 object 3": 4,
  });
});

it("or each material", async () => {
  expect(layersOf(await renderFile(await assembly(), { ...FRONT, layerBy: "material" }))).toEqual({
    "1 steel": 14,
    "2 brass": 5,
  });
});

it("takes a model's objects, or the materials of a lone one", async () => {
  const squares = (first, second) =>
    `mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 2 0 0\nv 4 0 0\nv 4 2 0\nv 2 2 0\n${first}\nf 1 2 3 4\n${second}\nf 5 6 7 8\n`;
  const folder = folderWith({
    "a.mtl": "newmtl red\nKd 1 0 0\nnewmtl blue\nKd 0 0 1\n",
    "objects.obj": squares("o small", "o large"),
    "materials.obj": squares("usemtl red", "usemtl blue"),
  });
  const drawn = async (name) => layersOf(await renderFile(await loadScene(`${folder}/${name}.obj`), FRONT));
  expect([await drawn("objects"), await drawn("materials")]).toEqual([
    { "1 small": 4, "2 large": 8 },
    { "1 red": 4, "2 blue": 8 },
  ]);
});

it("draws the same lines as without layers", async () => {
  const scene = await createScene({
    objects: [
      { shape: { type: "cylinder", radius: 1, height: 3, segments: 40 } },
      { shape: { type: "cylinder", radius: 1, height: 1, segments: 48 }, rotate: [0, 3, 0] },
      { shape: { type: "torus" }, translate: [1, 2.5, 0], rotate: [40, 0, 0] },
      block("plate", [5, 1, 5], [0, -2, 0]),
    ],
  });
  for (const view of ["front", "isometric"]) {
    const lengths = async (layers) => {
      const { bytes } = await renderFile(scene, { ...FRONT, view, hidden: "faint", layers });
      const groups = Object.entries(strokesOf(String(Buffer.from(bytes)).replace(/<g id="layer\d+" [^>]*>/g, "")));
      return [true, false].map((isHidden) =>
        lengthOf(groups.filter(([name]) => name.endsWith("hidden") === isHidden).flatMap(([, lines]) => lines)),
      );
    };
    const [layered, plain] = [await lengths(true), await lengths(false)];
    for (const k of [0, 1]) expect(layered[k] / plain[k]).toBeCloseTo(1, 2);
  }
});

it("makes optional content of them in PDF, and has a note in PostScript", async () => {
  const [pdf, ps] = await Promise.all(
    ["pdf", "ps"].map(async (format) => renderFile(await assembly(), { ...FRONT, format })),
  );
  expect(
    Buffer.from(pdf.bytes)
      .toString("latin1")
      .match(/\/Type \/OCG /g),
  ).toHaveLength(3);
  expect(ps.notes).toEqual(["--layers has no effect: only SVG, PDF and DXF files have layers"]);
});
