import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { gltf, plainPly, pngOf } from "../../fixtures/files.mjs";
import { box } from "../../fixtures/meshes.mjs";
import { COMMAND, folderWith, readPng, run } from "../helpers.js";
import { spawnSync } from "../processes.js";

const RED = pngOf(2, 2, () => [255, 0, 0]);
const TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";
const CUBE = { objects: [{ shape: { type: "box" } }], render: { size: [16, 16] } };
const chair = (texture) => ({
  "chair.obj": `mtllib chair.mtl\nusemtl m\n${TRIANGLE}`,
  "chair.mtl": `newmtl m\nmap_Kd ${texture}\n`,
  [texture]: RED,
});
const textured = (diffuseMap, rest) => ({
  materials: { m: { diffuseMap } },
  objects: [{ shape: { type: "box" }, material: "m" }],
  ...rest,
});
const contents = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => lstatSync(join(folder, name)).isFile())
    .map((name) => [name, readFileSync(join(folder, name), "latin1")]);
const shell = (line, cwd) =>
  spawnSync("sh", ["-c", `render() { "${process.execPath}" "${COMMAND}" "$@"; }; ${line}`], { cwd, encoding: "utf8" });

describe("no output replaces an input", () => {
  const POINTS = gltf({ POSITION: [[0, 0, 0]] }, undefined, { mode: 0 }, { images: [{ uri: "a.png" }] });
  it.each([
    [
      "chair.obj -o chair.png",
      chair("chair.png"),
      /output, chair\.png, would replace chair\.png, which chair\.obj reads/,
    ],
    ["chair.obj --format png -o chair.mtl", chair("t.png"), /replace chair\.mtl, which chair\.obj/],
    ...["map_Ks -s 2 2 t.png", "refl -type cube_top T.PNG\nrefl u.png", "newmtl unused\nmap_Kd maps/t.png"].map(
      (line) => [
        "chair.obj -o t.png",
        { ...chair("t.png"), "chair.mtl": `newmtl m\n${line}` },
        /t\.png, which chair\.obj/,
      ],
    ),
    [
      "in/chair.obj -o t.png",
      { "in/chair.obj": `mtllib m.mtl\n${TRIANGLE}`, "in/m.mtl": "newmtl m\nmap_Kd ../t.png", "t.png": RED },
      /t\.png, which/,
    ],
    ...[{ objects: 1 }, { objects: [{ mesh: "absent.obj" }] }].map((fault) => [
      "batch a.json z.json --out-dir .",
      { "a.json": CUBE, "z.json": textured("a.png", fault), "a.png": RED },
      /of a\.json.*z\.json reads/,
    ]),
    [
      "batch a.json z.json --out-dir .",
      { "a.json": CUBE, "z.json": { objects: [{ mesh: "absent.obj" }, { mesh: "chair.obj" }] }, ...chair("a.png") },
      /of a\.json.*z\.json reads/,
    ],
    [
      "batch . --out-dir .",
      { "a.json": CUBE, "z.gltf": { ...POINTS, buffers: [{ uri: "absent.bin" }] }, "a.png": RED },
      /of a\.json.*z\.gltf reads/,
    ],
    [
      "a.ply -o u.png",
      {
        "a.ply": plainPly(box([0, 0, 0], [1, 1, 1]), "ascii")
          .toString()
          .replace("element", "comment TextureFile u.png\nelement"),
        "u.png": RED,
      },
      /u\.png, which a\.ply reads/,
    ],
    ["s.json --format png -o ./s.json", { "s.json": CUBE }, /\.\/s\.json, would replace the input s\.json/],
    ["chair.obj --explain t.png", chair("t.png"), /--explain picture, t\.png, would replace t\.png/],
    ["s.json -o a.png --explain ./a.png", { "s.json": CUBE }, /would replace the output a\.png/],
    ["chair.obj --turntable 3 -o t.png", chair("t-0002.png"), /t-0002\.png, which chair\.obj/],
    ["compare chair.obj -o t.png", chair("t.png"), /t\.png, which chair\.obj/],
    ["diff a.png b.png -o b.png", { "a.png": RED, "b.png": pngOf(2, 2, () => [0, 0, 0]) }, /the input b\.png/],
    ["batch . --out-dir .", chair("chair.png"), /output of chair\.obj, chair\.png, would replace chair\.png, which/],
    [
      "batch a.json z.json --out-dir .",
      { "a.json": CUBE, "z.json": textured("a.png"), "a.png": RED },
      /of a\.json.*z\.json reads/,
    ],
    [
      "batch . --out-dir . --shard 1/2",
      { "a.json": CUBE, "z.gltf": POINTS, "a.png": RED },
      /of a\.json.*z\.gltf reads/,
    ],
    [
      "batch m.json --out-dir .",
      {
        "m.json": { jobs: ["a.json", "chair.obj"] },
        "a.json": CUBE,
        ...chair("A.PNG"),
        "chair.mtl": "newmtl m\nmap_Kd a.png",
        "a.png": RED,
      },
      /chair\.obj reads/,
    ],
    ["test chair.obj --golden . --update", chair("chair.png"), /golden file of chair\.obj.*chair\.obj reads/],
    ["test chair.obj --golden g --report .", chair("chair.diff.png"), /report on chair\.obj, chair\.diff\.png/],
    [
      "test index.html --golden g --report .",
      { "index.html": CUBE },
      /the report, index\.html, would replace the input/,
    ],
    [
      "test a.json a.actual.json --golden g --report g",
      { "a.json": CUBE, "a.actual.json": CUBE, "g/a.actual.png": RED },
      /report on a\.json/,
    ],
  ])("in render %s", (line, files, message) => {
    const folder = folderWith(files);
    const before = contents(folder);
    expect(run(line.split(" "), folder)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect(contents(folder)).toEqual(before);
  });

  it.each([
    ["a symbolic link", (folder) => symlinkSync("../t.png", join(folder, "out/chair.png"))],
    ["a hard link", (folder) => linkSync(join(folder, "t.png"), join(folder, "out/chair.png"))],
  ])("through %s", (_, link) => {
    const folder = folderWith({ ...chair("t.png"), "out/other": "" });
    link(folder);
    for (const words of ["chair.obj -o out/chair.png", "batch chair.obj --out-dir out"])
      expect(run(words.split(" "), folder)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/out\/chair\.png.* t\.png/),
      });
    expect(readFileSync(join(folder, "t.png"))).toEqual(RED);
  });

  it("through standard input or output", () => {
    const folder = folderWith({ "s.json": CUBE });
    const lines = [
      "render - --format png -o s.json < s.json",
      "render s.json -o - >> s.json",
      "render s.json -o /dev/stdout >> s.json",
    ];
    expect(lines.map((line) => shell(line, folder).status)).toEqual([2, 2, 2]);
    expect(JSON.parse(readFileSync(join(folder, "s.json")))).toEqual(CUBE);
  });

  it("but a batch replaces its own earlier outputs beside its inputs", () => {
    const folder = folderWith(chair("t.png"));
    const widths = ["9x9", "12x12"].map((size) => {
      run(["batch", ".", "--out-dir", ".", "--size", size], folder);
      return readPng(readFileSync(join(folder, "chair.png"))).width;
    });
    expect(widths).toEqual([9, 12]);
  });
});

