// Every edge of a mesh, hidden lines removed, to SVG, beside llvmpipe's shaded picture.
import { statSync } from "node:fs";
import { inTurn, milliseconds, RENDER, ratio, scratch, spread, table } from "./measure.mjs";
import { knotFile, llvmpipe, sceneFile, subject } from "./scenes.mjs";

export async function lines(files) {
  const row = table("A whole command: milliseconds", "Mesh", "Hidden lines", "llvmpipe, shaded", "Ratio", "Megabytes");
  for (const path of files.length > 0 ? files : [70_000, 1_120_000].map(knotFile)) {
    const model = await subject(path);
    const ours = [...RENDER, sceneFile(model), "--style", "hidden-line", "--edges", "all", "-o", scratch("out.svg")];
    const times = inTurn(
      [ours, llvmpipe(model)].map((command) => () => milliseconds(command)),
      3,
    );
    row(model.name, ...times.map(spread), ratio(...times), (statSync(scratch("out.svg")).size / 1e6).toFixed(2));
  }
}
