import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { gltf, pngOf } from "../../fixtures/files.mjs";
import { createScene, loadScene } from "../../src/index.js";
import { FileCache } from "../../src/read/files/file-cache.js";
import { readScene } from "../../src/read/input.js";
import { Reading } from "../../src/read/reading.js";
import { materialsIn } from "../../src/scene/scene.js";
import { folderWith, run } from "../helpers.js";

const PICTURE = pngOf(2, 2, () => [255, 0, 0]);
const TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";
const OBJ = `mtllib a.mtl\nusemtl m\n${TRIANGLE}`;
const REFUSAL = /photo\.png": it is outside .*--root/;
const CORNERS = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
];

const obj = (texture, folder = "in") => ({
  [`${folder}/a.obj`]: OBJ,
  [`${folder}/a.mtl`]: `newmtl m\nmap_Kd ${texture}`,
});
const scene = (diffuseMap) => ({
  materials: { m: { diffuseMap } },
  objects: [{ shape: { type: "box" }, material: "m" }],
});
const ply = (texture) =>
  `ply\nformat ascii 1.0\ncomment TextureFile ${texture}\nelement vertex 3\n${["x", "y", "z", "s", "t"]
    .map((name) => `property float ${name}\n`)
    .join(
      "",
    )}element face 1\nproperty list uchar int vertex_indices\nend_header\n0 0 0 0 0\n1 0 0 0 0\n0 1 0 0 0\n3 0 1 2\n`;
const texturedGltf = (uri) =>
  gltf(
    { POSITION: CORNERS, TEXCOORD_0: CORNERS.map(() => [0, 0]) },
    undefined,
    { material: 0 },
    {
      images: [{ uri }],
      textures: [{ source: 0 }],
      materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }],
    },
  );

/** A folder with a private picture, these files, and these symbolic links. */
function site(files, links = {}) {
  const folder = folderWith({ "private/photo.png": PICTURE, "in/other": "", ...files });
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(folder, name));
  return folder;
}

const outcome = ({ objects, warnings }) => [materialsIn(objects).some(({ diffuseMap }) => diffuseMap), warnings];
const LET_IN = [true, []];
const KEPT_OUT = [false, [expect.stringMatching(REFUSAL)]];