describe("writing a file", () => {
  it("keeps its mode whatever the umask", () => {
    const folder = folderWith({ "s.json": CUBE, "out.png": "" });
    chmodSync(join(folder, "out.png"), 0o666);
    expect(shell("umask 077; render s.json && render s.json -o new.png", folder).status).toBe(0);
    expect(["out.png", "new.png"].map((name) => statSync(join(folder, name)).mode & 0o777)).toEqual([0o666, 0o600]);
  });

  it("follows links to a file that does not exist yet, and refuses a loop", () => {
    const folder = folderWith({ "s.json": CUBE, "in/other": "" });
    symlinkSync("in/next.png", join(folder, "out.png"));
    symlinkSync("../new/last.png", join(folder, "in/next.png"));
    symlinkSync("loop.png", join(folder, "loop.png"));
    expect(run(["s.json"], folder).status).toBe(0);
    expect([
      lstatSync(join(folder, "out.png")).isSymbolicLink(),
      readPng(readFileSync(join(folder, "new/last.png"))).width,
    ]).toEqual([true, 16]);
    expect(run(["s.json", "-o", "loop.png"], folder)).toMatchObject({
      status: 3,
      stderr: expect.stringContaining("loop"),
    });
  });

  it("appends to an open descriptor, frame after frame", () => {
    const folder = folderWith({ "s.json": CUBE, log: "earlier\n" });
    const { status } = shell(
      "render s.json -o /dev/stdout >> log && render s.json --turntable 2 -o /dev/fd/3 3>> log",
      folder,
    );
    const log = readFileSync(join(folder, "log"), "latin1");
    expect([status, log.startsWith("earlier\n\x89PNG"), log.split("IEND").length - 1]).toEqual([0, true, 3]);
  });
});

it.each([
  ["batch", "--out-dir", "out"],
  ["test", "--update", "--golden", "out"],
])("render %s goes on when its terminal streams close", async (command, ...words) => {
  const folder = folderWith(Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`${at}.json`, CUBE])));
  const child = spawn(process.execPath, [COMMAND, command, ".", ...words], { cwd: folder });
  child.stdout.destroy();
  child.stderr.destroy();
  expect([
    (await once(child, "exit"))[0],
    existsSync(join(folder, "out/39.png")),
    existsSync(join(folder, "out/9.png")),
  ]).toEqual([0, true, true]);
});

it.each([
  ["batch", "a.obj", "--out-dir", "o", "--qeue=redis://:hunter2@127.0.0.1:1"],
  ["batch", "a.obj", "--out-dir", "o", "--qeue=:hunter2@127.0.0.1:1"],
  ["batch", "redis://user:hunter2@127.0.0.1:1", "--out-dir", "o", "--json"],
  ["batch", "a.obj", "--out-dir", "o", "--timeout", "redis://:hunter2@127.0.0.1:1"],
  ["batch", "a.obj", "--out-dir", "o", "--queue", "redis://:hunter2/x@127.0.0.1:1"],
  ["batch", "a.obj", "--out-dir", "o", "--queue", "http://:hunter2@127.0.0.1:1"],
  ["workr", "rediss://127.0.0.1:1?password=hunter2"],
  ["a.obj", "redis://:hunter2@127.0.0.1:1"],
])("no password is repeated for %s %s %s %s %s %s", (...words) => {
  const { status, stdout, stderr } = run(words, folderWith({ "a.obj": TRIANGLE }));
  expect([status, stderr.includes("error"), (stdout + stderr).includes("hunter")]).toEqual([2, true, false]);
});
