// Environments in pictures, scenes, commands and batches.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { pngOf } from "../../fixtures/files.mjs";
import { hdrOf, skyDirection, sunnySky } from "../../fixtures/hdr.mjs";
import { createScene, render } from "../../src/index.js";
import { countPixels, differing, FRONT, folderWith, levelsFrom, PLAIN, pixel, withWorkers } from "../helpers.js";

const uniform = (level) => hdrOf(8, 4, () => level);
const SUN = skyDirection(300.5 / 512, 70.5 / 256);
const FACES = ["right", "left", "top", "bottom", "back", "front"];
const folder = folderWith({
  "half.hdr": uniform(0.5),
  "compass.hdr": hdrOf(256, 128, (direction) => direction.map((part) => 0.5 + 0.5 * part)),
  "sunny.hdr": hdrOf(512, 256, sunnySky),
  "texel.hdr": hdrOf(512, 256, (_, x, y) => (x === 300 && y === 70 ? 2 ** 14 : 0)),
  "white.png": pngOf(1, 1, () => [255, 255, 255]),
  "black.png": pngOf(1, 1, () => [0, 0, 0]),
});
const TRACED = { algo: "pathtrace", samples: 256, size: [12, 12] };
const BALL = { shape: { type: "sphere", radius: 1.9 }, material: "m" };
/** It faces +Z and fills the picture. */
const WALL = { shape: { type: "plane", size: 40 }, rotate: [90, 0, 0], material: "m" };
const MATT = { diffuse: [0.8, 0.8, 0.8] };

async function draw(objects, m, rest, options) {
  const scene = await createScene({ camera: FRONT, materials: { m }, objects, ...rest }, { folder });
  return render(scene, { ...PLAIN, ...options });
}
const middle = (image) => pixel(image, image.width / 2, image.height / 2);

describe("the sky behind a scene", () => {
  /** The colour that a camera finds in some direction. */
  async function seen(sight, up, environment, options) {
    const camera = { eye: sight.map((part) => 9 * part), target: sight.map((part) => 10 * part), up, fov: 1 };
    const rest = { camera, environment: { file: "compass.hdr", visible: true, ...environment } };
    return middle(await draw([BALL], MATT, rest, { background: undefined, ...options }));
  }
  const colorOf = (direction) => direction.map((part) => 0.5 + 0.5 * part);

  it("has u = 0.5 + atan2(z, x)/2π with +Y at the top", async () => {
    for (const sight of [
      [0.6, 0, 0.8],
      [-0.8, 0.6, 0],
      [0, -0.6, -0.8],
    ])
      expect(levelsFrom(await seen(sight, [0, 1, 0]), colorOf(sight))).toBeLessThan(2);
  });

  it("turns anticlockwise from above, follows the up axis, and is multiplied by its strength and colour", async () => {
    const sight = [0.8, 0.6, 0];
    expect(levelsFrom(await seen(sight, [0, 1, 0], { rotation: 90 }), colorOf([0, 0.6, 0.8]))).toBeLessThan(2);
    expect(levelsFrom(await seen([0, -0.8, 0.6], [0, 0, 1]), colorOf([0, 0.6, 0.8]))).toBeLessThan(2);
    expect(levelsFrom(await seen(sight, [0, 1, 0], { strength: 0.5, color: [1, 0, 1] }), [0.45, 0, 0.25])).toBeLessThan(
      2,
    );
  });

  it("gives way to a background that is asked for", async () => {
    expect(await seen([1, 0, 0], [0, 1, 0], {}, { background: "red" })).toEqual([255, 0, 0, 255]);
  });
});

