// Thumbnails of many different meshes: one batch beside a loop of llvmpipe commands, and a renderer beside the batch.
import { mkdirSync, writeFileSync } from "node:fs";
import { knot, objText, seeded, triangulated } from "../fixtures/meshes.mjs";
import {
  inTurn,
  median,
  milliseconds,
  peakMegabytes,
  RENDER,
  ratio,
  scratch,
  script,
  spread,
  table,
} from "./measure.mjs";
import { llvmpipe, subject } from "./scenes.mjs";

/** Writes 2,000 meshes, in folders of 200. */
function writeMeshes() {
  const { vertices, faces } = triangulated(knot(5000));
  const paths = Array.from({ length: 2000 }, (_, at) => scratch(`meshes/${Math.floor(at / 200)}/${at}.obj`));
  for (const [at, path] of paths.entries()) {
    const random = seeded(at);
    const stretch = [random(), random(), random()];
    mkdirSync(scratch(`meshes/${Math.floor(at / 200)}`), { recursive: true });
    writeFileSync(
      path,
      objText({ vertices: vertices.map((xyz) => xyz.map((x, k) => x * (0.7 + 0.6 * stretch[k]))), faces }, 5),
    );
  }
  return paths;
}

function ours(folder) {
  return [...RENDER, "batch", scratch(folder), "--out-dir", scratch("thumbnails"), "--size", "512x512"];
}

export async function batch() {
  const paths = writeMeshes();
  const theirs = [];
  for (const path of paths.slice(0, 200)) theirs.push(llvmpipe(await subject(path), [512, 512]));
  const loop = () => theirs.reduce((sum, command) => sum + milliseconds(command), 0);
  const times = inTurn([() => milliseconds(ours("meshes/0")), loop], Number(process.env.ROUNDS ?? 3));
  const [few, many] = ["meshes/0", "meshes"].map((folder) => peakMegabytes(ours(folder)));
  const row = table(
    "200 thumbnails at 512x512: milliseconds",
    "Batch",
    "llvmpipe loop",
    "Ratio",
    "MB at 200 jobs",
    "MB at 2,000",
    "Ratio",
  );
  row(...times.map(spread), ratio(...times), few.toFixed(0), many.toFixed(0), ratio([many], [few]));
}

/** Eight clients, each of which asks for one thumbnail after another. It does all that the batch does, files included. */
const CLIENTS = `import { readdirSync, writeFileSync } from "node:fs";
  import { basename, join } from "node:path";
  import { createRenderer } from "frontmost";
  const [folder, out, habit] = process.argv.slice(1);
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".obj"));
  const renderer = await createRenderer();
  await Promise.all(Array.from({ length: 8 }, async () => {
    while (names.length > 0) {
      const name = names.pop();
      const scene = await renderer.loadScene(join(folder, name));
      const { bytes } = await renderer.renderFile(scene, { size: [512, 512] });
      writeFileSync(join(out, basename(name, ".obj") + ".png"), bytes);
      if (habit === "released") scene.release();
    }
  }));
  await renderer.close();`;

export function server() {
  writeMeshes();
  mkdirSync(scratch("served"), { recursive: true });
  const served = (folder, habit) => script(CLIENTS, scratch(folder), scratch("served"), habit);
  const commands = {
    "`render batch`": ours,
    "A renderer, scenes released": (folder) => served(folder, "released"),
    "A renderer, scenes dropped": (folder) => served(folder, "dropped"),
  };
  const measure = (command) => () => {
    const start = performance.now();
    return { peak: peakMegabytes(command("meshes")), time: performance.now() - start };
  };
  const runs = inTurn(Object.values(commands).map(measure), Number(process.env.ROUNDS ?? 3));
  const times = runs.map((rounds) => rounds.map(({ time }) => time));
  const row = table("2,000 thumbnails at 512x512", "", "Milliseconds", "Ratio", "MB at 200 jobs", "MB at 2,000");
  for (const [at, [name, command]] of Object.entries(commands).entries()) {
    const peaks = [peakMegabytes(command("meshes/0")), median(runs[at].map(({ peak }) => peak))];
    row(name, spread(times[at]), ratio(times[at], times[0]), ...peaks.map(Math.round));
  }
}
