// The files that the released pictures are drawn from. Changing one means recording its release again, and each later one.
import { encode } from "jpeg-js";
import { PNG } from "pngjs";
import { meshXml, modelXml, offText, threeMf } from "../../fixtures/containers.mjs";
import { binaryStl, glb, gltf, plainPly, ply, pngOf, textStl, triangleList } from "../../fixtures/files.mjs";
import { hdrOf } from "../../fixtures/hdr.mjs";
import { housing } from "../../fixtures/housing.mjs";
import { box, knot, objText, seeded, soup, sphere, sticks, triangulated } from "../../fixtures/meshes.mjs";
import { gasket } from "../../fixtures/profiles.mjs";

/** Rounding takes out the last bits of Math.sin, which differ between machines. */
const rounded = ({ vertices, faces }) => ({
  vertices: vertices.map((xyz) => xyz.map((x) => Math.round(x * 1e4) / 1e4 + 0)),
  faces,
});
const KNOT = rounded(knot(600));
const BALL = rounded(sphere(8));

const random = seeded(7);
const speckle = (x, y) => [(x * 7 + y * 3) & 255, 256 * random(), (x ^ y) & 4 ? 230 : 30].map(Math.floor);
const jpegOf = (width, height) => encode(PNG.sync.read(pngOf(width, height, speckle)), 85).data;
const deepGrey = Uint16Array.from({ length: 24 * 24 }, (_, at) => ((at % 24) * 2300 + at * 17) & 65535);
const GREY_16 = { bitDepth: 16, colorType: 0, inputColorType: 0, inputHasAlpha: false };

const IMAGES = {
  "even.png": pngOf(64, 32, speckle),
  "odd.png": pngOf(37, 23, speckle),
  "large.png": pngOf(300, 260, speckle),
  "holes.png": pngOf(32, 32, (x, y) => [...speckle(x, y), (x >> 2) % 3 === 0 ? 0 : y < 16 ? 255 : 8 * x]),
  "grey.png": pngOf(16, 16, (x, y) => Array(3).fill((x * y) & 255)),
  "normals.png": pngOf(32, 32, (x, y) => [88 + 10 * (x % 8), 88 + 10 * (y % 8), 235]),
  "deep.png": PNG.sync.write({ width: 24, height: 24, data: Buffer.from(deepGrey.buffer) }, GREY_16),
  "photo.jpg": jpegOf(50, 43),
};

const SQUARE = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 2 0\nvt 2 2\nvt 0 2\n";
const ballPoints = triangulated(BALL);
const ballGltf = (rest) =>
  gltf(
    {
      POSITION: ballPoints.vertices,
      NORMAL: ballPoints.vertices,
      TEXCOORD_0: ballPoints.vertices.map(([x, y]) => [x, y]),
    },
    ballPoints.faces.flat(),
    { material: 0 },
    rest,
  );
const colours = BALL.vertices.map((xyz) => xyz.map((x) => Math.round(127 * (x + 1))));
const COLOURED = [
  ["float x", "float y", "float z", "uchar red", "uchar green", "uchar blue"],
  BALL.vertices.map((xyz, at) => [...xyz, ...colours[at]]),
];

const MODELS = {
  "knot.obj": objText(KNOT),
  "dense.obj": objText(rounded(knot(40_000))),
  "soup.obj": objText(rounded(soup(3, 30))),
  "sticks.obj": objText(rounded(sticks())),
  "block.obj": objText(box([-1, -0.5, -0.75], [1, 0.5, 0.75])),
  "marks.obj": `${objText(box([-1, -1, -1], [1, 1, 1]))}v 2 0 0\nv 0 2 0\nv -2 0 1\nl 9 10 11\np 9 10 11\n`,
  "wall.obj": `mtllib wall.mtl\n${SQUARE}v 0 0 1\nusemtl a\nf 1/1 2/2 3/3 4/4\nusemtl b\ns off\nf 1/1 2/2 5/3\n`,
  "wall.mtl":
    "newmtl a\nKd 1 1 1\nKs .3 .3 .3\nNs 20\nmap_Kd -s 2 1 1 -o .1 .2 0 odd.png\nbump -bm 9 grey.png\n" +
    "newmtl b\nKd .8 .2 .1\nKe 0 .1 0\nd .6\n",
  "knot.stl": binaryStl(KNOT),
  "text.stl": textStl(BALL),
  "knot.tri": triangleList(KNOT),
  "knot.ply": plainPly(KNOT, "binary_big_endian"),
  "painted.ply": ply("ascii", {
    vertex: COLOURED,
    face: [["list uchar int vertex_indices"], BALL.faces.map((face) => [face])],
  }),
  "cloud.ply": ply("binary_little_endian", { vertex: COLOURED }),
  "ball.glb": glb(
    ballGltf({ materials: [{ doubleSided: true, pbrMetallicRoughness: { baseColorFactor: [1, 0.5, 0.1, 1] } }] }),
  ),
  "ball.gltf": ballGltf({
    images: [{ uri: "even.png" }, { uri: "normals.png" }],
    textures: [{ source: 0 }, { source: 1 }],
    materials: [
      {
        doubleSided: true,
        pbrMetallicRoughness: { baseColorTexture: { index: 0 }, roughnessFactor: 0.4, metallicFactor: 0 },
        normalTexture: { index: 1 },
      },
    ],
  }),
};

