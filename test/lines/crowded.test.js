import { describe, expect, it } from "vitest";
import { box, cornersOf, cross, knot, seeded, separate, square, triangulated, unit } from "../../fixtures/meshes.mjs";
import { renderFile } from "../../src/index.js";
import { MOST_DIGITS, putHundredths } from "../../src/write/numbers.js";
import { TextBuffer } from "../../src/write/svg/text-buffer.js";
import { dot, firstHit, minus } from "../brute-force.js";
import { FRONT, sceneOf, withWorkers } from "../helpers.js";
import { apart, lengthOf, strokesOf } from "../svg.js";

const SIZE = 400;
const LINES = { format: "svg", style: "hidden-line", size: [SIZE, SIZE] };
const upTo = (count) => Array.from({ length: count }, (_, k) => k);

function joined(meshes) {
  const all = { vertices: [], faces: [] };
  for (const { vertices, faces } of meshes) {
    all.faces.push(...faces.map((face) => face.map((index) => index + all.vertices.length)));
    all.vertices.push(...vertices);
  }
  return all;
}

const stack = (count) =>
  joined(upTo(count).map((k) => box([-1, (0.4 * k) / count, -1], [1, (0.4 * (k + 0.5)) / count, 1])));

/** A cylinder of radius 1 about Y, whose caps are fans. */
function fans(sides) {
  const rim = (y) =>
    upTo(sides).map((k) => [Math.cos((2 * Math.PI * k) / sides), y, -Math.sin((2 * Math.PI * k) / sides)]);
  const faces = upTo(sides).flatMap((a) => {
    const b = (a + 1) % sides;
    return [
      [a, b, b + sides, a + sides],
      [2 * sides, b, a],
      [2 * sides + 1, a + sides, b + sides],
    ];
  });
  return { vertices: [...rim(-0.2), ...rim(0.2), [0, -0.2, 0], [0, 0.2, 0]], faces };
}

function turned({ vertices, faces }, random) {
  const direction = () => unit(upTo(3).map(() => random() - 0.5));
  const x = direction();
  const y = unit(cross(x, direction()));
  return { vertices: vertices.map((point) => [x, y, cross(x, y)].map((axis) => dot(axis, point))), faces };
}

/** Points along every edge that is in view: where each is drawn, the length that it stands for, and whether a ray sees it. */
function sampleEdges(mesh, { eye, fov, height }, random) {
  const triangles = cornersOf(triangulated(mesh));
  const place = ([x, y, z]) => {
    const span = height ?? 2 * Math.tan((fov * Math.PI) / 360) * (eye[2] - z);
    return [SIZE * (0.5 + x / span), SIZE * (0.5 - y / span)];
  };
  const edges = mesh.faces.flatMap((face) => face.map((from, k) => [from, face[(k + 1) % face.length]]));
  return edges.flatMap(([from, to]) => {
    const [a, b] = [mesh.vertices[from], mesh.vertices[to]];
    const along = (share) => a.map((x, axis) => x + share * (b[axis] - x));
    return upTo(from < to ? 24 : 0).map((step) => {
      const point = along((step + random()) / 24);
      const origin = height ? [point[0], point[1], eye[2]] : eye;
      return {
        at: place(point),
        length: apart(place(along(step / 24)), place(along((step + 1) / 24))),
        isSeen: firstHit(triangles, [origin, minus(point, origin)]).distance > 1 - 1e-7,
      };
    });
  });
}

function isOn(strokes, [x, y]) {
  return strokes.some((line) =>
    line.slice(1).some(([toX, toY], k) => {
      const [dx, dy] = [line[k][0] - toX, line[k][1] - toY];
      const share = Math.min(1, Math.max(0, ((x - toX) * dx + (y - toY) * dy) / (dx * dx + dy * dy)));
      return Math.hypot(toX + share * dx - x, toY + share * dy - y) < 0.02;
    }),
  );
}

