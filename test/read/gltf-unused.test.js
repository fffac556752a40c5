import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { pngOf } from "../../fixtures/files.mjs";
import { Gltf } from "../../fixtures/gltf.mjs";
import { loadScene, render } from "../../src/index.js";
import { covered, FRONT, folderWith, PLAIN } from "../helpers.js";

const ODD = { offset: { x: 0 }, color: "red", scale: [null], glowFactor: "high" };
const ABSENT = { uri: "absent.bin", byteLength: 48 };

/** `buffers` follow the file's own. */
function load(file, ...buffers) {
  const json = file.toJSON();
  return loadScene(join(folderWith({ "a.gltf": { ...json, buffers: [...json.buffers, ...buffers] } }), "a.gltf"));
}

async function expectDrawn(file, ...buffers) {
  const scene = await load(file, ...buffers);
  const image = await render(scene, { ...PLAIN, camera: FRONT });
  expect([covered(image), scene.warnings, image.warnings]).toEqual([400, [], []]);
}

describe("a glTF file is drawn with no warning", () => {
  it("whatever is in extras, unknown extensions and unknown properties", () => {
    const file = new Gltf().light({ type: "point" }, [0, 0, 1]);
    const { materials, meshes, nodes, extensions } = file.json;
    const [light] = extensions.KHR_lights_punctual.lights;
    for (const owner of [
      file.json,
      materials[0],
      materials[0].pbrMetallicRoughness,
      meshes[0],
      file.primitive,
      nodes[0],
      light,
    ])
      Object.assign(owner, {
        extras: ODD,
        values: ODD,
        glowFactor: "high",
        extensions: { ...owner.extensions, VRM: ODD },
      });
    nodes[0].color = "red";
    return expectDrawn(file);
  });

  it("if the fallback for its compressed data is missing", async () => {
    const fallback = { ...ABSENT, extensions: { EXT_meshopt_compression: { fallback: true } } };
    await expectDrawn(await new Gltf().packWithMeshopt(), fallback);
    const file = await new Gltf().packWithDraco();
    file.json.accessors[0].bufferView = file.add("bufferViews", { buffer: 1, byteLength: 48 });
    await expectDrawn(file, ABSENT);
  });

  it("if an image is missing that another stands in for", () => {
    const file = new Gltf({ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } });
    file.texture(pngOf(1, 1, () => [255, 0, 0]));
    const absent = file.add("images", { uri: "absent" });
    file.json.textures[0] = {
      source: absent,
      extensions: { EXT_texture_webp: { source: 0 }, KHR_texture_basisu: { source: absent } },
    };
    return expectDrawn(file);
  });

  it("whatever is wrong with what no scene uses", () => {
    const file = new Gltf();
    file.json.scenes = [{ nodes: [0] }];
    const bufferView = file.add("bufferViews", { buffer: 0, byteLength: 1e9 });
    const packing = { buffer: 0, byteLength: 8, byteStride: 4, count: 2, mode: "ATTRIBUTES" };
    file.add("bufferViews", { buffer: 1, byteLength: 8, extensions: { EXT_meshopt_compression: packing } });
    file.add("images", { bufferView: file.add("bufferViews", { buffer: 1, byteLength: 48 }) });
    file.primitive.attributes._TIME = file.add("accessors", { count: 4, type: "SCALAR", componentType: 5130 });
    const POSITION = file.add("accessors", { count: 2e9, type: "VEC3", componentType: 5126 });
    const index = file.add("textures", { source: file.add("images", { uri: "absent.png" }) });
    const material = file.add("materials", {
      emissiveFactor: [null, 0, 0],
      emissiveTexture: { index },
      normalTexture: { index: 9 },
    });
    const extensions = { KHR_draco_mesh_compression: { bufferView, attributes: {} } };
    const mesh = file.add("meshes", { primitives: [{ attributes: { POSITION }, material, extensions }] });
    file.add("nodes", { mesh, translation: [null, 0, 0] });
    return expectDrawn(file, ABSENT);
  });
});

it("refuses a glTF file whose mesh is in a buffer that is missing", async () => {
  const file = new Gltf();
  file.json.bufferViews[0].buffer = 1;
  await expect(load(file, ABSENT)).rejects.toThrow(/cannot read ".*absent.bin"/);
});
