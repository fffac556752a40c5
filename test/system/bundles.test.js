// The built library as applications get it: imported, required, and bundled into one file with nothing beside it.

import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { encode } from "jpeg-js";
import { PNG } from "pngjs";
import { beforeAll, expect, it } from "vitest";
import { bmpOf, meshXml, modelXml, offText, tgaOf, threeMf, webpOf } from "../../fixtures/containers.mjs";
import { binaryStl, glb, plainPly } from "../../fixtures/files.mjs";
import { Gltf } from "../../fixtures/gltf.mjs";
import { tiledJpeg } from "../../fixtures/jpeg.mjs";
import { box, objText, seeded, sphere, triangulated } from "../../fixtures/meshes.mjs";
import { loadScene, renderFile } from "../../src/index.js";
import { FORMATS } from "../../src/options/values.js";
import { folderWith, ROOT } from "../helpers.js";
import { execFileSync } from "../processes.js";

const CUBE = triangulated(box([0, 0, 0], [1, 2, 3]));
const PICTURE = { width: 8, height: 8, data: Buffer.from(Array.from({ length: 256 }, (_, at) => (at * 37) | 3)) };
const TEXTURES = {
  jpg: encode(PICTURE).data,
  // So large a one has a thread of its own.
  "large.jpg": tiledJpeg(seeded(1), 2048, 2048),
  png: PNG.sync.write(
    { ...PICTURE, height: 4, data: Buffer.from(Uint8Array.from(PICTURE.data).buffer) },
    { bitDepth: 16 },
  ),
  webp: await webpOf(PICTURE),
  tga: tgaOf(PICTURE),
  bmp: bmpOf(PICTURE),
};
const MODELS = {
  "a.obj": objText(CUBE),
  "stl.stl": binaryStl(CUBE),
  "ply.ply": plainPly(CUBE, "ascii"),
  "off.off": offText(CUBE),
  "xyz.xyz": sphere(12)
    .vertices.map((vertex) => vertex.join(" "))
    .join("\n"),
  "3mf.3mf": threeMf(modelXml(`<object id="1">${meshXml(CUBE)}</object>`)),
  "draco.glb": glb((await new Gltf().packWithDraco()).toJSON()),
  "meshopt.glb": glb((await new Gltf().packWithMeshopt()).toJSON()),
  "text.json": `// With a comment.
    { "objects": [{ "mesh": "a.obj" }], "overlay": [{ "type": "text", "at": [2, 30], "text": "Ø20", "size": 20 }] }`,
};
const files = {};
for (const [kind, bytes] of Object.entries(TEXTURES)) {
  files[`texture.${kind}`] = bytes;
  files[`${kind}.mtl`] = `newmtl m\nmap_Kd texture.${kind}\n`;
  MODELS[`${kind}.obj`] =
    `mtllib ${kind}.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n`;
}
const inputs = folderWith({ ...files, ...MODELS });
const OPTIONS_FOR = { pfm: { pass: "depth" }, dxf: { style: "hidden-line" } };
const JOBS = [
  ...Object.keys(MODELS).map((name) => [name, {}]),
  ...FORMATS.map((format) => ["stl.stl", { format, ...OPTIONS_FOR[format] }]),
  ["text.json", { format: "pdf", algo: "zbuffer" }],
  ["stl.stl", { algo: "pathtrace", samples: 2 }],
].map(([name, options]) => [join(inputs, name), { size: [48, 48], ...options }]);

const BODY = `
async function hashesFrom(renderer) {
  const hashes = [];
  for (const [path, options] of ${JSON.stringify(JOBS)}) {
    const { bytes } = await renderer.renderFile(await renderer.loadScene(path), options);
    hashes.push(createHash("sha256").update(bytes).digest("hex"));
  }
  return hashes;
}
async function hasWorkers(renderer) {
  const scene = await renderer.loadScene(${JSON.stringify(JOBS[0][0])});
  for (let attempt = 0; attempt < 500; attempt++) {
    const { stats, notes } = await renderer.render(scene, { threads: 2 });
    if (notes.length > 0) return notes;
    if (stats.workerTasks > 0) return true;
  }
}
const trial = async (renderer) => ({ hashes: await hashesFrom(renderer), hasWorkers: await hasWorkers(renderer) });
(async () => {
  const here = await trial(frontmost);
  const renderer = await frontmost.createRenderer();
  const elsewhere = await trial(renderer);
  await renderer.close();
  const isInputError = await assertGolden(new Uint8Array(), 1).catch((error) => error instanceof frontmost.InputError);
  console.log(JSON.stringify({ here, elsewhere, isInputError }));
})();`;

