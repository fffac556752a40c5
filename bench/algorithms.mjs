// What each hidden-surface algorithm costs as meshes grow.
import { inTurn, median, milliseconds, RENDER, scratch, table } from "./measure.mjs";
import { knotFile, sceneFile, subject } from "./scenes.mjs";

const ALGORITHMS = ["zbuffer", "painter", "bsp", "watkins", "scanline-zbuffer", "warnock", "raytrace"];

export async function algorithms(files) {
  const row = table("A whole command at 1920x1080: milliseconds, and times the Z-buffer's", "Mesh", ...ALGORITHMS);
  for (const path of files.length > 0 ? files : [100, 2500, 60_000, 1_000_000].map(knotFile)) {
    const model = await subject(path);
    const command = [...RENDER, sceneFile(model), "-o", scratch("out.png"), "--algo"];
    const times = inTurn(
      ALGORITHMS.map((algo) => () => milliseconds([...command, algo])),
      3,
    ).map(median);
    row(model.name, ...times.map((time) => `${time.toFixed(0)} (${(time / times[0]).toFixed(1)})`));
  }
}