const SHINY = { specular: [0.5, 0.4, 0.3], shininess: 24 };
export const MATERIALS = {
  plain: { diffuse: [0.8, 0.4, 0.2], ambient: [0.2, 0.3, 0.9], emission: [0.02, 0, 0.05], ...SHINY },
  trilinear: { diffuseMap: { file: "large.png", repeat: [3, 2] }, ...SHINY },
  bilinear: { diffuseMap: { file: "odd.png", filter: "bilinear", wrap: "mirror", repeat: 2.5, offset: [-0.7, 0.2] } },
  nearest: { diffuseMap: { file: "even.png", filter: "nearest", wrap: "clamp", repeat: 1.5, offset: [-0.2, -0.3] } },
  minified: { diffuseMap: { file: "odd.png", repeat: [40, -25], wrap: "mirror" } },
  jpeg: { diffuseMap: "photo.jpg", diffuse: [0.9, 1, 0.8] },
  checker: { diffuseMap: { pattern: "checker", colors: ["navy", "gold"], repeat: 4 } },
  noise: { diffuseMap: { pattern: "noise", octaves: 2, seed: 5 }, bumpMap: { pattern: "noise", octaves: 2 } },
  glowing: { diffuse: [0.1, 0.1, 0.1], emissionMap: "even.png" },
  emitter: { diffuse: [0.2, 0.2, 0.2], emission: [3, 2, 1] },
  normalMap: { diffuse: "teal", normalMap: { file: "normals.png", repeat: 2 }, ...SHINY },
  bumpMap: { diffuse: "tan", bumpMap: "deep.png", bump: 0.2, ...SHINY },
  displaced: { diffuse: "olive", displacementMap: "grey.png", subdivisions: 1 },
  alphaMap: { diffuseMap: { file: "holes.png", repeat: 2 } },
  mask: { diffuse: "crimson", alphaMap: "grey.png", alphaCutoff: 0.3 },
  translucent: { diffuse: "seagreen", opacity: 0.55, ...SHINY },
  mirror: { mirror: [0.8, 0.7, 0.6], diffuse: [0.1, 0.1, 0.1], ...SHINY },
  glass: { transmission: [0.9, 0.95, 1], ior: 1.4, absorption: [0.6, 0.1, 0.2], ...SHINY },
  halo: { diffuse: "orange", halo: 0.8 },
};

const AMBIENT = { type: "ambient", intensity: 0.15 };
export const LIGHTS = {
  ambient: [{ type: "ambient", color: "pink" }],
  directional: [AMBIENT, { type: "directional", direction: [-1, -2, -1], intensity: 0.9 }],
  point: [AMBIENT, { type: "point", position: [3, 5, 4], attenuation: [0.5, 0.05, 0.01] }],
  inside: [AMBIENT, { type: "point", position: [0.1, 0.9, 1.3], color: "wheat" }],
  spot: [AMBIENT, { type: "spot", position: [1, 5, 2], direction: [-1, -5, -2], angle: 28, innerAngle: 12 }],
  area: [AMBIENT, { type: "area", position: [0, 4, 1], across: [2, 0, 0], along: [0, 0, 1.5] }],
  mixed: [
    { type: "directional", direction: [1, -1, -1], intensity: 0.4, shadows: false },
    { type: "point", position: [-3, 4, 3], color: [0.6, 0.3, 0.2], shadows: true },
    { type: "spot", position: [2, 4, 0], direction: [-1, -2, 0], angle: 70, intensity: 0.4 },
  ],
};

/** A true sphere, a smooth mesh, a painted mesh and a crisp one, on a floor. */
const stillLife = (subject, rest = {}) => ({
  camera: { eye: [3, 3, 6], target: [0, -0.2, 0], fov: 38 },
  materials: { subject, floor: { diffuse: [0.6, 0.6, 0.55] } },
  objects: [
    { shape: { type: "plane", size: 7 }, translate: [0, -1.01, 0], material: "floor" },
    { shape: { type: "sphere" }, scale: [1, 0.9, 1], translate: [-1.2, 0, 0], material: "subject" },
    {
      shape: { type: "torus", segments: 14, sides: 8 },
      rotate: [50, 0, 20],
      translate: [1, 0.3, 0],
      material: "subject",
    },
    { mesh: "painted.ply", scale: 0.4, translate: [0, -0.5, 1.8], material: "subject" },
    { mesh: "block.obj", scale: 0.5, mirror: "x", rotate: [0, 25, 0], translate: [2, -0.7, 1.4], material: "subject" },
  ],
  ...rest,
});
const floating = (subject, rest) => {
  const scene = stillLife(subject, rest);
  return { ...scene, objects: scene.objects.slice(1) };
};
const CUBE_MAP = {
  right: "even.png",
  left: "odd.png",
  top: "grey.png",
  bottom: "photo.jpg",
  back: "normals.png",
  front: "large.png",
};
const PROFILE = [
  [0.3, -1],
  [0.8, 0],
  [0.2, 1],
];

