import { describe, expect, it } from "vitest";
import {
  box,
  cornersOf,
  cross,
  knot,
  seeded,
  separate,
  soup,
  sphere,
  square,
  triangulated,
} from "../../fixtures/meshes.mjs";
import { piercedTriangle } from "../../fixtures/pierced.mjs";
import { pathStroker } from "../../src/drawing/line.js";
import { Stencil } from "../../src/drawing/stencil.js";
import { renderFile } from "../../src/index.js";
import { clipToBox } from "../../src/math/clip-line.js";
import { Paths } from "../../src/math/paths.js";
import { dot, firstHit, minus, raysOf } from "../brute-force.js";
import { countPixels, draw, FRONT, sceneOf } from "../helpers.js";
import { withScheduler } from "../scheduler.js";
import { apart, lengthOf, strokesOf } from "../svg.js";

const CUBE = box([-0.5, -0.5, -0.5], [0.5, 0.5, 0.5]);
const ISOMETRIC = { ...FRONT, eye: [5, 5, 5] };
/** A unit edge in the isometric view, at 100 points to the unit. */
const EDGE = 100 * Math.sqrt(2 / 3);

async function strokes(parts, camera, options) {
  const { bytes } = await renderFile(await sceneOf(parts, { camera }), {
    format: "svg",
    style: "hidden-line",
    size: [400, 400],
    ...options,
  });
  return strokesOf(bytes);
}
const total = (groups) => lengthOf(Object.values(groups).flat());

describe("a cube", () => {
  it.each([
    [{}, 9],
    [{ style: "wireframe" }, 12],
    [{ style: "wireframe", cull: "back" }, 9],
    [{ hidden: "faint" }, 12],
    [{ edges: ["silhouette"] }, 6],
    [{ edges: ["boundary", "material"] }, 0],
  ])("with %j shows %i edges", async (options, edges) => {
    expect(total(await strokes([[CUBE]], ISOMETRIC, options))).toBeCloseTo(edges * EDGE, 1);
  });

  it("of separate triangles shows no seam or diagonal", async () => {
    const random = seeded(1);
    const { vertices, faces } = triangulated(CUBE);
    const loose = separate(faces.map((face) => face.map((index) => vertices[index].map((x) => x + 1e-7 * random()))));
    const groups = await strokes([[loose]], ISOMETRIC);
    expect([Object.keys(groups).sort(), groups.silhouette.length]).toEqual([["crease", "silhouette"], 1]);
    expect(total(groups)).toBeCloseTo(9 * EDGE, 1);
  });

  it("seen square on has each stroke once, also beside a cube that touches it", async () => {
    for (const options of [{ style: "wireframe" }, { hidden: "dashed" }]) {
      expect(total(await strokes([[CUBE], [box([0.5, -0.25, -2], [1, 0.25, 0])]], FRONT, options))).toBeCloseTo(550, 1);
    }
  });

  it("has its hidden edges dashed", async () => {
    const { hidden } = await strokes([[CUBE]], ISOMETRIC, { hidden: "dashed" });
    expect(lengthOf(hidden) / (3 * EDGE)).toBeCloseTo(5 / 9, 1);
  });
});

