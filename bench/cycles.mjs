// The path tracer beside Blender's Cycles: how long each takes to get as little noise as Cycles has at 64 samples.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { Gltf } from "../fixtures/gltf.mjs";
import { hdrOf, sunnySky } from "../fixtures/hdr.mjs";
import { cross, knot, sphere, triangulated, unit } from "../fixtures/meshes.mjs";
import { inTurn, milliseconds, RENDER, ROOT, ratio, run, scratch, spread, table } from "./measure.mjs";

const VIEW = { side: 256, eye: [6, 7, 16], fov: 30 };
const CYCLES_SAMPLES = 64;
const SKIES = {
  sun: sunnySky,
  windows: ([x, y, z]) =>
    y > 0.1 && y < 0.6 && Math.cos(3 * Math.atan2(z, x)) > 0.7 ? [5, 5.4, 6] : [0.25, 0.2, 0.15],
};

export function cycles() {
  const model = scratch("still-life.gltf");
  writeFileSync(model, JSON.stringify(stillLife()));
  const row = table(
    `Path tracing at ${VIEW.side}×${VIEW.side}: Cycles's render alone, and our whole command. Noise is in levels`,
    ...["Sky", "Cycles, ms", "Its noise", "Our noise at 64", "Samples to match", "Our noise", "Ours, ms", "Ratio"],
  );
  for (const [name, radiance] of Object.entries(SKIES)) {
    const sky = scratch(`${name}.hdr`);
    writeFileSync(sky, hdrOf(1024, 512, radiance));
    const theirs = (seed) => withCycles(model, sky, seed);
    const ours = (samples) => (seed) => withOurs(model, sky, seed, samples);
    const [target, atFirst] = [noiseOf(theirs), noiseOf(ours(CYCLES_SAMPLES))];
    let samples = Math.ceil(CYCLES_SAMPLES * (atFirst / target) ** 2);
    let noise = noiseOf(ours(samples));
    while (noise > target) {
      samples = Math.ceil(samples * (noise / target) ** 2);
      noise = noiseOf(ours(samples));
    }
    const times = inTurn([() => theirs(1), () => ours(samples)(1)], Number(process.env.ROUNDS ?? 3));
    const levels = [target, atFirst, noise].map((level) => level.toFixed(2));
    row(name, spread(times[0]), levels[0], levels[1], samples, levels[2], spread(times[1]), ratio(times[1], times[0]));
  }
}

/** Each of these two draws the picture for a seed, and returns its milliseconds. */
function withCycles(model, sky, seed) {
  const job = JSON.stringify({ ...VIEW, model, sky, seed, samples: CYCLES_SAMPLES, output: pictureFor(seed) });
  const printed = run([
    "blender",
    "-b",
    "--factory-startup",
    "--python-exit-code",
    1,
    "-P",
    join(ROOT, "bench/cycles.py"),
    "--",
    job,
  ]);
  return 1000 * Number(/^seconds (.*)$/m.exec(printed)[1]);
}

function withOurs(model, sky, seed, samples) {
  const { side, eye, fov } = VIEW;
  const flags = {
    algo: "pathtrace",
    shading: "pbr",
    environment: sky,
    background: "transparent",
    samples,
    seed,
    eye,
    fov,
  };
  const words = Object.entries({ ...flags, target: "0,0,0", size: `${side}x${side}`, output: pictureFor(seed) });
  return milliseconds([...RENDER, model, ...words.map(([name, value]) => `--${name}=${value}`)]);
}

function pictureFor(seed) {
  return scratch(`seed-${seed}.png`);
}

/** One picture's standard deviation, from the difference of two where both are opaque. */
function noiseOf(draw) {
  const [a, b] = [1, 2].map((seed) => {
    draw(seed);
    return PNG.sync.read(readFileSync(pictureFor(seed))).data;
  });
  let [sum, count] = [0, 0];
  for (let at = 0; at < a.length; at++) {
    if (at % 4 === 3 || a[at | 3] < 255 || b[at | 3] < 255) continue;
    sum += (a[at] - b[at]) ** 2;
    count++;
  }
  return Math.sqrt(sum / count / 2);
}

/** A gold knot, and balls of plastic, steel and clay, on a matt dish. */
function stillLife() {
  const document = new Gltf();
  Object.assign(document.json, { materials: [], meshes: [], nodes: [] });
  const parts = [
    [knot(70_000), [1, 0.77, 0.34], 1, 0.3, { translation: [0, 0.6, -1], scale: [0.9, 0.9, 0.9] }],
    [sphere(48), [0.7, 0.05, 0.05], 0, 0.25, { translation: [-2.2, -1.5, 2] }],
    [sphere(48), [0.6, 0.6, 0.62], 1, 0.55, { translation: [0.3, -1.5, 2.6] }],
    [sphere(48), [0.2, 0.35, 0.6], 0, 0.9, { translation: [2.7, -1.5, 1.2] }],
    [sphere(64), [0.6, 0.6, 0.6], 0, 0.7, { translation: [0, -2.6, 0], scale: [4.5, 0.15, 4.5] }],
  ];
  for (const [quads, color, metallicFactor, roughnessFactor, place] of parts) {
    const mesh = triangulated(quads);
    const pbrMetallicRoughness = { baseColorFactor: [...color, 1], metallicFactor, roughnessFactor };
    const primitive = {
      attributes: { POSITION: document.accessor(mesh.vertices), NORMAL: document.accessor(normalsOf(mesh)) },
      indices: document.accessor(mesh.faces.flat(), Uint16Array),
      material: document.add("materials", { pbrMetallicRoughness }),
    };
    document.add("nodes", { ...place, mesh: document.add("meshes", { primitives: [primitive] }) });
  }
  document.json.scene = document.add("scenes", { nodes: [...parts.keys()] });
  return document;
}

function normalsOf({ vertices, faces }) {
  const sums = vertices.map(() => [0, 1e-12, 0]);
  for (const face of faces) {
    const [a, b, c] = face.map((index) => vertices[index]);
    const normal = cross(...[b, c].map((corner) => corner.map((part, k) => part - a[k])));
    for (const index of face) sums[index] = sums[index].map((part, k) => part + normal[k]);
  }
  return sums.map(unit);
}
