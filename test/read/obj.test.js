import { join } from "node:path";
import fc from "fast-check";
import ObjFileParser from "obj-file-parser";
import { describe, expect, it } from "vitest";
import { knot, objText, separate, triangulated } from "../../fixtures/meshes.mjs";
import { loadScene } from "../../src/index.js";
import { faceCount, faceStart } from "../../src/scene/mesh.js";
import { covered, draw, folderWith, saved } from "../helpers.js";

const TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
const meshOf = async (text) => (await loadScene(saved("model.obj", text))).objects[0].mesh;
const facesOf = (mesh, values = mesh.corners) =>
  Array.from({ length: faceCount(mesh) }, (_, face) => [
    ...values.subarray(faceStart(mesh, face), faceStart(mesh, face + 1)),
  ]);

describe("the OBJ reader", () => {
  it("reads what obj-file-parser reads", async () => {
    const number = fc
      .tuple(fc.integer({ min: -1e9, max: 1e9 }), fc.nat(12), fc.boolean())
      .map(([digits, places, asPower]) => (asPower ? `${digits}e-${places}` : (digits / 10 ** places).toFixed(places)));
    const rows = fc.array(fc.tuple(number, number, number), { minLength: 5, maxLength: 5 });
    const index = fc.integer({ min: 1, max: 5 });
    const face = fc.tuple(
      fc.constantFrom("v", "v/t", "v//n", "v/t/n"),
      fc.array(fc.record({ v: index, t: index, n: index }), { minLength: 3, maxLength: 7 }),
    );
    const property = fc.asyncProperty(rows, rows, rows, fc.array(face, { minLength: 1 }), async (v, vt, vn, faces) => {
      const lines = Object.entries({ v, vt, vn }).flatMap(([keyword, list]) =>
        list.map((row) => `${keyword} ${row.join(" ")}`),
      );
      const corner = (form, indices) => form.replace(/[vtn]/g, (letter) => indices[letter]);
      const text = [
        ...lines,
        ...faces.map(([form, corners]) => `f ${corners.map((c) => corner(form, c)).join(" ")}`),
      ].join("\n");
      const [model] = new ObjFileParser(text).parse().models;
      const mesh = await meshOf(text);
      // Normals that opposed a face would turn it.
      const unturned = await meshOf(text.replace(/^vn .*/gm, "vn 0 0 0"));
      const theirs = (key) => model.faces.map(({ vertices }) => vertices.map((vertex) => vertex[key] - 1));
      expect([...mesh.positions]).toEqual(model.vertices.flatMap(({ x, y, z }) => [x, y, z]));
      expect([...mesh.normals.values]).toEqual(
        model.vertexNormals.flatMap(({ x, y, z }) => [x, y, z].map(Math.fround)),
      );
      expect([...mesh.uvs.values]).toEqual(model.textureCoords.flatMap(({ u, v }) => [u, v].map(Math.fround)));
      expect(facesOf(unturned)).toEqual(theirs("vertexIndex"));
      expect(facesOf(unturned, unturned.uvs.indices)).toEqual(theirs("textureCoordsIndex"));
      expect(facesOf(unturned, unturned.normals.indices)).toEqual(theirs("vertexNormalIndex"));
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it("reads a file of many pieces, whose first polygon comes late", async () => {
    const quads = knot(30000);
    const model = { ...quads, faces: [...triangulated(quads).faces, ...quads.faces.slice(0, 5)] };
    const mesh = await meshOf(objText(model, 9));
    expect(facesOf(mesh)).toEqual(model.faces);
    expect([...mesh.positions]).toEqual(model.vertices.flat().map((x) => Number(x.toFixed(9))));
  });

  it("counts negative indices from the latest vertex, across objects and groups", async () => {
    const mesh = await meshOf(
      `o a\n${TRIANGLE}f -3 -2 -1\no b\ng left side\n${TRIANGLE}f -3 -2 -1\ng\ns off\nf 1 -1 2\n`,
    );
    expect(facesOf(mesh)).toEqual([
      [0, 1, 2],
      [3, 4, 5],
      [0, 5, 1],
    ]);
    expect(mesh.parts).toMatchObject([
      { object: "a" },
      { object: "b", groups: ["left", "side"], firstFace: 1 },
      { smoothingGroup: 0 },
    ]);
  });

  it("fills a concave polygon and nothing else", async () => {
    const outline = [
      [2, 1],
      [1, 1],
      [1, 2],
      [0, 2],
      [0, 0],
      [2, 0],
    ].map((xy) => [...xy, 0]);
    expect(covered(await draw([[separate([outline])]]))).toBe(300);
  });

  it("reads MTL colours", async () => {
    const folder = folderWith({
      "a.obj": `mtllib a.mtl\n${TRIANGLE}usemtl red paint\nf 1 2 3\n`,
      "a.mtl": "newmtl red paint\nKd 1 0 0\nKs 0.5\nNs 10\nKe 0 0.25 0\n",
    });
    const { objects } = await loadScene(join(folder, "a.obj"));
    expect(objects[0].mesh.parts[0].material).toMatchObject({
      diffuse: [1, 0, 0],
      specular: [0.5, 0.5, 0.5],
      shininess: 10,
      emission: [0, 0.25, 0],
    });
  });

  it.each([
    ["f 1 2 9\n", /model\.obj:4: .*vertex 9/],
    ["f 1 2 0\n", /model\.obj:4: .*"0" names no vertex/],
    ["f 1 2 x\n", /model\.obj:4: .*not "x"/],
    ["\r\nv 1 2\n", /model\.obj:5: .*three coordinates/],
    ["v 1 2 nan\n", /model\.obj:4: .*finite/],
  ])("refuses %j with its line", async (rest, message) => {
    await expect(meshOf(TRIANGLE + rest)).rejects.toThrow(message);
  });
});
