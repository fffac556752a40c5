// Why large pictures are compressed in the kernel: the same pixels through pngjs, and through zlib alone.
import { deflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { loadScene, render, renderFile } from "../dist/index.js";
import { spread, table } from "./measure.mjs";
import { knotFile, sceneFile, subject } from "./scenes.mjs";

export async function png([path = knotFile(70_000)]) {
  const scene = await loadScene(sceneFile(await subject(path)));
  const drawn = () => render(scene, { threads: 1 });
  const ways = {
    "Drawing alone": async () => (await drawn()).data,
    "With the kernel's packer": async () => (await renderFile(scene, { threads: 1 })).bytes,
    "With pngjs, one filter": async () => PNG.sync.write(await drawn(), { filterType: 2 }),
    "With zlib level 1, unfiltered": async () => deflateSync((await drawn()).data, { level: 1 }),
  };
  const row = table("A warm 1920x1080 frame on one thread", "Way", "Milliseconds", "Kilobytes");
  for (const [name, way] of Object.entries(ways)) {
    const times = [];
    for (let round = 0; round < 15; round++) {
      const start = performance.now();
      await way();
      times.push(performance.now() - start);
    }
    row(name, spread(times.slice(4)), Math.round((await way()).length / 1000));
  }
}