describe("hidden lines where faces crowd", () => {
  const cameras = { parallel: FRONT, perspective: { eye: [0, 0, 5], target: [0, 0, 0], fov: 45 } };
  const meshes = { stack: stack(16), fans: fans(48) };
  const cases = Object.keys(meshes).flatMap((mesh) =>
    Object.keys(cameras).flatMap((camera, at) => [1, 2].map((seed) => [mesh, camera, seed + 2 * at])),
  );

  it.each(cases)("are what rays see of a turned %s, %s, seed %i", async (name, lens, seed) => {
    const random = seeded(seed);
    const [mesh, camera] = [turned(meshes[name], random), cameras[lens]];
    const { bytes } = await renderFile(await sceneOf([[mesh]], { camera }), { ...LINES, edges: ["mesh"] });
    const strokes = strokesOf(bytes).mesh;
    const seen = sampleEdges(mesh, camera, random).filter(({ isSeen }) => isSeen);
    expect(seen.filter(({ at }) => !isOn(strokes, at))).toEqual([]);
    expect(lengthOf(strokes) / seen.reduce((sum, { length }) => sum + length, 0)).toBeCloseTo(1, 1.7);
  });

  it.each([1, 2, 3])("have every curve where a sheet cuts a stack, seed %i", async (seed) => {
    const turn = (mesh) => turned(mesh, seeded(seed));
    const scene = await sceneOf([[turn(stack(50))], [turn(square(-1.2, 1.2, [0.1, 0.1, 0.1, 0.1]))]], {
      camera: FRONT,
    });
    const { bytes } = await renderFile(scene, { ...LINES, style: "wireframe", edges: ["intersection"] });
    const [across, up] = turn({
      vertices: [
        [2, 0, 0],
        [0, 0.004, 0],
      ],
    }).vertices.map(([x, y]) => 100 * Math.hypot(x, y));
    expect(lengthOf(strokesOf(bytes).intersection) / (100 * (across + up))).toBeCloseTo(1, 3);
  });

  it("have every piece of lines that a comb cuts thousands of times", async () => {
    const strip = (left, low, right, high, z) => [
      [left, low, z],
      [right, low, z],
      [right, high, z],
      [left, high, z],
    ];
    const teeth = upTo(9000).map((k) => strip(-1.8 + k / 2500, -1, -1.8 + (k + 0.5) / 2500, 1, 1));
    const scene = await sceneOf([[separate([...teeth, strip(-1.9, -0.5, 1.9, 0.5, 0)])]], { camera: FRONT });
    const { boundary } = strokesOf((await renderFile(scene, { ...LINES, size: [4000, 4000] })).bytes);
    const onBar = boundary.filter((line) => line.every(([, y]) => Math.abs(Math.abs(y - 2000) - 500) < 0.01));
    // The pieces at the two ends are part of the bar's sides.
    expect(onBar.filter((line) => lengthOf([line]) < 1)).toHaveLength(2 * 8999);
  });

  it("are the same bytes with any number of threads", async () => {
    const scene = await sceneOf([[turned(stack(200), seeded(1))], [fans(300)]]);
    const drawn = (threads) => renderFile(scene, { ...LINES, edges: ["all"], hidden: "faint", threads });
    expect(String((await withWorkers(() => drawn(3))).bytes)).toBe(String((await drawn(1)).bytes));
  });

  it.each([[["all"]], [["silhouette", "boundary", "crease"]]])(
    "of a dense mesh with holes are too, for the edges %s",
    async (edges) => {
      const { vertices, faces } = knot(40_000);
      const holed = { vertices, faces: faces.filter((_, at) => at % 997 > 0) };
      const drawn = async (threads) => renderFile(await sceneOf([[fans(30)], [holed]]), { ...LINES, edges, threads });
      expect(String((await withWorkers(() => drawn(3))).bytes)).toBe(String((await drawn(1)).bytes));
    },
  );

  it("have no diagonal of a polygon with more triangles than threads take at once", async () => {
    const rim = upTo(20_000).map((k) => [Math.cos((k * Math.PI) / 10_000), Math.sin((k * Math.PI) / 10_000), 0]);
    const drawn = async () =>
      renderFile(await sceneOf([[separate([rim])]], { camera: FRONT }), { ...LINES, edges: ["all"], threads: 3 });
    const lines = Object.values(strokesOf((await withWorkers(drawn)).bytes)).flat();
    expect(lengthOf(lines) / (2 * Math.PI * (SIZE / 4))).toBeCloseTo(1, 2);
  });

  it.each(["hidden-line", "wireframe", "shaded-edges"])("report progress that only rises, for %s", async (style) => {
    const shares = [];
    const onProgress = (share) => shares.push(share);
    await renderFile(await sceneOf([[stack(200)]]), { ...LINES, format: "png", style, onProgress });
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect([shares[0] > 0, shares[0] < 0.5, shares.at(-1)]).toEqual([true, true, 1]);
  });
});

describe("a drawing's text", () => {
  it("has numbers as the language writes them, and any character", () => {
    const random = seeded(1);
    const values = [
      0,
      -0,
      5,
      -50,
      100,
      1e9,
      1e30,
      ...upTo(20000).map((k) => Math.round((random() - 0.5) * 10 ** (k % 12))),
    ];
    const text = new TextBuffer();
    const bytes = Buffer.alloc(MOST_DIGITS);
    for (const value of values) text.add(` ${bytes.toString("latin1", 0, putHundredths(bytes, 0, value))}`);
    text.push("aé😀");
    expect(String(text.finish())).toBe(`${values.map((value) => ` ${value / 100}`).join("")}aé😀\n`);
  });
});
