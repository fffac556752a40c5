import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { describe, expect, it } from "vitest";
import { binaryStl, glb, gltf, plainPly, ply, pngOf, textStl, triangleList } from "../../fixtures/files.mjs";
import { box, objText, sphere, square, triangulated } from "../../fixtures/meshes.mjs";
import { loadScene, render } from "../../src/index.js";
import {
  countPixels,
  covered,
  differing,
  FRONT,
  folderWith,
  PLAIN,
  pixel,
  ROOT,
  readPng,
  run,
  saved,
} from "../helpers.js";

const BALL = triangulated(sphere(10, 1.5));
const OBJ = objText(BALL, 5);
const SQUARE = square(-1, 1).vertices;
const XYZ = ["float x", "float y", "float z"];
const picture = async (path, options) => render(await loadScene(path), { ...PLAIN, up: "+y", ...options });
const front = (name, content, options) =>
  picture(saved(name, content), { camera: FRONT, shading: "unlit", ...options });
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const halves = [BALL.faces.slice(0, 100), BALL.faces.slice(100)].map((faces) => ({ ...BALL, faces }));

describe("the same ball", () => {
  it.each(
    Object.entries({
      "bom-crlf.obj": `\ufeff${OBJ.replaceAll("\n", "\r\n")}`,
      "cr.obj": OBJ.replaceAll("\n", "\r"),
      "utf16be.obj": utf16(OBJ).swap16(),
      "utf16le.obj": utf16(`${OBJ}# ${"é𝄞".repeat(30000)}\n`),
      "latin1.obj": Buffer.from(OBJ.replaceAll(" ", "\t").replaceAll("\n", " # é\n"), "latin1"),
      "continued.obj": OBJ.replaceAll("f ", "f \\\n "),
      "commas.obj": OBJ.replaceAll(".", ","),
      "spellings.obj": OBJ.replaceAll(" 0.", " +.").replace(/(\.\d+)\n/g, "$1D+00\n"),
      "mixed-forms.obj": `vt 0 0\nvn nan 0 0\n${OBJ.replace(/f (\d+) (\d+) (\d+)/g, "f $1/1/ $2//1 $3/7/9")}f 1 1 1\nf 1 2\n`,
      "millions.obj": objText({
        ...BALL,
        vertices: BALL.vertices.map(([x, y, z]) => [x + 652000.25, y + 6862000.5, z]),
      }),
      "microns.obj": objText({ ...BALL, vertices: BALL.vertices.map((xyz) => xyz.map((x) => x * 1e-6)) }),
      "binary.stl": binaryStl(BALL, "solid but binary"),
      "padded.stl": Buffer.concat([binaryStl(BALL), Buffer.alloc(2)]),
      "two-solids.STL": halves.map(textStl).join("").toUpperCase(),
      "utf16.stl": utf16(textStl(BALL)),
      "list.txt": triangleList(BALL),
      "text.ply": plainPly(BALL, "ascii", "\r\n"),
      "little.ply": plainPly(BALL, "binary_little_endian", "\r\n"),
      "shuffled.ply": ply("binary_big_endian", {
        face: [["short flags", "list int short vertex_index"], BALL.faces.map((face) => [7, face])],
        camera: [["list uchar float extras"], [[[1, 2]]]],
        vertex: [["double z", "uchar quality", "float x", "double y"], BALL.vertices.map(([x, y, z]) => [z, 1, x, y])],
      }),
      "stl-named.obj": binaryStl(BALL),
      "obj-named.stl": OBJ,
      "no-extension": plainPly(BALL, "ascii"),
    }),
  )("as %s gives the same picture", async (name, content) => {
    expect(differing(await picture(saved(name, content)), await picture(saved("clean.obj", OBJ)), 2)).toBeLessThan(4);
  });

  it("on standard input too, and an STL stands on Z", () => {
    const drawn = (input, ...words) =>
      readPng(run(["-", "--size", "40x40", "-o", "-", ...words], undefined, { input }).bytes);
    const tower = box([0, 0, 0], [1, 1, 4]);
    expect(differing(drawn(binaryStl(tower)), drawn(objText(tower), "--up", "+z"))).toBe(0);
    expect(differing(drawn(binaryStl(tower)), drawn(objText(tower)))).toBeGreaterThan(100);
  });
});

