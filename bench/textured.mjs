// Textures beside llvmpipe, a glTF model beside F3D, and what other features add to a frame.
import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import { encode } from "jpeg-js";
import { PNG } from "pngjs";
import { gltf } from "../fixtures/files.mjs";
import { tiledJpeg } from "../fixtures/jpeg.mjs";
import { objText, seeded, triangulated } from "../fixtures/meshes.mjs";
import { withF3d } from "./f3d.mjs";
import { inTurn, milliseconds, peakMegabytes, RENDER, ratio, run, scratch, spread, table } from "./measure.mjs";
import { HD, knotFile, llvmpipe, sceneFile, subject, warmFrame } from "./scenes.mjs";

const [COLUMNS, ROWS] = [76, 40];
const FAR = { eye: [1.6, 1.8, 5.6], target: [0, 0, 0], fov: 35 };
const NEAR = { eye: [0.5, 0.3, 1.6], target: [0, 0, 0], fov: 35 };

/** Any files given are glTF models. */
export async function textured(files) {
  const ball = texturedBall();
  const [small, large] = [1024, 4096].map(photo);
  const row = table(
    "Textured, 1920x1080, one sample: milliseconds",
    "Scene",
    "Command",
    "llvmpipe",
    "Ratio",
    "Frame",
    "llvmpipe",
    "Ratio",
  );
  const race = (name, camera, texture, png) => {
    const model = { path: ball.path, camera, texture };
    const scene = sceneFile(model);
    const theirs = (frames) => [...llvmpipe(model), frames, png];
    const commands = inTurn(
      [[...RENDER, scene, "-o", scratch("out.png")], theirs(0)].map((command) => () => milliseconds(command)),
      5,
    );
    const frames = inTurn([() => warmFrame(scene), () => Number(run(theirs(9)))], 3);
    row(name, ...commands.map(spread), ratio(...commands), ...frames.map(spread), ratio(...frames));
  };
  race("1024² PNG", FAR, small.png, small.png);
  race("the same, close up", NEAR, small.png, small.png);
  race("4096² PNG", FAR, large.png, large.png);
  race("4096² JPEG", FAR, large.jpeg, large.png);

  const texture = saved("8192.jpg", tiledJpeg(seeded(1), 8192, 8192));
  const huge = [...RENDER, sceneFile({ path: ball.path, camera: FAR, texture }), "-o", scratch("out.png")];
  const [times] = inTurn([() => milliseconds(huge)], 3);
  console.log(`\nWith an 8192² JPEG: ${spread(times)} ms and ${peakMegabytes(huge).toFixed(0)} MB`);

  await features();
  await besideF3d(files.length > 0 ? files : [gltfFile(ball, photo(2048))]);
}

async function features() {
  const model = await subject(knotFile(70_000));
  const [fixed, rig] = [sceneFile(model), sceneFile(model, { lights: undefined })];
  const row = table(
    "A warm frame of 70,000 triangles with four samples: milliseconds",
    "With",
    "Frame",
    "Plain",
    "Ratio",
  );
  for (const [name, scene, options] of [
    ["shadows of a fixed light", fixed, { shadows: true }],
    ["shadows of a light that follows the camera", rig, { shadows: true }],
    ["a ground", fixed, { ground: true }],
    ["tone mapping", fixed, { toneMap: "aces" }],
    ["pbr, the studio and neutral tones", rig, { shading: "pbr", environment: "studio", toneMap: "neutral" }],
  ]) {
    const frames = inTurn(
      [options, {}].map((extra) => () => warmFrame(scene, { samples: 4, ...extra })),
      3,
    );
    row(name, ...frames.map(spread), ratio(...frames));
  }
  const commands = inTurn(
    [["--studio"], []].map((flags) => () => milliseconds([...RENDER, model.path, ...flags, "-o", scratch("out.png")])),
    7,
  );
  row("--studio, as a whole command", ...commands.map(spread), ratio(...commands));
}

function besideF3d(paths) {
  const row = table(
    "A whole command on a glTF model, with each program's defaults: milliseconds",
    "Model",
    "Ours",
    "F3D",
    "Ratio",
  );
  return withF3d((f3d) => {
    for (const path of paths) {
      const commands = [[...RENDER, path, "--size", HD.join("x"), "-o", scratch("out.png")], f3d({ path })];
      const times = inTurn(
        commands.map((command) => () => milliseconds(command)),
        3,
      );
      row(basename(path), ...times.map(spread), ratio(...times));
    }
  });
}

function saved(name, content) {
  writeFileSync(scratch(name), content);
  return scratch(name);
}

/** 6,000 triangles, with a vertex for each pair of texture coordinates. */
function texturedBall() {
  const uvs = Array.from({ length: (COLUMNS + 1) * (ROWS + 1) }, (_, at) => [
    (at % (COLUMNS + 1)) / COLUMNS,
    Math.floor(at / (COLUMNS + 1)) / ROWS,
  ]);
  const vertices = uvs.map(([u, v]) => {
    const radius = Math.sin(Math.PI * v);
    return [-radius * Math.sin(2 * Math.PI * u), -Math.cos(Math.PI * v), -radius * Math.cos(2 * Math.PI * u)];
  });
  const quads = uvs.flatMap(([u, v], at) => (u < 1 && v < 1 ? [[at, at + 1, at + COLUMNS + 2, at + COLUMNS + 1]] : []));
  const mesh = triangulated({ vertices, faces: quads });
  const text = objText(mesh, 6).replace(/^f .*/gm, (face) => face.replace(/\d+/g, "$&/$&"));
  return { ...mesh, uvs, path: saved("ball.obj", uvs.map((uv) => `vt ${uv.join(" ")}\n`).join("") + text) };
}

/** Waves with a grain on them, so that no part is flat. */
function photo(side) {
  const random = seeded(side);
  const image = { width: side, height: side, data: Buffer.alloc(4 * side * side, 255) };
  for (let at = 0; at < image.data.length; at += 4) {
    const [x, y] = [((at / 4) % side) / side, at / 4 / side / side];
    const grain = 6 * random();
    for (let k = 0; k < 3; k++)
      image.data[at + k] = 125 + 110 * Math.sin((40 + 17 * k) * x + 5 * Math.sin(31 * y + k)) + grain;
  }
  return {
    png: saved(`${side}.png`, PNG.sync.write(image, { colorType: 2, deflateStrategy: 0, deflateLevel: 6 })),
    jpeg: saved(`${side}.jpg`, encode(image, 90).data),
  };
}

function gltfFile({ vertices, uvs, faces }, { png, jpeg }) {
  const material = {
    pbrMetallicRoughness: { baseColorTexture: { index: 0 }, metallicFactor: 0 },
    emissiveTexture: { index: 1 },
    emissiveFactor: [0.1, 0.1, 0.1],
  };
  const rest = {
    scene: 0,
    materials: [material],
    images: [png, jpeg].map((path) => ({ uri: basename(path) })),
    textures: [{ source: 0 }, { source: 1 }],
  };
  return saved(
    "ball.gltf",
    JSON.stringify(
      gltf({ POSITION: vertices, NORMAL: vertices, TEXCOORD_0: uvs }, faces.flat(), { material: 0 }, rest),
    ),
  );
}
