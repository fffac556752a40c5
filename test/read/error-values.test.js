import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadScene } from "../../src/index.js";
import { folderWith } from "../helpers.js";

const load = (name, content) => loadScene(join(folderWith({ [name]: content }), name));
const positionsOf = ({ objects }) => [...objects[0].mesh.positions];

const VALUES =
  "#DIV/0! #N/A #VALUE! #REF! #NAME? #NUM! #WERT! #NV #¡VALOR! #¿NOMBRE? #N/B #ДЕЛ/0! #Н/Д #VÄRDEFEL!".split(" ");
const OBJ = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
const PLY =
  "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\nend_header\n";

describe.each(VALUES)("a spreadsheet's %s", (value) => {
  const rows = [`${value} 8 9`, `7 ${value} 9`, `7 8 ${value}`];

  it("in a cloud is a point that is left out, with a note", async () => {
    for (const row of [...rows, value])
      for (const separator of [" ", ",", ";", "\t"]) {
        const scene = await load("a.xyz", `${row}\n1 2 3\n${row}\n4 5 6\n`.replaceAll(" ", separator));
        expect([positionsOf(scene), scene.notes]).toEqual([
          [1, 2, 3, 4, 5, 6],
          [expect.stringContaining("left out 2 points")],
        ]);
      }
    for (const row of rows)
      expect((await load("a.ply", `${PLY}1 2 3\n${row}\n4 5 6\n`)).notes).toEqual([
        expect.stringContaining("left out 1 point"),
      ]);
  });

  it("in a mesh is an error that names it and its line", async () => {
    for (const row of [...rows, value])
      for (const [name, text] of [
        ["a.tri", `1 2 3\n4 5 6\n1 0 0\n${row}\n`],
        ["a.off", `OFF\n3 1 0\n1 2 3\n${row}\n4 5 6\n3 0 1 2\n`],
        ["a.stl", `solid\nfacet normal 0 0 1\nouter loop\nvertex ${row}\n`],
        ["a.obj", `${OBJ}v ${row}\n`],
        ["a.obj", `${OBJ}${value}\n${OBJ}`],
        ["a.obj", `${OBJ}f 1 2 3 ${value}\n`],
      ]) {
        const { message } = await load(name, text).catch((error) => error);
        expect([message.includes(`${name}:4: `), message.includes(value)], message).toEqual([true, true]);
      }
  });

  it("in a colour or a normal is told of", async () => {
    for (const [name, text] of [
      ["a.xyz", `x y z r g b\n1 2 3 255 ${value} 0\n`],
      ["a.off", `COFF\n1 0 0\n1 2 3 255 ${value} 0 255\n`],
      ["a.off", `OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2 255 ${value} 0\n`],
      ["a.obj", `${OBJ}vn ${value} 0 0\nf 1//1 2//1 3//1\n`],
    ]) {
      const { notes, warnings } = await load(name, text);
      expect([...notes, ...warnings]).toEqual([expect.stringMatching(/took .* as 0/)]);
    }
  });
});

it("the hashes of a column that is too narrow are a point that is left out", async () =>
  expect((await load("a.xyz", "1 2 3\n##### 5 6\n")).notes).toEqual([expect.stringContaining("left out 1 point")]));

it.each([
  "#TODO!",
  "#WOW! a cube",
  "#NVIDIA",
  "#N/A means none",
  "# #REF! 1 2",
  "#1 2 3",
  "#####",
  "#### 3 points",
  "#注意!",
])("%s is still a comment", async (comment) => {
  const rows = `0 0 0\n${comment}\n1 0 0 ${comment}\n0 1 0\n`;
  for (const [name, text] of [
    ["a.xyz", `0 0 0\n${comment}\n1 0 0\n0 1 0\n`],
    ["a.tri", rows],
    ["a.ply", PLY + rows],
    ["a.off", `OFF\n3 1 0\n${rows}3 0 1 2\n`],
    ["a.obj", `g #REF!\n${rows.replace(/^\d/gm, "v $&")}f 1 2 3\n`],
  ]) {
    const scene = await load(name, text);
    expect([positionsOf(scene), scene.notes, scene.warnings]).toEqual([[0, 0, 0, 1, 0, 0, 0, 1, 0], [], []]);
  }
});
