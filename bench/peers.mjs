// A whole command beside F3D and poppygl, and beside the floor: starting Node, reading the file and deflating the picture.
// It needs Debian's f3d and xvfb, and installs poppygl, with a package that it imports but does not list, in a temporary folder.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { loadScene, render } from "../dist/index.js";
import { glb, gltf } from "../fixtures/files.mjs";
import { withF3d } from "./f3d.mjs";
import { inTurn, milliseconds, RENDER, ratio, scratch, script, spread, table } from "./measure.mjs";
import { HD, knotFile, sceneFile, subject } from "./scenes.mjs";

const FLOOR = `
  const { readFileSync, writeFileSync } = require("node:fs");
  readFileSync(process.argv[1]);
  writeFileSync(process.argv[3], require("node:zlib").deflateSync(readFileSync(process.argv[2]), { level: 1 }));`;

const POPPYGL = `
  import { readFileSync, writeFileSync } from "node:fs";
  const { renderGLTFToPNGFromGLB } = await import(process.argv[1]);
  writeFileSync(process.argv[4], await renderGLTFToPNGFromGLB(readFileSync(process.argv[2]), JSON.parse(process.argv[3])));`;

/** The models must be all triangles. */
export async function peers(files) {
  // Unlike what is timed, npm keeps the user's certificates.
  const packages = ["poppygl@0.0.38", "@tscircuit/alphabet"];
  execFileSync("npm", ["install", "--ignore-scripts", "--prefix", scratch("poppygl"), ...packages]);
  await withF3d(async (f3d) => {
    const row = table(
      "A whole command at 1920x1080: milliseconds",
      "Mesh",
      "Ours",
      "F3D",
      "Ratio",
      "poppygl",
      "Ratio",
      "Floor",
      "Ratio",
    );
    for (const path of files.length > 0 ? files : [6000, 70_000, 1_100_000].map(knotFile)) {
      const model = await subject(path);
      const [ours, ...others] = inTurn(
        (await commandsFor(model, f3d)).map((command) => () => milliseconds(command)),
        3,
      );
      row(model.name, spread(ours), ...others.flatMap((theirs) => [spread(theirs), ratio(ours, theirs)]));
    }
  });
}

async function commandsFor(model, f3d) {
  const { eye, target, fov } = model.camera;
  const file = sceneFile(model);
  const scene = await loadScene(file);
  writeFileSync(scratch("pixels"), (await render(scene)).data);
  const { positions, corners } = scene.objects[0].mesh;
  const POSITION = Array.from({ length: positions.length / 3 }, (_, at) => [...positions.subarray(3 * at, 3 * at + 3)]);
  writeFileSync(scratch("model.glb"), glb(gltf({ POSITION }, [...corners], {}, { scene: 0 })));
  const view = { width: HD[0], height: HD[1], supersampling: 1, camPos: eye, lookAt: target, fov };
  return [
    [...RENDER, file, "-o", scratch("out.png")],
    f3d(model),
    script(
      POPPYGL,
      scratch("poppygl/node_modules/poppygl/dist/index.js"),
      scratch("model.glb"),
      JSON.stringify(view),
      scratch("poppygl.png"),
    ),
    [process.execPath, "-e", FLOOR, model.path, scratch("pixels"), scratch("floor")],
  ];
}