export const SHAPES = {
  cone: { type: "cone", segments: 12, topRadius: 0.1 },
  cylinder: { type: "cylinder", segments: 20 },
  octahedron: { type: "sphere", subdivisions: 2 },
  extrusion: { type: "extrusion", outline: [...PROFILE, [0.5, 0]] },
  lathe: { type: "lathe", points: PROFILE, segments: 12, steps: 4 },
  tube: { type: "tube", points: PROFILE.map(([x, y]) => [x, y, x * y]), sides: 6, steps: 4 },
  heightfield: { type: "heightfield", heights: "sin(6*x) * cos(5*z) / 6", segments: 10 },
  parametric: { type: "parametric", x: "u * cos(6*v)", y: "v", z: "u * sin(6*v)", segments: 9 },
  implicit: { type: "implicit", formula: "x^2 + 2*y^2 + z^4 - 0.6", segments: 9 },
};

const scenesOf = (prefix, table, make) =>
  Object.fromEntries(Object.entries(table).map(([name, value]) => [`${prefix}-${name}.json`, make(value)]));

const SCENES = {
  ...scenesOf("material", MATERIALS, (material) => stillLife(material, { lights: LIGHTS.directional })),
  ...scenesOf("light", LIGHTS, (lights) => stillLife(MATERIALS.plain, { lights })),
  ...scenesOf("ground", LIGHTS, (lights) => floating(MATERIALS.plain, { lights })),
  ...scenesOf("shape", SHAPES, (shape) => ({ objects: [{ shape }] })),
  "cube-map.json": floating(MATERIALS.mirror, { environment: { map: CUBE_MAP } }),
  "sky-colour.json": floating(MATERIALS.glass, { environment: { color: "skyblue" } }),
  "keyframes.json": {
    objects: [{ mesh: "knot.obj" }],
    keyframes: [0, 1, 2].map((k) => ({ frame: 5 * k, eye: [9 - 7 * k, 2 * k, 11], target: [0, 0, k] })),
  },
  "overlay.json": {
    objects: [{ mesh: "block.obj" }],
    overlay: [
      { type: "arrow", points: PROFILE.map(([x, y]) => [x, y, 1]), color: "red", width: 2 },
      { type: "circle", at: [20, 20], radius: 9, fill: "gold" },
      { type: "ellipse", at: [40, 30], radii: [15, 6], color: "blue" },
    ],
    clip: { type: "circle", at: [32, 24], radius: 22 },
  },
};

export const PHYSICAL = {
  metal: { diffuse: [1, 0.77, 0.34], metallic: 1, roughness: 0.25 },
  coat: { diffuse: "darkred", roughness: 0.6, clearcoat: 1 },
  cloth: { diffuse: "navy", roughness: 0.9, sheenColor: "lightblue" },
  film: { diffuse: "grey", metallic: 1, roughness: 0.3, iridescence: 1, anisotropy: 0.6 },
};
const skyOf = ([x, y]) => (y > 0.8 ? [9, 8, 6] : x > 0.1 ? [0.5, 0.75, 1] : [0.25, 0.25, 0.125]);

/** By the release that could first read them. */
export const INPUTS = {
  "6a25fee": { ...IMAGES, ...MODELS, ...SCENES },
  "87e4d71": {
    ...scenesOf("physical", PHYSICAL, (material) => stillLife(material, { lights: LIGHTS.directional })),
    "housing.obj": objText(rounded(housing(24, 3))),
    "gasket.obj": objText(rounded(gasket())),
    "knot.off": offText(KNOT),
    "knot.3mf": threeMf(modelXml(`<object id="1">${meshXml(triangulated(KNOT))}</object>`), {}, 0),
    "cloud.xyz": KNOT.vertices.map((xyz) => xyz.join(" ")).join("\n"),
    "sky.hdr": hdrOf(32, 16, skyOf),
    "panorama.json": floating(PHYSICAL.metal, { environment: { file: "sky.hdr", visible: true } }),
    "lettered.json": { objects: [{ mesh: "block.obj" }], overlay: [{ type: "text", text: "Block 1", at: [5, 20] }] },
  },
};
