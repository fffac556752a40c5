import { describe, expect, it } from "vitest";
import { pngOf } from "../../fixtures/files.mjs";
import { CORNERS, each, Gltf, UVS } from "../../fixtures/gltf.mjs";
import { loadScene, render } from "../../src/index.js";
import { covered, differing, FRONT, levelsFrom, PLAIN, pixel, saved } from "../helpers.js";

const load = (file) => loadScene(saved("a.gltf", file));
/** The square is the middle 20 of 40 pixels. */
const draw = async (file, options) =>
  render(await load(file), { ...PLAIN, camera: FRONT, shading: "unlit", ...options });
const textured = (info, attributes) => {
  const file = new Gltf({ pbrMetallicRoughness: { baseColorTexture: { index: 0, ...info } } }, attributes);
  file.texture(pngOf(8, 8, (x, y) => [x < 4 ? 255 : 0, y < 4 ? 255 : 0, 0]));
  return file;
};
const transformed = (transform) => ({ extensions: { KHR_texture_transform: transform } });

async function expectLike(file, plain, options) {
  const [ours, truth] = [await draw(file, options), await draw(plain, options)];
  expect([covered(truth) > 0, differing(ours, truth)]).toEqual([true, 0]);
}

describe("a morph target", () => {
  const morphed = (file, name, moves) => {
    file.primitive.targets = [{ [name]: file.accessor(each(moves)) }];
    file.node.weights = [0.5];
    return file;
  };
  const painted = (color) => new Gltf({ alphaMode: "BLEND" }, { COLOR_0: each(color) });

  it("changes colours, which stay in range, and alphas if it has them", async () => {
    await expectLike(morphed(painted([1, 0, 0.5, 1]), "COLOR_0", [-1, 4, -2, -1]), painted([0.5, 1, 0, 0.5]));
    await expectLike(morphed(painted([1, 0, 0, 0.5]), "COLOR_0", [-1, 0, 1]), painted([0.5, 0, 0.5, 0.5]));
  });

  it("moves texture coordinates before their transform", () => {
    const info = transformed({ rotation: 0.5, scale: [2, 1] });
    const moved = textured(info, { TEXCOORD_0: UVS.map(([u, v]) => [u + 0.25, v + 0.125]) });
    return expectLike(morphed(textured(info), "TEXCOORD_0", [0.5, 0.25]), moved);
  });
});

describe("a skin", () => {
  const BOUND = { JOINTS_0: each([0, 0, 0, 0]), WEIGHTS_0: each([1, 0, 0, 0]) };
  const SURFACE = { NORMAL: each([0.48, 0.36, 0.8]), TANGENT: each([0.6, -0.8, 0, 1]) };
  const bumpy = (attributes) => {
    const file = textured({}, { ...SURFACE, ...attributes });
    file.json.materials[0].normalTexture = { index: file.texture(pngOf(1, 1, () => [180, 200, 255])) };
    return file;
  };

  it.each([[[-1, 1, 1]], [[1.5, 0.5, 1]], [[0.5, -1.5, 3]], [[-1, -1, 1]]])(
    "whose joint has the scale %j looks as a node with that scale does",
    async (scale) => {
      const [file, plain] = [bumpy(BOUND), bumpy()];
      file.node.skin = file.add("skins", { joints: [file.add("nodes", { scale })] });
      plain.node.scale = scale;
      await expectLike(file, plain);
      const [ours, truth] = [await draw(file, { pass: "normal" }), await draw(plain, { pass: "normal" })];
      const middle = ({ values }) => [...values.subarray(3 * 820, 3 * 821)];
      expect(middle(ours)).toEqual(middle(truth).map((value) => expect.closeTo(value, 3)));
    },
  );

  it("keeps the front of each part, where only some joints mirror", async () => {
    const twice = (rows) => [...rows, ...rows];
    const file = new Gltf(undefined, {
      POSITION: twice(CORNERS.map(([x, y]) => [(x + 1) / 2, y, 0])),
      TEXCOORD_0: twice(UVS),
      JOINTS_0: [...each([0, 0, 0, 0]), ...each([1, 0, 0, 0])],
      WEIGHTS_0: twice(BOUND.WEIGHTS_0),
    });
    file.primitive.indices = file.accessor([0, 1, 2, 0, 2, 3, 4, 5, 6, 4, 6, 7], Uint16Array);
    file.node.skin = file.add("skins", { joints: [file.add("nodes", {}), file.add("nodes", { scale: [-1, 1, 1] })] });
    await expectLike(file, new Gltf());
  });
});

