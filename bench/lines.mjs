// Every edge of a mesh, hidden lines removed, to SVG, beside llvmpipe's shaded picture; and a sheet beside the default PNG.
import { statSync, writeFileSync } from "node:fs";
import { housing } from "../fixtures/housing.mjs";
import { objText } from "../fixtures/meshes.mjs";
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
  sheet();
}

function sheet() {
  const part = housing(128, 100);
  const path = scratch("housing.obj");
  writeFileSync(path, objText(part, 6));
  const triangles = part.faces.reduce((sum, face) => sum + face.length - 2, 0);
  const flags = "--views front,top,right,isometric --section z=0 --dimensions --hidden dashed".split(" ");
  const commands = [
    [...RENDER, path, ...flags, "-o", scratch("sheet.svg")],
    [...RENDER, path, "-o", scratch("out.png")],
  ];
  const times = inTurn(commands.map((command) => () => milliseconds(command)));
  const row = table("Four views with a section: milliseconds", "Triangles", "Sheet", "Default PNG", "Ratio");
  row(String(triangles), ...times.map(spread), ratio(...times));
}
