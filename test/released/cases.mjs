// The pictures that every release must go on drawing, by name.
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { INPUTS, LIGHTS, MATERIALS, PHYSICAL, SHAPES } from "./inputs.mjs";

const RASTERISERS = ["zbuffer", "painter", "bsp", "watkins", "scanline-zbuffer", "warnock"];
const ALGORITHMS = [...RASTERISERS, "raytrace"];
const SHADINGS = ["flat", "gouraud", "phong", "blinn", "unlit"];
const PATTERNS = ["rotated", "regular", "jittered", "random", "poisson", "adaptive"];
const VECTOR_FORMATS = ["ps", "eps", "pdf", "svg"];
const VIEWS = "front back left right top bottom isometric dimetric trimetric cavalier cabinet one-point two-point";
const PATHS = { algo: "pathtrace", samples: 4, size: [40, 30] };
const INSIDE = { eye: [0.3, 0.2, 1.2], fov: 100 };

export const RELEASES = Object.keys(INPUTS);

/** Each case is [input, options, the first release that could draw it]. */
export const CASES = new Map();
let since = RELEASES[0];

/** Adds every combination of the lists' values, for each input. */
function add(inputs, fixed = {}, lists = {}) {
  const choices = Object.entries(lists).reduce(
    (all, [key, values]) => all.flatMap((choice) => values.map((value) => ({ ...choice, [key]: value }))),
    [fixed],
  );
  for (const input of [inputs].flat()) {
    for (const options of choices) {
      const words = Object.entries(options).map(([key, value]) => `${key}=${value}`);
      CASES.set([input, ...words].join(" "), [input, { size: [67, 50], threads: 1, ...options }, since]);
    }
  }
}
const named = (prefix, table) => Object.keys(table).map((name) => `${prefix}-${name}.json`);

add("knot.obj", {}, { algo: ALGORITHMS, shading: SHADINGS });
add(["soup.obj", "sticks.obj"], { samples: 1, background: "transparent" }, { algo: ALGORITHMS });
add("knot.obj", INSIDE, { algo: ALGORITHMS, cull: ["none", "back", "front"] });
add("block.obj", {}, { view: VIEWS.split(" ") });
add("knot.obj", { color: "tomato", up: "+z", turntable: 8, frame: 3, crease: 10 });
add("keyframes.json", { frame: 7 });
add(named("shape", SHAPES));
add(Object.keys(INPUTS[since]).filter((name) => /\.(obj|stl|tri|ply|glb|gltf)$/.test(name)));
add(["painted.ply", "wall.obj"], {}, { shading: SHADINGS });

for (const input of named("material", MATERIALS)) {
  add(input, {}, { algo: ["zbuffer", "raytrace"], shadows: [false, true] });
  add(input, PATHS);
  add(input, { projection: "orthographic", samples: 1, shading: "blinn" });
}
add(
  ["material-trilinear.json", "material-alphaMap.json", "material-mirror.json"],
  { shadows: true },
  {
    shading: SHADINGS,
  },
);
add("material-translucent.json", {}, { algo: ALGORITHMS });
add("material-trilinear.json", { supersample: true, ...INSIDE });
add("material-glass.json", { algo: "raytrace" }, { depth: [0, 2], shading: ["flat", "gouraud"] });
add("material-emitter.json", { ...PATHS, seed: 9, shading: "blinn", depth: 2 });
add(["cube-map.json", "sky-colour.json"], { ground: true }, { algo: ["zbuffer", "raytrace"] });
add(["cube-map.json", "sky-colour.json"], PATHS);
add("cube-map.json", { background: "white" });

for (const input of named("light", LIGHTS)) {
  add(input);
  add(input, { shadows: true }, { algo: ["zbuffer", "raytrace"] });
  add(input, { shadows: true, supersample: true });
  add(input, PATHS);
}
add(named("ground", LIGHTS), { ground: true }, { algo: ["zbuffer", "raytrace"] });
add("ground-directional.json", { ...PATHS, ground: true });
add(
  "knot.obj",
  { ground: true },
  { background: ["transparent", "wheat"], projection: ["perspective", "orthographic"] },
);

add("knot.obj", {}, { samples: [2, 3, 8, 16] });
add("material-checker.json", { samples: 6, seed: 3 }, { pattern: PATTERNS, algo: ["zbuffer", "warnock", "raytrace"] });
add("knot.obj", { background: "transparent" }, { filter: ["box", "cone", "gaussian"], filterWidth: [1, 2.5, 16] });
add("light-area.json", { ...PATHS, samples: 8 }, { filter: ["box", "gaussian"], pattern: ["rotated", "adaptive"] });
add(["knot.obj", "material-emitter.json"], {}, { toneMap: ["none", "reinhard", "aces"], exposure: [-1, 1.5] });
add("knot.obj", { toneMap: "aces", background: "transparent" }, { shading: SHADINGS });

add(
  ["material-mask.json", "wall.obj"],
  {},
  {
    pass: ["depth", "normal", "id"],
    format: ["png", "pfm"],
    algo: ["zbuffer", "raytrace"],
  },
);
add("material-bumpMap.json", { pass: "normal" }, { algo: ["watkins", "pathtrace"] });
add("knot.obj", { pass: "depth", depthRange: [5, 20] });