const app = folderWith({
  "app.mjs": `import { createHash } from "node:crypto";
    import * as frontmost from "frontmost";
    import { assertGolden } from "frontmost/testing";${BODY}`,
  "app.cjs": `const { createHash } = require("node:crypto");
    const frontmost = require("frontmost");
    const { assertGolden } = require("frontmost/testing");${BODY}`,
});
mkdirSync(join(app, "node_modules"));
symlinkSync(ROOT, join(app, "node_modules/frontmost"), "junction");
const node = (cwd, ...words) => execFileSync(process.execPath, words, { cwd, encoding: "utf8", stdio: "pipe" });
/** As in Jest, and in Node before 20.19. */
const WITHOUT_REQUIRE_OF_ESM = process.features.require_module ? ["--no-experimental-require-module"] : [];
let expected;

beforeAll(async () => {
  const hashes = [];
  for (const [path, options] of JOBS) {
    const scene = await loadScene(path);
    const { bytes, warnings } = await renderFile(scene, options);
    expect([...scene.warnings, ...warnings]).toEqual([]);
    hashes.push(createHash("sha256").update(bytes).digest("hex"));
  }
  const trial = { hashes, hasWorkers: true };
  expected = { here: trial, elsewhere: trial, isInputError: true };
}, 60_000);

it.each(["app.mjs", "app.cjs"])("%s draws what the source draws", (name) => {
  expect(JSON.parse(node(app, name))).toEqual(expected);
});

it.each([
  ["app.mjs", "esm", {}],
  ["app.mjs", "esm", { minify: true }],
  ["app.mjs", "cjs", { minify: true, keepNames: true }],
  ["app.cjs", "cjs", {}],
])("%s, bundled as %s with %j, draws the same with no file beside it", (name, format, options) => {
  const folder = folderWith();
  const bundle = format === "esm" ? "bundle.mjs" : "bundle.cjs";
  const paths = { entryPoints: [join(app, name)], outfile: join(folder, bundle) };
  expect(buildSync({ ...paths, bundle: true, platform: "node", format, ...options }).warnings).toEqual([]);
  expect(JSON.parse(node(folder, bundle))).toEqual(expected);
  expect(readdirSync(folder)).toEqual([bundle]);
});

it("the command reads every model with its dependencies alone", () => {
  const copy = folderWith();
  for (const part of ["bin", "dist"]) cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  for (const name of Object.keys(JSON.parse(readFileSync(join(ROOT, "package.json"))).dependencies)) {
    const link = join(copy, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), link, "junction");
  }
  const names = Object.keys(MODELS);
  const models = join(inputs, `{${names}}`);
  node(
    copy,
    ...WITHOUT_REQUIRE_OF_ESM,
    "bin/render.js",
    "batch",
    models,
    "--size",
    "48×48",
    "--strict",
    "--out-dir",
    "out",
  );
  expect(readdirSync(join(copy, "out")).filter((name) => name.endsWith(".png"))).toHaveLength(names.length);
});

it("gives require and import the very same functions", () => {
  const program = `import("frontmost").then((imported) =>
    console.log(util.isDeepStrictEqual({ ...imported }, { ...require("frontmost") }), typeof imported.render))`;
  expect(node(app, "-e", program)).toBe("true function\n");
});

// Jest runs a test's modules through node:vm, with its own `require` and no way to load an ES module.
it("draws in a sandbox that has only require", () => {
  const program = `
    const context = vm.createContext({ process, Buffer, URL, TextDecoder, TextEncoder, performance, setTimeout, structuredClone });
    const modules = {};
    const requireFrom = (parent) => (name) => {
      const file = require("node:module").createRequire(parent).resolve(name);
      if (!path.isAbsolute(file)) return require(file);
      if (!modules[file]) {
        const run = vm.compileFunction(fs.readFileSync(file, "utf8"), ["module", "require"], { parsingContext: context });
        run((modules[file] = {}), requireFrom(file));
      }
      return modules[file].exports;
    };
    const { loadScene, renderFile } = requireFrom(path.resolve("app.cjs"))("frontmost");
    (async () => {
      for (const [file, options] of ${JSON.stringify(JOBS)}) {
        const { bytes } = await renderFile(await loadScene(file), options);
        console.log(require("node:crypto").createHash("sha256").update(bytes).digest("hex"));
      }
    })();`;
  expect(
    node(app, ...WITHOUT_REQUIRE_OF_ESM, "-e", program)
      .trim()
      .split("\n"),
  ).toEqual(expected.here.hashes);
});