describe("PLY", () => {
  it("has strips, wound alike", async () => {
    const strips = {
      vertex: [XYZ, SQUARE],
      tristrips: [["list int int vertex_indices"], [[[0, 1, 3, -1, 1, 1, 3, 2]]]],
    };
    expect(
      covered(
        await front("a.ply", ply("ascii", { ...strips, tristrips: [strips.tristrips[0], [[[0, 1, 3, 2]]]] }), {
          cull: "back",
        }),
      ),
    ).toBe(400);
    expect(covered(await front("a.ply", ply("binary_little_endian", strips), { cull: "back" }))).toBe(400);
  });

  it.each([
    ["uchar", 51],
    ["float", 0.2],
  ])("has colours as %s", async (type, value) => {
    const vertex = [
      [...XYZ, `${type} blue`, `${type} green`, `${type} red`],
      SQUARE.map((xyz) => [...xyz, 0, 0, value]),
    ];
    expect(
      pixel(
        await front("a.ply", ply("ascii", { vertex, face: [["list uchar int vertex_indices"], [[[0, 1, 2, 3]]]] })),
        20,
        20,
      ),
    ).toEqual([51, 0, 0, 255]);
  });

  it("with no faces is points, the nearer on top", async () => {
    const vertex = [
      [...XYZ, "uchar red", "uchar green", "uchar blue"],
      [
        [0.05, 0.05, 1, 255, 0, 0],
        [0.05, 0.05, 0, 0, 255, 0],
        [1.05, 0.05, 0, 0, 0, 255],
      ],
    ];
    const image = await front("a.ply", ply("ascii", { vertex }), { pointSize: 1 });
    expect([covered(image), pixel(image, 20, 19), pixel(image, 30, 19)]).toEqual([
      2,
      [255, 0, 0, 255],
      [0, 0, 255, 255],
    ]);
  });
});

describe("glTF", () => {
  const red = { materials: [{ pbrMetallicRoughness: { baseColorFactor: [1, 0, 0, 0.1] } }] };

  it.each([
    [4, [0, 1, 2, 0, 2, 3], 400],
    [5, [0, 1, 3, 2], 400],
    [6, undefined, 400],
    [0, undefined, 4],
    [1, undefined, 42],
    [2, undefined, 80],
    [3, undefined, 61],
  ])("draws mode %i", async (mode, indices, area) => {
    const POSITION = SQUARE.map(([x, y]) => [x + 0.01, y + 0.01, 0]);
    const image = await front("a.glb", glb(gltf({ POSITION }, indices, { mode, material: 0 }, red)), {
      cull: "back",
      pointSize: 1,
    });
    expect(countPixels(image, (rgba) => String(rgba) === "255,0,0,255")).toBe(area);
  });

  it("follows the hierarchy, keeps a mirrored node's front, and uses the camera", async () => {
    const nodes = [
      { children: [1], matrix: [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 1, 0, 1] },
      { mesh: 0, translation: [1, 0, 0], rotation: [0, 0, 1, 0] },
      { camera: 0, translation: [0, 0, 5] },
    ];
    const cameras = [{ type: "orthographic", orthographic: { xmag: 2, ymag: 2, znear: 0, zfar: 9 } }];
    const image = await picture(
      saved(
        "a.gltf",
        gltf({ POSITION: SQUARE }, undefined, { mode: 6 }, { nodes, cameras, scenes: [{ nodes: [0, 2] }] }),
      ),
      { cull: "back" },
    );
    expect(countPixels(image, (rgba, x, y) => rgba[3] > 0 === (x < 20 && y < 20))).toBe(1600);
  });

  it("has linear vertex colours, and emission", async () => {
    const document = gltf(
      { POSITION: SQUARE, COLOR_0: SQUARE.map(() => [0.5, 0, 0, 1]) },
      undefined,
      { mode: 6, material: 0 },
      { materials: [{ emissiveFactor: [0, 1, 0] }] },
    );
    expect([
      pixel(await front("a.gltf", document), 20, 20)[0],
      pixel(await front("a.gltf", document, { shading: "phong" }), 20, 20)[1],
    ]).toEqual([188, 255]);
  });
});

