// Spoils valid files at random. MUTATIONS=50000 makes a long run of it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { binaryStl, glb, gltf, plainPly, ply, pngOf, textStl, triangleList } from "../../fixtures/files.mjs";
import { box, objText, seeded, triangulated } from "../../fixtures/meshes.mjs";
import { InputError, loadScene, renderFile } from "../../src/index.js";
import { HIDDEN_SURFACE_ALGORITHMS, STYLES } from "../../src/options/values.js";
import { folderWith } from "../helpers.js";

const CUBE = box([0, 0, 0], [1.5, 2, 1]);
const DOCUMENT = gltf(
  { POSITION: CUBE.vertices },
  triangulated(CUBE).faces.flat(),
  { material: 0 },
  { materials: [{ alphaMode: "BLEND" }], nodes: [{ children: [1], scale: [1, 2, 1] }, { mesh: 0 }] },
);
const FILES = {
  "a.obj": `mtllib a.mtl\no a\nusemtl m\ns 1\nvt 0.5 1\nvn 0 1 0\n${objText(CUBE)}v 1 1 4 1 0 0\nf 1/1/1 2/1/1 -1/1/1 4/1/1 5/1/1\nl 1 9\np 2\n`,
  "a.mtl": "newmtl m\nKd 1 0.5 0\nKs 1 1 1\nNs 20\nd 0.5\nmap_Kd -s 2 2 a.png\nbump a.png -bm 2\n",
  "a.png": pngOf(3, 2, (x) => [80 * x, 0, 0, 200]),
  "binary.stl": binaryStl(CUBE),
  "text.stl": textStl(CUBE),
  "a.tri": triangleList(CUBE),
  "text.ply": plainPly(CUBE, "ascii"),
  "strips.ply": ply("binary_big_endian", {
    vertex: [["float x", "float y", "double z"], CUBE.vertices],
    tristrips: [["list int int vertex_indices"], [[[0, 1, 2, 3, -1, 4, 5, 6]]]],
  }),
  "a.gltf": JSON.stringify(DOCUMENT),
  "a.glb": glb(DOCUMENT),
  "a.json": JSON.stringify({
    camera: { eye: [4, 5, 9], target: [0, 1, 0], up: [0, 1, 0], fov: 35 },
    lights: [{ type: "spot", position: [1, 9, 3], direction: [0, -1, 0], angle: 40, shadows: true }],
    materials: { m: { diffuse: "#abc", shininess: 3, opacity: 0.5 } },
    overlay: [
      {
        type: "arrow",
        points: [
          [2, 3],
          [0, 1, 0],
        ],
        width: 2,
      },
      { type: "circle", at: [9, 9], radius: 4, fill: "red" },
    ],
    objects: [
      {
        shape: {
          type: "tube",
          points: [
            [0, 0, 0],
            [1, 2, 0],
          ],
          sides: 3,
          steps: 2,
        },
      },
      { shape: { type: "sphere", radius: 0.5, segments: 4 } },
      { mesh: "a.tri", material: "m", scale: 2, rotate: [1, 2, 3], translate: [0, 1, 0], crease: 20 },
    ],
  }),
};
const WORDS = [
  "0",
  "-1",
  "1e308",
  "1e-320",
  "4294967296",
  "99999",
  "nan",
  "",
  "\n",
  "\\\n",
  "/",
  " ",
  "\0",
  "\xff",
  "[",
  '"',
  "null",
  "1e30",
  "0.5",
];

function mutated(bytes, random) {
  const pick = (count) => Math.floor(random() * count);
  let text = Buffer.from(bytes).toString("latin1");
  for (let edits = 1 + pick(3); edits > 0; edits--) {
    const at = pick(text.length);
    const [before, after] = [text.slice(0, at), text.slice(at)];
    text = [
      () => before + String.fromCharCode(pick(256)) + after.slice(1),
      () => before + after.slice(1 + pick(12)),
      () => before + text.substr(pick(text.length), pick(40)) + after,
      () => before + WORDS[pick(WORDS.length)] + after,
      () => before + after.replace(/-?[\d.]+/, WORDS[pick(WORDS.length)]),
      () => before + after.replace(/-?[\d.]+/, WORDS[pick(6)]),
      () => before,
    ][pick(7)]();
  }
  return Buffer.from(text, "latin1");
}

it.each(Object.keys(FILES))("a spoilt %s gives a picture or an input error", { timeout: 3_000_000 }, async (name) => {
  const folder = folderWith(FILES);
  const outcomes = new Set();
  for (let seed = 0; seed < Number(process.env.MUTATIONS ?? 200); seed++) {
    writeFileSync(join(folder, name), mutated(FILES[name], seeded(seed)));
    const options = {
      size: [24, 16],
      algo: HIDDEN_SURFACE_ALGORITHMS[seed % 7],
      style: STYLES[seed % 4],
      format: seed % 3 ? "png" : "svg",
      threads: 1,
    };
    try {
      const scene = await loadScene(join(folder, /mtl|png/.test(name) ? "a.obj" : name));
      const { bytes } = await renderFile(scene, options);
      if (options.format === "svg") expect(String(bytes).replace(/base64,[^"]*/, "")).not.toMatch(/NaN|Infinity/);
      outcomes.add(scene.warnings.length > 0 ? "warning" : "picture");
    } catch (error) {
      if (!(error instanceof InputError)) throw new Error(`seed ${seed}`, { cause: error });
      outcomes.add("refusal");
    }
  }
  expect(outcomes.size).toBeGreaterThan(1);
});