describe("an animation by pointer", () => {
  const HALF = { time: 0.5 };
  const withNode = (node, file = new Gltf()) => {
    Object.assign(file.node, node);
    return file;
  };
  const withTargets = (weights) => {
    const file = new Gltf();
    file.primitive.targets = [
      [1, 0, 0],
      [0, 1, 0],
    ].map((move) => ({ POSITION: file.accessor(each(move)) }));
    file.json.meshes[0].weights = weights;
    return file;
  };

  it.each([
    ["translation", [0, 0, 0], [1, 0, 0], [0.5, 0, 0]],
    ["scale", [1, 1, 1], [2, 0, 1], [1.5, 0.5, 1]],
    ["rotation", [0, 0, 0, 1], [0, 0, -0.96, -0.28], [0, 0, 0.6, 0.8]],
  ])("changes a node's %s", (key, from, to, half) =>
    expectLike(new Gltf().animatePointer(`/nodes/0/${key}`, from, to), withNode({ [key]: half }), HALF),
  );

  it("changes all morph weights, or one", async () => {
    await expectLike(withTargets().animatePointer("/nodes/0/weights", [0, 0], [1, 2]), withTargets([0.5, 1]), HALF);
    await expectLike(withTargets([0.5, 0]).animatePointer("/nodes/0/weights/1", 0, 2), withTargets([0.5, 1]), HALF);
  });

  it("hides a node, and leaves the default pose as it was", async () => {
    const file = withNode({ extensions: { KHR_node_visibility: {} } });
    file.add("nodes", { mesh: 0, scale: [0.5, 0.5, 1] });
    const scene = await load(file.animatePointer("/nodes/0/extensions/KHR_node_visibility/visible", 1, 0, "STEP"));
    const areas = [];
    for (const time of [0.9, 1, undefined]) areas.push(covered(await render(scene, { ...PLAIN, camera: FRONT, time })));
    expect([areas, scene.notes]).toEqual([[400, 100, 400], []]);
  });

  it("changes a material's colour and its texture's transform", async () => {
    const file = new Gltf().animatePointer(
      "/materials/0/pbrMetallicRoughness/baseColorFactor",
      [1, 0, 0, 1],
      [0, 0, 1, 1],
    );
    expect(levelsFrom(pixel(await draw(file, HALF), 20, 20), [0.5, 0, 0.5])).toBeLessThan(1);
    const transform = "/materials/0/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform";
    const moving = textured(transformed({})).animatePointer(`${transform}/rotation`, 0, 1);
    await expectLike(moving, textured(transformed({ rotation: 0.5 })), HALF);
  });

  it("brings in a map whose factor starts at 0", () => {
    const metal = (metallicFactor) => {
      const file = new Gltf({
        pbrMetallicRoughness: { metallicFactor, roughnessFactor: 0.5, metallicRoughnessTexture: { index: 0 } },
      });
      file.texture(pngOf(2, 1, (x) => [0, 255, 255 * x]));
      return file;
    };
    const file = metal(0).animatePointer("/materials/0/pbrMetallicRoughness/metallicFactor", 0, 1);
    return expectLike(file, metal(1), { time: 1, shading: undefined });
  });

  it("changes a light and a lens", async () => {
    const file = new Gltf().light({ type: "directional" }, [0, 0, 0]);
    file.add("nodes", { camera: file.add("cameras", { type: "perspective", perspective: { yfov: 1 } }) });
    file.animatePointer("/extensions/KHR_lights_punctual/lights/0/intensity", 0, 4 * Math.PI);
    file.animatePointer("/cameras/0/perspective/yfov", 0, Math.PI / 2);
    expect((await load(file)).variation.choose({ ...HALF, modelLights: true })).toMatchObject({
      lights: [{ color: [expect.closeTo(2), expect.closeTo(2), expect.closeTo(2)] }],
      camera: { fov: expect.closeTo(45) },
    });
  });

  it.each([
    "/nodes/0/extras/scale",
    "/nodes/7/scale",
    "/nodes/0/weights/4000000000",
    "/materials/0/extensions/VENDOR_x/glowFactor",
    "/materials/0/__proto__/scale",
    "/materials/0/doubleSided",
  ])("of %s is named in a note, and changes nothing", async (pointer) => {
    const file = new Gltf().animatePointer(pointer, [0, 0], [1, 1]);
    file.json.materials[0].extensions = { VENDOR_x: {} };
    expect((await load(file)).notes).toEqual([expect.stringContaining(`"${pointer}" is not animated`)]);
    await expectLike(file, new Gltf(), HALF);
  });
});

describe.each([
  { shading: "phong" },
  { shading: "pbr" },
  { shading: "pbr", algo: "raytrace" },
  { shading: "pbr", algo: "pathtrace" },
])("a file's light under %j", (options) => {
  const MATT = {
    pbrMetallicRoughness: { metallicFactor: 0 },
    extensions: { KHR_materials_specular: { specularFactor: 0 } },
  };
  /** Along a row of white paint, from a light of unit strength 1 above its middle. */
  async function expectFade(light, shareAt) {
    const file = new Gltf(MATT).light({ intensity: Math.PI, ...light }, [0, 0, 1]);
    // Neither the range nor the cone grows with the node.
    file.json.nodes[1].scale = [3, 3, 3];
    const image = await draw(file, { ...options, modelLights: true, toneMap: "none", size: [200, 200], samples: 1 });
    for (const column of [100, 115, 130, 140]) {
      const distance = Math.hypot((column - 99.5) / 50, 0.01, 1);
      const level = shareAt(distance) / distance ** 3;
      expect(levelsFrom(pixel(image, column, 100), [level, level, level])).toBeLessThan(4);
    }
  }

  it("fades to nothing at its range", () =>
    expectFade({ type: "point", range: 1.25 }, (distance) => Math.max(0, 1 - (distance / 1.25) ** 4)));

  it("fades across a spot's edge by a square", () => {
    const [inner, outer] = [Math.cos(0.2), Math.SQRT1_2];
    const share = (distance) => Math.min(1, (1 / distance - outer) / (inner - outer)) ** 2;
    return expectFade({ type: "spot", spot: { innerConeAngle: 0.2 } }, share);
  });
});
