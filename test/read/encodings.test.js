import { expect, it } from "vitest";
import { meshXml, modelXml, threeMf } from "../../fixtures/containers.mjs";
import { pngOf } from "../../fixtures/files.mjs";
import { sphere, triangulated } from "../../fixtures/meshes.mjs";
import { loadScene } from "../../src/index.js";

const OBJ = "mtllib pièce.mtl\nusemtl grès\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";
const MTL = "newmtl grès\nmap_Kd cœur.png\n";
const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "Windows-1252": (text) => Buffer.from(text.replace("œ", "\x9c"), "latin1"),
};

it.each(Object.entries(ENCODINGS))("finds the files and materials that are named in %s", async (_, encode) => {
  const files = { "pièce.mtl": encode(MTL), "cœur.png": pngOf(1, 1, () => [9, 9, 9, 255]) };
  const { objects, warnings = [] } = await loadScene(encode(OBJ), { name: "a.obj", files });
  expect([objects.length, warnings]).toEqual([1, []]);
});

it.each(["UTF-8 with a mark", "UTF-16LE", "UTF-16BE"])("reads a 3MF model in %s", async (encoding) => {
  const xml = modelXml(`<object id="1" name="pièce">${meshXml(triangulated(sphere(4)))}</object>`);
  const { objects } = await loadScene(threeMf(ENCODINGS[encoding](xml)));
  expect(objects).toEqual((await loadScene(threeMf(xml))).objects);
});
