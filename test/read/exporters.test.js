import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { describe, expect, it } from "vitest";
import { createScene, loadScene, render } from "../../src/index.js";
import { FileCache } from "../../src/read/files/file-cache.js";
import { readScene } from "../../src/read/input.js";
import { Reading } from "../../src/read/reading.js";
import { opposedFaces } from "../../src/scene/facing.js";
import { differing, folderWith, levelsFrom, PLAIN, pixel, saved } from "../helpers.js";

const pngOf = (...texels) =>
  PNG.sync.write({ width: texels.length, height: 1, data: Buffer.from(texels.flatMap((rgb) => [...rgb, 255])) });
const SQUARE = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl m\nf 1/1 2/2 3/3 4/4\n";
const FLAT = { ...PLAIN, view: "front", up: "+y", shading: "unlit" };
const load = (files, name = "a.obj") => loadScene(join(folderWith(files), name));
const square = (comment, material, files) =>
  load({ "a.obj": `${comment}\nmtllib a.mtl\n${SQUARE}`, "a.mtl": `newmtl m\n${material}\n`, ...files });
const middle = async (scene, options) => pixel(await render(scene, { ...FLAT, ...options }), 20, 20);
const saying = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe("an OBJ file that names its exporter", () => {
  it("stands upright in its own colours, if that is Tinkercad", async () => {
    const scene = await square("# Object Export From Tinkercad Server 2015", "Kd 0.8 0.2 0.4");
    expect([scene.options.up, await middle(scene)]).toEqual(["+z", [204, 51, 102, 255]]);
    expect(scene.notes).toEqual(saying(/Tinkercad wrote the file, so \+z is up and its colours are sRGB/));
  });

  it("is read as any other if the program is not known, or is only mentioned", async () => {
    const scene = await square("# Blender 4.0\no Object Export From Tinkercad", "Kd 0.8 0.2 0.4");
    expect([scene.options.up, scene.notes]).toEqual([undefined, []]);
    expect(levelsFrom(await middle(scene), [0.8, 0.2, 0.4])).toBeLessThan(1);
  });

  it("has a texture that its mean colour does not darken, if that is SketchUp", async () => {
    const comment = "# Alias OBJ Model File\r\n# Exported from SketchUp, (c) 2000-2012 Trimble Navigation Limited";
    const scene = await square(comment, "Kd 0.8 0.2 0.4\nmap_Kd t.png", { "t.png": pngOf([204, 51, 102]) });
    expect(await middle(scene)).toEqual([204, 51, 102, 255]);
  });

  it("has square texels, if that is Blockbench", async () => {
    const scene = await square("# Made in Blockbench 4.9.4", "map_Kd t.png", {
      "t.png": pngOf([0, 0, 0], [255, 255, 255]),
    });
    const image = await render(scene, FLAT);
    expect([pixel(image, 18, 20)[0], pixel(image, 21, 20)[0]]).toEqual([0, 255]);
  });
});

describe("an OBJ file without its library", () => {
  const RED = "newmtl m\nKd 1 0 0\n";

  it.each(["mtllib old.mtl\n", "mtllib C:\\old\\old.mtl\n", ""])(
    "takes the one of its own name, after %j",
    async (line) => {
      const scene = await load({ "new.v2.obj": line + SQUARE, "new.v2.mtl": RED }, "new.v2.obj");
      expect([await middle(scene), scene.warnings, scene.notes]).toEqual([
        [255, 0, 0, 255],
        [],
        saying(/taken from "new.v2.mtl"/),
      ]);
    },
  );

  it("still warns if that has other materials", async () => {
    const scene = await load({ "a.obj": `mtllib old.mtl\n${SQUARE}`, "a.mtl": "newmtl other\n" });
    expect([scene.warnings, scene.notes]).toEqual([saying(/cannot read .*old\.mtl/), []]);
  });

  it.each([
    ["a.mtl", {}],
    ["a.mtl", { "a.mtl": RED }],
    ["old.mtl", { "a.mtl": RED }],
  ])("counts as changed when %s is written, beside %j", async (name, files) => {
    const folder = folderWith({ "a.obj": `mtllib old.mtl\n${SQUARE}`, ...files });
    const reading = new Reading({ cache: new FileCache() });
    await readScene(join(folder, "a.obj"), reading);
    expect(reading.sources.changedFile()).toBeUndefined();
    writeFileSync(join(folder, name), "newmtl m\nKd 0 0.5 0\n");
    expect(reading.sources.changedFile()).toBe(join(folder, name));
  });
});

it("reads an OFF face that runs over several lines, and does not take the next face for its rest", async () => {
  const off = (faces) => loadScene(saved("a.off", `OFF\n4 2 0\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n${faces}`));
  expect([...(await off("3 0 \n1 \n2 \n\n3 0 2 3\n")).objects[0].mesh.corners]).toEqual([0, 1, 2, 0, 2, 3]);
  await expect(off("3 0 1\n3 0 2 3\n")).rejects.toThrow(/that many indices/);
});

it("leans a normal map by -bm", async () => {
  const lit = async (statement, rgb) =>
    middle(await square("", `Kd 1 1 1\n${statement} t.png`, { "t.png": pngOf(rgb) }), { shading: "phong" });
  // The slope of the first is 0.75, and that of the second half as much.
  const [steep, gentle] = [
    [128, 51, 230],
    [128, 83, 247],
  ];
  const expected = await lit("norm", gentle);
  for (const statement of ["norm -bm 0.5", "map_Bump -bm 0.5"])
    expect(Math.abs((await lit(statement, steep))[0] - expected[0])).toBeLessThanOrEqual(1);
  expect(Math.abs((await lit("norm", steep))[0] - expected[0])).toBeGreaterThan(5);
});