describe("a model may not name a file in another folder", () => {
  const PHOTO = "../private/photo.png";
  it.each([
    ["by an MTL map", "a.obj", obj(PHOTO)],
    ["by a PLY texture", "a.ply", { "in/a.ply": ply(PHOTO) }],
    ["by a glTF image", "a.gltf", { "in/a.gltf": texturedGltf(PHOTO) }],
    ["as glTF named like a scene", "a.json", { "in/a.json": texturedGltf(PHOTO) }],
    ["as a scene named like a model", "a.stl", { "in/a.stl": scene(PHOTO) }],
    ["as the mesh of a scene", "s.json", { "in/s.json": { objects: [{ mesh: "a.obj" }] }, ...obj(PHOTO) }],
    ["through a link", "a.obj", obj("photo.png"), { "in/photo.png": PHOTO }],
    ["through a link in another letter case", "a.obj", obj("PHOTO.png"), { "in/photo.png": PHOTO }],
    ["through a linked folder", "a.obj", obj("maps/photo.png"), { "in/maps": "../private" }],
    ["through a link called textures", "a.obj", obj("../textures/photo.png"), { textures: "private" }],
    [
      "through a link whose .. follows another link",
      "a.obj",
      { ...obj("photo.png"), "private/deep/other": "", "in/decoy.png": PICTURE, "private/decoy.png": PICTURE },
      { "in/deep": "../private/deep", "in/photo.png": "deep/../decoy.png" },
    ],
  ])("%s, unless the root holds it", async (_, name, files, links) => {
    const folder = site(files, links);
    const path = join(folder, "in", name);
    expect(outcome(await loadScene(path))).toEqual(KEPT_OUT);
    for (const root of [folder, "/"]) expect(outcome(await loadScene(path, { root }))).toEqual(LET_IN);
  });

  it("by its full path, with the same words whether it exists or not", async () => {
    const photo = join(site({}), "private/photo.png");
    const warnings = [];
    for (const path of [photo, photo.replace("private", "absent")])
      warnings.push((await loadScene(join(site(obj(path)), "in/a.obj"))).warnings[0].replace(/.*": /, ""));
    expect(warnings).toEqual([expect.stringContaining("--root"), warnings[0]]);
  });

  it("as a buffer, a material library or a sky, even in a folder called textures", async () => {
    const document = gltf({ POSITION: CORNERS });
    const data = Buffer.from(document.buffers[0].uri.split(",")[1], "base64");
    document.buffers[0].uri = "../textures/data.bin";
    const folder = site({
      "in/a.gltf": document,
      "textures/data.bin": data,
      "in/a.obj": OBJ.replace("a.mtl", "../textures/b.mtl"),
      "textures/b.mtl": "newmtl m",
      "in/a.stl": { objects: [], render: { environment: "../private/sky.hdr" } },
    });
    await expect(loadScene(join(folder, "in/a.gltf"))).rejects.toThrow(/data\.bin": it is outside.*--root/);
    for (const name of ["a.obj", "a.stl"])
      expect((await loadScene(join(folder, "in", name))).warnings).toEqual([expect.stringContaining("--root")]);
  });

  it("by the name that its uploader gave it", async () => {
    const path = join(site({ "in/upload": scene(PHOTO) }), "in/upload");
    expect(outcome(await loadScene(path, { name: "scene.json" }))).toEqual(KEPT_OUT);
  });

  it("though its scene, or an earlier job, has read that file", async () => {
    const both = { ...scene(PHOTO), objects: [{ shape: { type: "box" }, material: "m" }, { mesh: "a.obj" }] };
    const folder = site({ ...obj(PHOTO), ...obj("photo.png", "private"), "in/s.json": both });
    expect((await loadScene(join(folder, "in/s.json"))).warnings).toEqual(KEPT_OUT[1]);
    const cache = new FileCache(9, 1e9);
    const read = async (name) => outcome(await readScene(join(folder, name), new Reading({ cache })));
    expect([await read("private/a.obj"), await read("in/a.obj")]).toEqual([LET_IN, KEPT_OUT]);
  });

  it("when it is piped in, though a scene may", () => {
    const cwd = join(site(obj(PHOTO)), "in");
    const warnings = (input) => JSON.parse(run(["info", "-", "--json"], cwd, { input }).stdout).warnings;
    expect([warnings(OBJ), warnings(JSON.stringify(scene(PHOTO)))]).toEqual([KEPT_OUT[1], []]);
  });
});

describe("a model may name", () => {
  it.each([
    ["a file below its folder", { ...obj("maps/t.png"), "in/maps/t.png": PICTURE }],
    ["a picture in textures beside its folder", { ...obj("../textures/deep/t.png"), "textures/deep/t.png": PICTURE }],
    ["such a picture by its name alone", { ...obj("C:\\maps\\t.png"), "Textures/t.png": PICTURE }],
    [
      "the files that it is linked with",
      { ...obj("t.png", "store"), "store/t.png": PICTURE },
      Object.fromEntries(["a.obj", "a.mtl", "t.png"].map((name) => [`in/${name}`, `../store/${name}`])),
    ],
    ["those where it leads", { ...obj("t.png", "store"), "store/t.png": PICTURE }, { "in/a.obj": "../store/a.obj" }],
  ])("%s", async (_, files, links) => {
    expect(outcome(await loadScene(join(site(files, links), "in/a.obj")))).toEqual(LET_IN);
  });
});

it("a scene that the user names or builds may name any file", async () => {
  const description = scene("../private/photo.png");
  const folder = join(site({ "in/s.jsonc": description }), "in");
  expect(outcome(await loadScene(join(folder, "s.jsonc")))).toEqual(LET_IN);
  expect(outcome(await createScene(description, { folder }))).toEqual(LET_IN);
  expect(outcome(await createScene(description, { folder, root: folder }))).toEqual(KEPT_OUT);
});

describe("what a search of a folder finds", () => {
  const files = {
    "work/in/near.json": scene("../t.png"),
    "work/in/far.json": scene("../../private/photo.png"),
    "work/t.png": PICTURE,
    "work/near.obj": TRIANGLE,
    "private/far.obj": TRIANGLE,
  };
  const links = { "work/in/near-link.obj": "../near.obj", "work/in/far-link.obj": "../../private/far.obj" };
  const batch = (cwd, ...words) =>
    JSON.parse(run(["batch", ...words, "--out-dir", "out", "--size", "8x8", "--json"], cwd).stdout).jobs;

  it.each(["in", "in/*"])("by %s is kept to that folder and the working one", (word) => {
    const jobs = batch(join(site(files, links), "work"), word);
    expect(jobs.map(({ input, error, warnings }) => [input, [error ?? [], warnings].flat()])).toEqual([
      ["in/far-link.obj", [expect.stringMatching(/far-link\.obj: it is outside .*--root/)]],
      ["in/far.json", KEPT_OUT[1]],
      ["in/near-link.obj", []],
      ["in/near.json", []],
    ]);
  });

  it("leaves no hash of a refused file among the receipts", () => {
    const cwd = join(site(files), "work");
    batch(cwd, "in");
    const receipts = readdirSync(join(cwd, "out/.frontmost")).map((name) => join(cwd, "out/.frontmost", name));
    expect(receipts.map((path) => /photo/.test(readFileSync(path, "utf8")))).toEqual([false]);
  });
});
