import { describe, expect, it } from "vitest";
import { gltf } from "../../fixtures/files.mjs";
import { objText, sphere, triangulated } from "../../fixtures/meshes.mjs";
import { createScene, loadScene, render } from "../../src/index.js";
import { differing } from "../helpers.js";

const SMALL = { size: [48, 36], threads: 1 };
const STUDIO_LIGHT = { shading: "pbr", environment: "studio", toneMap: "neutral" };
const BALL = triangulated(sphere(8));
const GOLD = { diffuse: [1, 0.77, 0.34], metallic: 1, roughness: 0.3 };
const SUN = { type: "directional", direction: [-1, -1, -1] };

const sceneOf = (material, rest) =>
  createScene({ materials: { m: material }, objects: [{ shape: { type: "torus" }, material: "m" }], ...rest });
const objOf = (terms) =>
  loadScene(Buffer.from(`mtllib a.mtl\nusemtl m\n${objText(BALL)}`), {
    files: { "a.mtl": `newmtl m\nKd 1 0 0\n${terms}` },
  });
const gltfOf = (material, rest) =>
  loadScene(
    Buffer.from(
      JSON.stringify(
        gltf({ POSITION: BALL.vertices }, BALL.faces.flat(), { material: 0 }, { materials: [material], ...rest }),
      ),
    ),
  );
const LIT_GLTF = {
  extensions: { KHR_lights_punctual: { lights: [{ type: "directional", intensity: 3 }] } },
  nodes: [{ mesh: 0, extensions: { KHR_lights_punctual: { light: 0 } } }],
};

describe("with no --shading", () => {
  it.each([
    ["a scene's metal", () => sceneOf(GOLD), {}, STUDIO_LIGHT],
    ["an MTL file's", () => objOf("Pm 1\nPr 0.3"), {}, STUDIO_LIGHT],
    ["a glTF model, whose lights wait", () => gltfOf({}, LIT_GLTF), {}, STUDIO_LIGHT],
    ["one under rays", () => gltfOf({}), { algo: "raytrace" }, STUDIO_LIGHT],
    ["one with another tone map", () => gltfOf({}), { toneMap: "aces" }, STUDIO_LIGHT],
    ["one with shadows", () => sceneOf(GOLD), { shadows: true }, { ...STUDIO_LIGHT, occlusion: true }],
    [
      "one with its own lights",
      () => gltfOf({}, LIT_GLTF),
      { modelLights: true },
      { shading: "pbr", toneMap: "neutral" },
    ],
    ["a scene with lights", () => sceneOf(GOLD, { lights: [SUN] }), {}, { shading: "pbr" }],
    ["a scene with a sky", () => sceneOf(GOLD, { environment: { color: "skyblue" } }), {}, { shading: "pbr" }],
    ["a scene that chooses", () => sceneOf(GOLD, { render: { shading: "blinn" } }), {}, { shading: "blinn" }],
    ["a Phong material", () => objOf("Ks 1 1 1\nNs 20"), {}, { shading: "phong" }],
    ["an unlit model", () => gltfOf({ extensions: { KHR_materials_unlit: {} } }), {}, { shading: "phong" }],
  ])("%s is drawn as it is described", async (_, load, options, meant) => {
    const scene = await load();
    const image = await render(scene, { ...SMALL, ...options });
    expect(differing(image, await render(scene, { ...SMALL, ...meant, ...options }))).toBe(0);
    const other = meant.shading === "pbr" ? { shading: "phong" } : STUDIO_LIGHT;
    expect(differing(image, await render(scene, { ...SMALL, ...other, ...options }))).toBeGreaterThan(50);
  });

  it("nothing is said to be left out, as it is under a shading that was asked for", async () => {
    const scene = await sceneOf(GOLD);
    const notes = async (options) => (await render(scene, { ...SMALL, ...options })).notes;
    expect([await notes({}), await notes({ shading: "phong" })]).toEqual([
      [],
      [expect.stringMatching(/phong.*metallic/)],
    ]);
  });
});