describe("vertex colours", () => {
  it("do not darken a texture, and stay on the faces that have none", async () => {
    const model = `${SQUARE.replace(/^v .*/gm, "$& 0 0 0.6").replace(/^f .*/m, "f 1/1 2/2 3/3")}usemtl n\nf 1 3 4\n`;
    const files = { "a.mtl": "newmtl m\nmap_Kd t.png\nnewmtl n\n", "t.png": pngOf([200, 100, 50]) };
    const image = await render(await load({ "a.obj": `mtllib a.mtl\n${model}`, ...files }), FLAT);
    expect([pixel(image, 26, 26), pixel(image, 14, 14)]).toEqual([
      [200, 100, 50, 255],
      [0, 0, 153, 255],
    ]);
  });

  const corners = (tail) => ["0 0 0", "1 0 0", "1 1 0", "0 1 0"].map((place) => `${place} ${tail}\n`).join("");
  const RGBA = ["red", "green", "blue", "alpha"].map((name) => `property uchar ${name}\n`).join("");
  const ply = (ofVertex, ofFace) =>
    `ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n${ofVertex && RGBA}` +
    `element face 1\nproperty list uchar int vertex_indices\n${ofFace && RGBA}end_header\n${corners(ofVertex)}4 0 1 2 3 ${ofFace}\n`;
  it.each([
    ["a PLY vertex", ply("255 0 0 102", ""), 102],
    ["a PLY face", ply("", "255 0 0 102"), 102],
    ["an OFF vertex", `COFF\n4 1 0\n${corners("255 0 0 102")}4 0 1 2 3\n`, 102],
    ["an OFF face", `OFF\n4 1 0\n${corners("")}4 0 1 2 3 1 0 0 0.4\n`, 102],
    ["a file that leaves it at 0", ply("255 0 0 0", ""), 255],
    ["a file that writes 1 for opaque", ply("255 0 0 1", ""), 255],
  ])("have the alpha of %s", async (_, text, alpha) => {
    expect(await middle(await loadScene(saved("model", text)))).toEqual([255, 0, 0, alpha]);
  });
});

describe("normals that oppose the winding", () => {
  const POINTS = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
    [-1, 0, 0],
    [0, -1, 0],
    [0, 0, -1],
  ];
  const FACES = [
    [0, 1, 2],
    [1, 3, 2],
    [3, 4, 2],
    [4, 0, 2],
    [1, 0, 5],
    [3, 1, 5],
    [4, 3, 5],
    [0, 4, 5],
  ];
  const rows = (list, prefix = "") => list.map((row) => `${prefix}${row.join(" ")}\n`).join("");
  const octahedron = (sign, isTurned = () => false) => ({
    normals: POINTS.map((point) => point.map((x) => sign * x)),
    faces: FACES.map(([a, b, c], at) => (isTurned(at) ? [a, c, b] : [a, b, c])),
  });
  const table = ({ normals, faces }) => rows(POINTS.map((point, at) => [...point, ...normals[at]])) + rows(faces, "3 ");
  const FORMATS = {
    obj: ({ normals, faces }) =>
      rows(POINTS, "v ") +
      rows(normals, "vn ") +
      rows(
        faces.map((face) => face.map((k) => `${k + 1}//${k + 1}`)),
        "f ",
      ),
    off: (mesh) => `NOFF\n6 8 0\n${table(mesh)}`,
    ply: (mesh) =>
      `ply\nformat ascii 1.0\nelement vertex 6\n${rows([["x"], ["y"], ["z"], ["nx"], ["ny"], ["nz"]], "property float ")}element face 8\nproperty list uchar int vertex_indices\nend_header\n${table(mesh)}`,
  };
  const FAULTS = [
    [octahedron(-1), /reversed the normals of 8 faces/],
    [octahedron(1, () => true), /reversed the winding of 8 faces/],
    [octahedron(1, (at) => at % 2), /reversed the winding of 4 faces/],
  ];
  const WAYS = [
    {},
    { cull: "back" },
    { shading: "gouraud" },
    { shading: "flat" },
    { shading: "pbr" },
    { algo: "raytrace", shadows: true },
  ];

  it.each(Object.keys(FORMATS))("give the tidy picture in %s, whichever is reversed", async (format) => {
    const sceneOf = (mesh) => loadScene(saved(`a.${format}`, FORMATS[format](mesh)));
    const tidy = await sceneOf(octahedron(1));
    expect(tidy.notes).toEqual([]);
    for (const [mesh, note] of FAULTS) {
      const scene = await sceneOf(mesh);
      expect(scene.notes).toEqual(saying(note));
      for (const way of WAYS)
        expect(differing(await render(scene, { ...PLAIN, ...way }), await render(tidy, { ...PLAIN, ...way }))).toBe(0);
    }
  });

  it("are lit on the side that shows in a mesh whose winding stays, even under a mirror", async () => {
    const picture = async ({ normals, faces }) =>
      render(
        await createScene({ objects: [{ mesh: { vertices: POINTS, normals, faces }, scale: [-1, 1, 1] }] }),
        PLAIN,
      );
    for (const [mesh] of FAULTS) expect(differing(await picture(mesh), await picture(octahedron(1)), 1)).toBe(0);
  });

  it("are left alone where they ignore their faces, as those of foliage do", async () => {
    const tilted = await loadScene(
      saved("a.obj", FORMATS.obj({ normals: POINTS.map(() => [0.7, 0.7, 0]), faces: FACES })),
    );
    expect([opposedFaces(tilted.objects[0].mesh), tilted.notes]).toEqual([undefined, []]);
  });
});
