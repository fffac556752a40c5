// Thumbnails of many different meshes: one batch, beside a loop of llvmpipe commands.
import { mkdirSync, writeFileSync } from "node:fs";
import { knot, objText, seeded, triangulated } from "../fixtures/meshes.mjs";
import { inTurn, milliseconds, peakMegabytes, RENDER, ratio, scratch, spread, table } from "./measure.mjs";
import { llvmpipe, subject } from "./scenes.mjs";

export async function batch() {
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
  const ours = (folder) => [
    ...RENDER,
    "batch",
    scratch(folder),
    "--out-dir",
    scratch("thumbnails"),
    "--size",
    "512x512",
  ];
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