describe("OBJ and MTL", () => {
  const texture = pngOf(1, 1, () => [0, 255, 0]);
  const materialFrom = async (mtl, files = {}, library = "a.mtl") => {
    const folder = folderWith({
      "a.obj": `mtllib ${library}\nusemtl My Paint\n${OBJ}`,
      "a.mtl": `newmtl my paint\n${mtl}`,
      ...files,
    });
    const scene = await loadScene(join(folder, "a.obj"));
    return { ...scene.objects[0].mesh.parts[0].material, warnings: scene.warnings };
  };

  it.each([
    "maps/my tex.png",
    "MAPS\\My Tex.PNG",
    "C:\\Users\\x\\maps\\my tex.png",
    "/home/x/maps/my tex.png",
    '"maps/my tex.png"',
    "-s 1 1 -bm 2 maps/my tex.png -clamp off",
  ])("find the texture %s", async (name) => {
    expect(await materialFrom(`Kd 0 0 0\nmap_Kd ${name}`, { "maps/my tex.png": texture })).toMatchObject({
      diffuse: [1, 1, 1],
      diffuseMap: { image: { width: 1 } },
      warnings: [],
    });
  });

  it.each([
    ["d 0.25\nTr 0.5", { opacity: 0.25 }],
    ["Tr 0,25", { opacity: 0.75 }],
    ["Tr 1", { opacity: 1 }],
    ["Ka 1 1 1\nKd .5 \\\n .25 0", { ambient: [0.5, 0.25, 0] }],
  ])("read %j", async (mtl, expected) => {
    expect(await materialFrom(mtl)).toMatchObject(expected);
  });

  it("take several libraries, and only warn of what is missing or remote", async () => {
    const { diffuse, warnings } = await materialFrom(
      "Kd 1 0 0\nmap_Kd gone.png\nmap_Ke http://example.invalid/x.png",
      {},
      "gone.mtl A.MTL",
    );
    expect([diffuse, ...warnings]).toEqual([
      [1, 0, 0],
      ...[/a\.obj:1: .*gone\.mtl/, /a\.mtl:3: .*gone\.png/, /nothing is fetched/].map((text) =>
        expect.stringMatching(text),
      ),
    ]);
  });

  it("draw polylines, hidden by surfaces", async () => {
    const image = await front(
      "a.obj",
      `${objText(square(-1, 1))}v -3 0.05 -1\nv 3 0.05 -1\nv -3 0.55 1\nv 3 0.55 1\nl 5 6\nl -2/1 -1/1\n`,
    );
    expect([19, 14].map((row) => countPixels(image, ([r, , , a], _, y) => y === row && a > 0 && r === 0))).toEqual([
      expect.toBeOneOf([20, 21, 22]),
      40,
    ]);
  });
});

