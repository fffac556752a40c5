// The benchmark's scenes, and the llvmpipe peer that draws the same.
import { existsSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { loadScene } from "../dist/index.js";
import { knot, objText, triangulated } from "../fixtures/meshes.mjs";
import { ROOT, run, scratch, script } from "./measure.mjs";

export const HD = [1920, 1080];
let serial = 0;

const FRAMES = `
  import { loadScene, render } from "frontmost";
  const scene = await loadScene(process.argv[1]), times = [];
  for (let frame = 0; frame < 25; frame++) {
    const camera = { ...scene.camera, eye: scene.camera.eye.map((x) => x * (1 + frame / 1e4)) };
    const start = performance.now();
    await render(scene, { ...JSON.parse(process.argv[2]), camera });
    times.push(performance.now() - start);
  }
  console.log(times.slice(10).sort((a, b) => a - b)[7]);`;

/** The milliseconds for a frame of a scene that has been drawn before, from a slightly different place. */
export function warmFrame(scene, options = {}) {
  return Number(run(script(FRAMES, scene, JSON.stringify(options))));
}

export function knotFile(triangles) {
  const path = scratch(`knot-${triangles}.obj`);
  if (!existsSync(path)) writeFileSync(path, objText(triangulated(knot(triangles)), 6));
  return path;
}

/** A model with a camera that has all of it in view. */
export async function subject(path) {
  const { mesh } = (await loadScene(path)).objects[0];
  const bound = (pick) =>
    [0, 1, 2].map((k) =>
      mesh.positions.reduce((best, x, at) => (at % 3 === k ? pick(best, x) : best), mesh.positions[k]),
    );
  const [low, high] = [bound(Math.min), bound(Math.max)];
  const target = low.map((x, k) => (x + high[k]) / 2);
  const size = Math.hypot(...low.map((x, k) => high[k] - x));
  const eye = [0.4, 0.3, 1.2].map((x, k) => target[k] + x * size);
  return { name: basename(path), path: resolve(path), camera: { eye, target, fov: 35 } };
}

export function sceneFile({ path, camera, texture }, keys = {}) {
  const file = scratch(`scene-${serial++}.json`);
  const scene = {
    camera,
    lights: [
      { type: "ambient", intensity: 0.1 },
      { type: "directional", direction: [-1, -2, -3], intensity: 0.8 },
    ],
    materials: { clay: { diffuse: [0.8, 0.4, 0.2], specular: [0.4, 0.4, 0.4], shininess: 32, diffuseMap: texture } },
    objects: [{ mesh: path, material: "clay", crease: 180 }],
    render: { size: HD, samples: 1, background: "transparent" },
    ...keys,
  };
  writeFileSync(file, JSON.stringify(scene));
  return file;
}

export function llvmpipe({ path, camera }, size = HD) {
  const program = scratch("glref");
  try {
    if (!existsSync(program))
      run(["cc", "-O2", join(ROOT, "bench/glref.c"), "-o", program, "-lOSMesa", "-lGLU", "-lpng", "-lm"]);
  } catch (cause) {
    throw new Error("the peer needs a C compiler and Debian's libosmesa6-dev, libglu1-mesa-dev and libpng-dev", {
      cause,
    });
  }
  return [program, path, scratch("peer.png"), ...size, ...camera.eye, ...camera.target, camera.fov];
}
