import { describe, expect, it } from "vitest";
import { knot, objText } from "../../fixtures/meshes.mjs";
import { createScene, render } from "../../src/index.js";
import { countPixels, differing } from "../helpers.js";

const MODEL = knot(3000);
const FLOOR = Math.min(...MODEL.vertices.map(([, y]) => y)) - 0.01;
const SIZE = [120, 90];

const groundOf = (half) =>
  [
    [-1, -1],
    [-1, 1],
    [1, 1],
    [1, -1],
  ].map(([x, z]) => [x * half, FLOOR, z * half]);

const movedBy = (x, points) => points.map(([a, b, c]) => [x + a, b, c]);

/** The model at some x, and more polygons in its file. */
function inOneFile(x, polygons) {
  let next = MODEL.vertices.length;
  const faces = [...MODEL.faces, ...polygons.map((corners) => corners.map(() => next++))];
  const text = objText({ vertices: [...movedBy(x, MODEL.vertices), ...polygons.flat()], faces }, 6);
  return createScene({ objects: [{ mesh: "a.obj" }] }, { files: { "a.obj": text } });
}

function inTwoObjects(x, ground) {
  const floats = { vertices: Float32Array.from(ground.flat()), faces: Uint32Array.of(0, 1, 2, 0, 2, 3) };
  const objects = [{ mesh: "a.obj", translate: [x, 0, 0] }, { mesh: floats }];
  return createScene({ objects }, { files: { "a.obj": objText(MODEL, 6) } });
}

const drawn = async (scene, x, options) =>
  render(await scene, { size: SIZE, camera: { eye: [x + 3, 5, 5], target: [x, 0, 0] }, ...options });

describe.each([
  ["its hidden lines", { style: "hidden-line", hidden: "faint" }],
  ["its shaded edges", { style: "shaded-edges" }],
  ["its occlusion", { occlusion: true }],
  ["its studio light", { studio: true }],
  ["its shadows", { algo: "raytrace", shadows: true }],
])("a small model keeps %s", (_, options) => {
  const STRAY = [0, 1, 2].map((k) => [1e6 + (k % 2), 1e6 + (k >> 1), -1e6]);

  it.each([
    ["on a vast ground in its file", 0, (x) => inOneFile(x, [groundOf(5e4)])],
    ["far from the middle of that ground", 3e4, (x) => inOneFile(x, [groundOf(5e4)])],
    ["on a vast ground that is another object", 0, (x) => inTwoObjects(x, groundOf(5e4))],
    ["far from the middle of that object", 3e4, (x) => inTwoObjects(x, groundOf(5e4))],
    ["beside a stray triangle", 0, (x) => inOneFile(x, [groundOf(200), STRAY])],
  ])("%s", async (_, x, sceneAt) => {
    const expected = await drawn(inOneFile(0, [groundOf(200)]), 0, options);
    expect(differing(await drawn(sceneAt(x), x, options), expected, 16)).toBeLessThan(20);
  });
});

it("keeps the contact shadow of a model with a stray triangle", async () => {
  const shadowed = async (polygons) =>
    countPixels(
      await drawn(inOneFile(0, polygons), 0, { studio: true, background: "transparent" }),
      ([, , , alpha]) => alpha > 20 && alpha < 200,
    );
  const [alone, withStray] = [
    await shadowed([]),
    await shadowed([[0, 1, 2].map((k) => [1e5 + (k % 2), 1e5 + (k >> 1), 0])]),
  ];
  expect(alone).toBeGreaterThan(500);
  expect(withStray / alone).toBeCloseTo(1, 1);
});

it("keeps the shadow of a small object on a vast one, where maps are too coarse for it", async () => {
  const [near, vast] = await Promise.all(
    [15, 1e6].map((half) => drawn(inTwoObjects(0, groundOf(half)), 0, { shadows: true })),
  );
  const unshadowed = await drawn(inTwoObjects(0, groundOf(15)), 0, {});
  expect(differing(vast, near, 24)).toBeLessThan(differing(unshadowed, near, 24) / 5);
});