describe("bad input", () => {
  const stl = binaryStl(BALL);
  const triangle = (rest) => gltf({ POSITION: SQUARE }, [0, 1, 2], {}, rest);

  it.each([
    ["a.stl", stl.subarray(0, -70), /says 400 triangles.* only 398/],
    [
      "a.stl",
      textStl(BALL)
        .slice(0, 4000)
        .replace(/\n[^\n]*$/, "\n vertex 1 2"),
      /a\.stl:\d+: the file ends/,
    ],
    [
      "a.ply",
      String(plainPly(BALL, "ascii")).replace("vertex 220", "vertex 4000000000"),
      /4,000,000,000 vertex elements/,
    ],
    ["a.ply", plainPly({ ...BALL, faces: [[0, 1, 999]] }, "ascii"), /a\.ply:231: .*vertex 999/],
    ["a.tri", "1 2 3\n4 5\n6 7 8\n", /a\.tri:2: /],
    ["a.gltf", triangle({ extensionsRequired: ["VENDOR_other_geometry"] }), /requires "VENDOR_other_geometry"/],
    [
      "a.gltf",
      triangle({
        nodes: [
          { name: "a", children: [1] },
          { name: "b", children: [0] },
        ],
      }),
      /"a" → "b" → "a"/,
    ],
    ["a.gltf", triangle({ accessors: [{ count: 2e9, type: "VEC3", componentType: 5126 }] }), /accessor 0 claims more/],
    ["a.gltf", triangle({ buffers: [{ uri: "https://example.invalid/a.bin" }] }), /nothing is fetched/],
    ["a.glb", glb(triangle()).subarray(0, -9), /cut short/],
    ["a.obj", "version https://git-lfs.github.com/spec/v1\n", /Git LFS/],
    ["a.json", { version: 7, future: 1 }, /version 7/],
    ["a.json", { objects: [{ mesh: "a.json" }] }, /not another scene/],
    ["a.json", { objects: [{ mesh: "/dev/zero" }] }, /not an ordinary file/],
  ])("%s %#: is refused by its cause", async (name, content, message) => {
    await expect(loadScene(saved(name, content))).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringMatching(message),
    });
  });

  it("counts triangles after instancing", async () => {
    const folder = folderWith({
      "a.obj": objText(sphere(100)),
      "s.json": { objects: Array(501).fill({ mesh: "a.obj" }) },
    });
    await expect(picture(join(folder, "s.json"))).rejects.toThrow("20,040,000 triangles");
  });

  it("cannot reach outside --root, even through a link", () => {
    const scene = (mesh) => ({ objects: [{ mesh }] });
    const folder = folderWith({
      "secret.obj": OBJ,
      "secret.mtl": "newmtl secret",
      "in/a.obj": `mtllib ../secret.mtl\nusemtl secret\n${OBJ}`,
      "in/up.json": scene("../secret.obj"),
      "in/via.json": scene("link.obj"),
    });
    symlinkSync("../secret.obj", join(folder, "in/link.obj"));
    for (const name of ["up.json", "via.json", "link.obj"]) {
      expect([
        run(["info", `in/${name}`], folder).status,
        run(["info", `in/${name}`, "--root", "in"], folder).stderr,
      ]).toEqual([0, expect.stringContaining("outside the root")]);
    }
    expect(JSON.parse(run(["info", "in/a.obj", "--root", "in", "--json"], folder).stdout).materials).toEqual([]);
    expect(run(["batch", "in", "--root", "in", "--out-dir", "out", "--size", "9x9"], folder).stdout).toContain(
      "3 failed",
    );
  });
});

it("a scene may have comments and trailing commas, in UTF-16", async () => {
  const folder = folderWith({ "a.obj": OBJ, "s.json": utf16('// a ball\n{ "objects": [{ "mesh": "a.obj", },], }') });
  expect((await loadScene(join(folder, "s.json"))).objects).toHaveLength(1);
});

it("a material's name matches however its accents are encoded", async () => {
  const path = saved("s.json", {
    materials: { "e\u0301": {} },
    objects: [{ shape: { type: "box" }, material: "\u00e9" }],
  });
  expect((await loadScene(path)).objects[0].material).toBeDefined();
});

it("render info tells what a file holds", () => {
  const { vertices, faces } = box([0, 0, 0], [1, 2, 3]);
  const path = saved(
    "a.obj",
    `mtllib gone.mtl\n${objText({ vertices: [...vertices, [0, 0, 9]], faces: [...faces, [0, 2, 8]] })}`,
  );
  expect(JSON.parse(run(["info", path, "--json"]).stdout)).toMatchObject({
    counts: { vertices: 9, faces: 7, triangles: 13, openEdges: 2, nonManifoldEdges: 1 },
    bounds: { min: [0, 0, 0], max: [1, 2, 9] },
    missingFiles: [expect.stringContaining("gone.mtl")],
  });
  expect(run(["info", path]).stdout).toMatch(/^open edges +2$/m);
});

it("the JSON Schema takes a scene and refuses a misspelt key", () => {
  const read = (path) => JSON.parse(readFileSync(join(ROOT, path), "utf8"));
  const validate = new Ajv({ strict: false }).compile(read("dist/scene.schema.json"));
  const scene = read("scenes/still-life.json");
  expect([validate(scene), validate({ ...scene, materials: { clay: { shinyness: 1 } } })]).toEqual([true, false]);
});
