// The Z-buffer beside llvmpipe, and the OBJ reader beside obj-file-parser.
import { inTurn, milliseconds, peakMegabytes, RENDER, ratio, run, scratch, script, spread, table } from "./measure.mjs";
import { knotFile, llvmpipe, sceneFile, subject, warmFrame } from "./scenes.mjs";

export async function raster(files) {
  const models = files.length > 0 ? files : [6000, 70_000, 1_100_000].map(knotFile);
  const row = table(
    "1920x1080, Phong, one sample: milliseconds",
    "Mesh",
    "Command",
    "llvmpipe",
    "Ratio",
    "Frame",
    "llvmpipe",
    "Ratio",
    "Memory ratio",
    "Command with 4 samples, over 1",
  );
  for (const path of models) race(row, await subject(path));
  // From inside a coarse mesh, large triangles fill the frame.
  if (files.length === 0)
    race(row, {
      ...(await subject(models[0])),
      name: "close-up",
      camera: { eye: [0, -1, 0], target: [1, -1.2, -1], fov: 90 },
    });
}

function race(row, model) {
  const scene = sceneFile(model);
  const [ours, theirs] = [[...RENDER, scene, "-o", scratch("out.png")], llvmpipe(model)];
  const [smooth, ...commands] = inTurn(
    [[...ours, "--samples", 4], ours, theirs].map((command) => () => milliseconds(command)),
  );
  const frames = inTurn([() => warmFrame(scene), () => Number(run([...theirs, 9]))], 3);
  const memory = ratio([peakMegabytes(ours)], [peakMegabytes(theirs)]);
  row(
    model.name,
    ...commands.map(spread),
    ratio(...commands),
    ...frames.map(spread),
    ratio(...frames),
    memory,
    ratio(smooth, commands[0]),
  );
}

export function reading(files) {
  const timed = (imports, read) =>
    `${imports}; const start = performance.now(); ${read}; console.log(performance.now() - start);`;
  const ours = timed('import { loadScene } from "frontmost"', "await loadScene(process.argv[1])");
  const theirs = timed(
    'import Parser from "obj-file-parser"; import fs from "node:fs"',
    'new Parser(fs.readFileSync(process.argv[1], "utf8")).parse()',
  );
  const row = table("Reading an OBJ file: milliseconds", "Mesh", "Ours", "obj-file-parser", "Ratio");
  for (const path of files.length > 0 ? files : [knotFile(1_100_000)]) {
    const times = inTurn(
      [ours, theirs].map((source) => () => Number(run(script(source, path)))),
      3,
    );
    row(path.split("/").pop(), ...times.map(spread), ratio(...times));
  }
}
