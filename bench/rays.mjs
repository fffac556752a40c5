// Ray tracing with shadows beside POV-Ray, and rays a second beside Embree and three-mesh-bvh.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { BufferAttribute, BufferGeometry, DoubleSide, PerspectiveCamera, Raycaster, Vector2 } from "three";
import { MeshBVH } from "three-mesh-bvh";
import { loadScene, render } from "../dist/index.js";
import { inTurn, median, milliseconds, RENDER, ROOT, ratio, run, scratch, spread, table } from "./measure.mjs";
import { HD, knotFile, sceneFile, subject } from "./scenes.mjs";

const LIGHTS = [
  { type: "ambient", intensity: 0.1 },
  { type: "directional", direction: [-1, -2, -3], intensity: 0.8, shadows: true },
];
const RAYS = [640, 360];

/** The model must be all triangles. */
export async function rays([path = knotFile(70_000)]) {
  const model = await subject(path);
  const file = sceneFile(model, { lights: LIGHTS });
  const scene = await loadScene(file);
  const { positions, corners } = scene.objects[0].mesh;
  const geometry = new BufferGeometry()
    .setAttribute("position", new BufferAttribute(Float32Array.from(positions), 3))
    .setIndex([...corners]);
  geometry.computeVertexNormals();
  writeFileSync(scratch("scene.pov"), povScene(geometry, model.camera));
  const povray = [
    "povray",
    `+I${scratch("scene.pov")}`,
    `+O${scratch("pov.png")}`,
    `+W${HD[0]}`,
    `+H${HD[1]}`,
    "-A",
    "-D",
    "+UA",
    "-GA",
  ];
  const commands = [[...RENDER, file, "--algo", "raytrace", "-o", scratch("out.png")], povray];
  const times = inTurn(
    commands.map((command) => () => milliseconds(command)),
    3,
  );
  table(
    "Shadows at 1920x1080, a whole command: milliseconds",
    "Mesh",
    "Ours",
    "POV-Ray",
    "Ratio",
  )(model.name, ...times.map(spread), ratio(...times));

  await primaryRays(model, geometry);
}

async function primaryRays(model, geometry) {
  const scene = await loadScene(sceneFile(model));
  const row = table(
    "Primary rays on one thread: millions a second",
    "Peer",
    "Size",
    "Ours",
    "Theirs",
    "Ratio of times",
  );
  for (const [name, size, peer] of [
    ["Embree", HD, embreeRays],
    ["Embree", RAYS, embreeRays],
    ["three-mesh-bvh", RAYS, threeRays],
  ]) {
    const castTheirs = peer(geometry, model.camera, size);
    const [ours, theirs] = [[], []];
    for (let round = 0; round < 7; round++) {
      ours.push((await render(scene, { algo: "raytrace", size, threads: 1 })).stats.milliseconds.visibility);
      theirs.push(castTheirs());
    }
    const rate = (list) => ((size[0] * size[1]) / median(list) / 1000).toFixed(2);
    row(name, size.join("x"), rate(ours), rate(theirs), ratio(ours, theirs));
  }
}

function embreeRays({ attributes, index }, { eye, target, fov }, size) {
  const [program, positions, corners] = ["embree", "positions", "corners"].map(scratch);
  try {
    run(["cc", "-O2", join(ROOT, "bench/embree.c"), "-o", program, "-lembree3", "-lm"]);
  } catch (cause) {
    throw new Error("the peer needs a C compiler and Debian's libembree-dev", { cause });
  }
  writeFileSync(positions, attributes.position.array);
  writeFileSync(corners, Uint32Array.from(index.array));
  return () => Number.parseFloat(run([program, positions, corners, ...size, ...eye, ...target, fov]));
}

function threeRays(geometry, { eye, target, fov }, [width, height]) {
  const bvh = new MeshBVH(geometry);
  const camera = new PerspectiveCamera(fov, width / height);
  camera.position.set(...eye);
  camera.lookAt(...target);
  camera.updateMatrixWorld();
  const [caster, point] = [new Raycaster(), new Vector2()];
  return () => {
    const start = performance.now();
    for (let at = 0; at < width * height; at++) {
      caster.setFromCamera(
        point.set((2 * ((at % width) + 0.5)) / width - 1, 1 - (2 * (Math.floor(at / width) + 0.5)) / height),
        camera,
      );
      bvh.raycastFirst(caster.ray, DoubleSide);
    }
    return performance.now() - start;
  };
}

function povScene({ attributes, index }, { eye, target, fov }) {
  const vectors = (values) => {
    const triples = Array.from(
      { length: values.length / 3 },
      (_, at) => `<${[0, 1, 2].map((k) => Number(values[3 * at + k].toFixed(6)))}>`,
    );
    return `{ ${triples.length},\n${triples.join(",\n")} }`;
  };
  return `#version 3.7;
    global_settings { assumed_gamma 1 }
    camera { location <${eye}> right -x * ${HD[0] / HD[1]} up y direction z * ${0.5 / Math.tan((fov * Math.PI) / 360)} look_at <${target}> }
    light_source { <1000, 2000, 3000> rgb 0.8 parallel point_at 0 }
    mesh2 { vertex_vectors ${vectors(attributes.position.array)} normal_vectors ${vectors(attributes.normal.array)} face_indices ${vectors(index.array)}
      pigment { rgb <0.8, 0.4, 0.2> } finish { ambient 0.1 diffuse 1 phong 0.4 phong_size 32 } }\n`;
}