describe("hidden-line removal", () => {
  it("cuts an edge where it plunges through a face, and draws the curve where they meet", async () => {
    const groups = await strokes([[square(-1.5, 1.5)], [square(-1, 1, [-1, 3, 3, -1])]], FRONT);
    expect([lengthOf(groups.boundary), lengthOf(groups.intersection)].map(Math.round)).toEqual([1200 + 500, 200]);
  });

  it.each([0, 1, 2, 3])("draws a lone crossing, whatever the heap held before (seed %i)", async (seed) => {
    const { result } = await withScheduler({ seed, threads: 1 }, () =>
      strokes([[piercedTriangle()]], FRONT, { threads: 1 }),
    );
    expect(lengthOf(result.intersection)).toBeCloseTo(Math.hypot(10, 40), 1);
  });

  it("finds the circle where a sphere meets a plane", async () => {
    const { intersection } = await strokes([[sphere(80)], [square(-1.5, 1.5, [0.6, 0.6, 0.6, 0.6])]], FRONT);
    expect(lengthOf(intersection) / (2 * Math.PI * 80)).toBeCloseTo(1, 2);
  });

  it.each([
    [1, [0.3, 0.4, 6], 35],
    [2, [3, 2, -4], 30],
    [3, [0.1, 0.2, 0.8], 100],
  ])("shows as much as rays see, seed %i", async (seed, eye, fov) => {
    const mesh = soup(seed, 25, 0.9);
    const triangles = cornersOf(mesh);
    const camera = { eye, target: [0, 0, 0], fov };
    const rayAt = raysOf(camera, [400, 400]);
    const [corner, across, down] = [
      rayAt(0, 0)[1],
      minus(rayAt(1, 0)[1], rayAt(0, 0)[1]),
      minus(rayAt(0, 1)[1], rayAt(0, 0)[1]),
    ];
    const forward = cross(across, down);
    const onPicture = (ray) => {
      const scale = dot(corner, forward) / dot(ray, forward);
      const offset = minus(
        ray.map((x) => x * scale),
        corner,
      );
      return scale > 0 ? [across, down].map((axis) => dot(offset, axis) / dot(axis, axis)) : [-1, -1];
    };
    let seen = 0;
    for (const [index, corners] of triangles.entries()) {
      for (const [k, from] of corners.entries()) {
        const rayTo = (share) =>
          minus(
            from.map((x, axis) => x + share * (corners[(k + 1) % 3][axis] - x)),
            eye,
          );
        for (let step = 0; step < 600; step++) {
          const ends = [step, step + 1].map((at) => onPicture(rayTo(at / 600)));
          const isInView = ends.flat().every((x) => x >= 0 && x <= 400);
          if (isInView && firstHit(triangles.toSpliced(index, 1), [eye, rayTo((step + 0.5) / 600)]).distance > 1)
            seen += apart(...ends);
        }
      }
    }
    expect(total(await strokes([[mesh]], camera, { edges: ["boundary"] })) / seen).toBeCloseTo(1, 2);
  });

  it("joins strokes, and keeps the pen's travel short", async () => {
    const { mesh } = await strokes([[knot(4000)]], undefined, { edges: ["mesh"] });
    const travel = mesh.slice(1).reduce((sum, line, at) => sum + apart(line[0], mesh[at].at(-1)), 0);
    expect(mesh.flat().length / mesh.length).toBeGreaterThan(5);
    expect(travel / lengthOf(mesh)).toBeLessThan(0.2);
  });

  it("draws at true scale on paper", async () => {
    const scene = await sceneOf([[box([0, 0, 0], [100, 60, 10])]]);
    const options = { format: "svg", style: "hidden-line", view: "front", scale: "1:2" };
    const { bytes } = await renderFile(scene, { ...options, paper: "a4" });
    expect(String(bytes)).toContain('width="210mm" height="297mm"');
    expect((total(strokesOf(bytes)) * 25.4) / 72).toBeCloseTo(160, 1);
    expect((await renderFile(scene, { ...options, paper: "a4", units: "cm" })).warnings[0]).toContain("500x300 mm");
    expect(String((await renderFile(scene, options)).bytes)).toMatch(/width="70\.\d+mm"/);
    await expect(renderFile(scene, { ...options, fov: 30 })).rejects.toThrow("parallel view");
  });
});

describe("lines in pixels", () => {
  const stroked = (points, width, isSmooth) => {
    const stencil = new Stencil(40, 40);
    pathStroker(stencil, Paths.of(points), width, isSmooth)(0, 1);
    return stencil.cover;
  };

  it("by Bresenham are the pixels nearest the line", () => {
    const lit = [...stroked([2.5, 3.5, 33.5, 14.5], 1, false).entries()]
      .filter(([, amount]) => amount)
      .map(([at]) => at);
    expect(lit).toEqual(Array.from({ length: 32 }, (_, k) => 40 * Math.round(3 + (11 * k) / 31) + 2 + k));
  });

  it.each([0.5, 1, 3])("by Gupta and Sproull have the ink of their width, %d, at any slope", (width) => {
    for (const rise of [0, 13, 40]) {
      const column = stroked([-20, 20.2 - rise, 60, 20.2 + rise], width, true).filter(
        (_, at) => at % 40 >= 15 && at % 40 < 25,
      );
      expect(
        column.reduce((sum, amount) => sum + amount / 255, 0) / (10 * Math.hypot(1, rise / 40) * width),
      ).toBeCloseTo(1, 1);
    }
  });

  it("are clipped by Cohen and Sutherland", () => {
    const line = Float64Array.of(-10, -5, 30, 15);
    expect([clipToBox(line, [0, 0, 10, 10]), ...line]).toEqual([true, 0, 0, 10, 5]);
    expect(clipToBox(Float64Array.of(-5, 4, 4, -5), [0, 0, 10, 10])).toBe(false);
  });

  it("lie over the shading, in their colour", async () => {
    const image = await draw(
      [[square(-1.05, 1.05), { diffuse: "blue" }]],
      {},
      { style: "shaded-edges", shading: "unlit", lineColor: "red" },
    );
    expect([countPixels(image, ([r]) => r === 255), countPixels(image, ([, , b]) => b === 255)]).toEqual([84, 400]);
  });
});