add(["knot.obj", "soup.obj"], {}, { style: ["shaded-edges", "wireframe", "hidden-line"], format: ["png", "svg"] });
add("block.obj", { style: "hidden-line" }, { hidden: ["dashed", "faint"], format: ["png", ...VECTOR_FORMATS] });
add("soup.obj", { style: "hidden-line", format: "svg" }, { edges: [["mesh"], ["boundary"], ["all"]] });
add("block.obj", { style: "hidden-line", lineWidth: 2, outlineWidth: 3, lineColor: "navy", samples: 1 });
add("block.obj", { style: "hidden-line", paper: "a5", scale: "20:1", margin: 5 }, { format: VECTOR_FORMATS });
add("knot.obj", {}, { format: VECTOR_FORMATS, algo: ["painter", "bsp", "zbuffer"], shading: ["flat", "phong"] });
add("soup.obj", { crop: true, background: "wheat" }, { format: VECTOR_FORMATS });
add(["overlay.json", "marks.obj", "cloud.ply"], { pointSize: 2 }, { format: ["png", "pdf", "svg"] });

// Large enough for many bands, and for the kernel to compress the file.
const THREADED = { size: [330, 250], threads: 3 };
add("dense.obj", THREADED, { algo: ["zbuffer", "watkins", "raytrace"] });
add("knot.obj", THREADED, { algo: RASTERISERS });
add(["material-trilinear.json", "material-translucent.json"], { ...THREADED, shadows: true });
add("knot.obj", { ...THREADED, ground: true, toneMap: "aces" }, { filter: ["box", "cone"] });
add("material-glass.json", { ...PATHS, threads: 3 });
add("knot.obj", { ...THREADED, pass: "normal" });
add("knot.obj", { ...THREADED, algo: "zbuffer", format: "pdf" });

since = "87e4d71";
add(["knot.off", "knot.3mf", "cloud.xyz", "lettered.json"]);
add(
  named("physical", PHYSICAL),
  { shading: "pbr" },
  { algo: ["zbuffer", "raytrace"], environment: [undefined, "studio"] },
);
add(named("physical", PHYSICAL), { ...PATHS, shading: "pbr", environment: "studio" });
add(named("physical", PHYSICAL), { shading: "phong" });
add(["ball.glb", "ball.gltf"], {}, { shading: ["phong", "pbr"] });
add(["material-plain.json", "material-mirror.json", "painted.ply"], { shading: "pbr", toneMap: "neutral" });
add("panorama.json", { shading: "pbr" }, { algo: ["zbuffer", "raytrace"] });
add(["knot.obj", "knot.stl", "housing.obj", "cloud.ply"], { studio: true }, { background: ["white", "transparent"] });
add("knot.obj", { studio: true }, { algo: ALGORITHMS });
add("knot.obj", { occlusion: true }, { ground: [false, true] });
add("housing.obj", { crease: "auto", view: "best" });

const SHEET = { size: [400, 300], views: ["front", "top", "right", "isometric"] };
add("housing.obj", SHEET, { format: ["png", "pdf", "svg", "dxf"], dimensions: [false, true] });
add("housing.obj", { section: "z" }, { style: ["shaded", "hidden-line"], format: ["png", "svg"] });
add(
  "housing.obj",
  { style: "hidden-line", format: "svg" },
  { edges: [["tangent"], ["all"]], hidden: ["omit", "dashed"] },
);
add("gasket.obj", { view: "front", style: "hidden-line" }, { format: ["dxf", "svg"], arcs: [false, true] });
add("light-ambient.json", { style: "hidden-line", format: "svg", layers: true, explode: true });

const digest = (...pieces) =>
  pieces
    .reduce((hash, piece) => hash.update(piece), createHash("sha256"))
    .digest("hex")
    .slice(0, 16);
const bytesOf = (content) =>
  typeof content === "string" || ArrayBuffer.isView(content) ? content : JSON.stringify(content);

/** A PNG counts by its samples and its depth range, since zlib's bytes differ between versions of Node. */
function hashOf(content) {
  if (content[1] !== 0x50 || content[0] !== 0x89) return digest(content);
  const file = Buffer.from(content);
  const { width, height, data } = PNG.sync.read(file, { skipRescale: true });
  const range = /Depth range\0[-+.\de]+ [-+.\de]+/.exec(file.toString("latin1"))?.[0] ?? "";
  return digest(`${width}x${height} ${range}`, new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
}

const upTo = (release) => RELEASES.slice(0, RELEASES.indexOf(release) + 1);
const inputsOf = (releases) => releases.flatMap((release) => Object.entries(INPUTS[release]));

export function casesOf(release) {
  return [...CASES].flatMap(([name, [, , first]]) => (upTo(release).includes(first) ? name : []));
}

export function hashOfInputs(release) {
  return digest(...inputsOf(upTo(release)).flatMap(([name, content]) => [name, hashOf(bytesOf(content))]));
}

/** Writes the inputs into a folder, and returns a function that draws a case with some version of the library. */
export function caseDrawer({ loadScene, renderFile }, folder) {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of inputsOf(RELEASES)) writeFileSync(join(folder, name), bytesOf(content));
  const scenes = new Map();
  return async (name) => {
    const [input, options] = CASES.get(name);
    if (!scenes.has(input)) scenes.set(input, await loadScene(join(folder, input)));
    const file = await renderFile(scenes.get(input), options);
    return { ...file, hash: hashOf(file.bytes) };
  };
}