describe.each([
  ["rasterised", {}],
  ["path traced", TRACED],
])("light from the sky, %s", (_, options) => {
  it("replaces the default rig, and adds to a scene's lights", async () => {
    const environment = { file: "half.hdr" };
    expect(levelsFrom(middle(await draw([WALL], MATT, { environment }, options)), 0.4)).toBeLessThan(2.5);
    const lights = [
      { type: "ambient", intensity: 0.125 },
      { type: "directional", direction: [0, 0, -1], intensity: 0.25 },
    ];
    expect(levelsFrom(middle(await draw([WALL], MATT, { environment, lights }, options)), 0.7)).toBeLessThan(2.5);
  });

  it("comes from one bright texel with no noise", async () => {
    const power = 2 ** 14 * Math.hypot(SUN[0], SUN[2]) * ((2 * Math.PI) / 512) ** 2;
    const image = await draw([WALL], MATT, { environment: { file: "texel.hdr" } }, { ...options, samples: 4 });
    expect(countPixels(image, (rgba) => levelsFrom(rgba, (0.8 * power * SUN[2]) / Math.PI) > 1.5)).toBe(0);
  });

  it("comes from a colour or a cube map under pbr", async () => {
    const white = { diffuse: [1, 1, 1], metallic: 0, roughness: 1 };
    const pbr = { ...options, shading: "pbr" };
    expect(
      levelsFrom(middle(await draw([WALL], white, { environment: { color: [0.5, 0.5, 0.5] } }, pbr)), 0.5),
    ).toBeLessThan(3);
    const map = Object.fromEntries(FACES.map((face) => [face, face === "back" ? "white.png" : "black.png"]));
    // The form factor of a square as wide as twice its distance.
    const share = (2 * Math.SQRT2 * Math.atan(Math.SQRT1_2)) / Math.PI;
    expect(levelsFrom(middle(await draw([WALL], white, { environment: { map } }, pbr)), share)).toBeLessThan(3);
  });

  it("is the same from the studio at every azimuth", async () => {
    const scene = await createScene({ materials: { m: MATT }, objects: [BALL] });
    const from = (azimuth, environmentRotation) =>
      render(scene, { ...PLAIN, ...options, environment: "studio", environmentRotation, orbit: [azimuth, 20] });
    const front = await from(0);
    expect(differing(front, await from(135), 14)).toBeLessThan(0.05 * front.width * front.height);
    expect(differing(front, await from(0, 180), 14)).toBeGreaterThan(0.1 * front.width * front.height);
  });

  it("does not depend on threads", async () => {
    const picture = (threads) =>
      draw(
        [BALL, WALL],
        MATT,
        { environment: { file: "sunny.hdr" } },
        { ...options, size: [200, 200], samples: 4, shading: "pbr", threads },
      );
    expect(differing(await picture(1), await withWorkers(() => picture(3)))).toBe(0);
  });
});

describe("the path tracer", () => {
  it("throws no fireflies from a sun in a mirror", async () => {
    const materials = { m: { diffuse: [0.4, 0.4, 0.4] }, chrome: { mirror: [1, 1, 1] } };
    const objects = [WALL, { shape: { type: "sphere", radius: 2 }, translate: [4.5, -2, 2], material: "chrome" }];
    const rest = { materials, environment: { file: "texel.hdr" } };
    const image = await draw(objects, {}, rest, { algo: "pathtrace", samples: 64, size: [160, 160] });
    const levels = image.data.filter((_, at) => at % 4 === 0).toSorted();
    expect(levels.at(-1) - levels[levels.length >> 1]).toBeLessThan(20);
  });

  it.each([0, 0.2, 0.6])(
    "gives a lamp the highlight of an emitter of its radiance at roughness %f",
    async (roughness) => {
      const m = { diffuse: [0.9, 0.9, 0.9], metallic: 1, roughness };
      const options = { ...TRACED, shading: "pbr", samples: 1024 };
      const camera = { eye: [0, -6, 6], target: [0, 0, 0], fov: 30 };
      const lamp = { type: "area", position: [0, 4, 4], across: [0, 4, 0], along: [4, 0, 0], attenuation: [0, 0, 1] };
      const lit = await draw([WALL], m, { camera, lights: [{ ...lamp, intensity: (0.75 * 16) / Math.PI }] }, options);
      const panel = { shape: { type: "plane", size: 4 }, rotate: [-90, 0, 0], translate: [0, 4, 4], material: "glow" };
      const glow = { diffuse: [0, 0, 0], metallic: 1, emission: [0.75, 0.75, 0.75] };
      const glowing = await draw([WALL, panel], m, { camera, lights: [], materials: { m, glow } }, options);
      expect(middle(lit)[0]).toBeGreaterThan(80);
      expect(differing(lit, glowing, 3)).toBe(0);
    },
  );
});

describe("an environment's file", () => {
  const scene = (rest) => ({ camera: FRONT, materials: { m: MATT }, objects: [WALL], ...rest });

  it("is read again by the library when it changes", async () => {
    const environment = join(folderWith({ "a.hdr": uniform(0.5) }), "a.hdr");
    const loaded = await createScene(scene());
    const level = async () => middle(await render(loaded, { ...PLAIN, environment }));
    expect(levelsFrom(await level(), 0.4)).toBeLessThan(1);
    writeFileSync(
      environment,
      hdrOf(8, 8, () => 0.25),
    );
    expect(levelsFrom(await level(), 0.2)).toBeLessThan(1);
  });

  it("is named once in a scene", async () => {
    const map = Object.fromEntries(FACES.map((face) => [face, "white.png"]));
    await expect(createScene(scene({ environment: { file: "studio", map } }))).rejects.toThrow("give one of them");
    const twice = scene({ environment: { file: "studio" }, render: { environment: "studio" } });
    await expect(createScene(twice)).rejects.toThrow("give one of them");
  });

  it("leaves a note on what has no effect", async () => {
    const notes = async (rest, options) => (await draw([WALL], MATT, rest, options)).notes.join();
    expect(await notes({}, { environmentRotation: 9 })).toContain("there is no --environment");
    expect(await notes({ environment: { strength: 2 } })).toContain("environment.strength has no effect");
    expect(await notes({}, { environment: "studio", showEnvironment: true })).toContain("--background has no effect");
  });
});
