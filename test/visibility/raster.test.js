import { describe, expect, it } from "vitest";
import { box, knot, seeded, separate, soup, sphere, square } from "../../fixtures/meshes.mjs";
import { render } from "../../src/index.js";
import { HIDDEN_SURFACE_ALGORITHMS } from "../../src/visibility/registry.js";
import {
  countPixels,
  covered,
  differing,
  draw,
  FRONT,
  levelsFrom,
  PLAIN,
  pixel,
  sceneOf,
  withWorkers,
} from "../helpers.js";

const RED = { diffuse: [1, 0, 0] };
const BLUE = { diffuse: [0, 0, 1] };
const reds = (image) => countPixels(image, ([r]) => r === 255);
const reversed = ({ vertices, faces }) => ({ vertices, faces: faces.map((face) => face.toReversed()) });

describe("the fill rule", () => {
  it("gives a sample on a top or left edge to the triangle, and one on a bottom or right edge away", async () => {
    const image = await draw([[square(-0.25, 0.25)]], {}, { size: [8, 8] });
    expect([covered(image), pixel(image, 3, 3)[3]]).toEqual([1, 255]);
  });

  it.each([40, 1200])("draws each sample on a shared edge once, at %i pixels", async (side) => {
    const random = seeded(side);
    const onCentre = (x) => (Math.round((x * side) / 4) + 0.5) * (4 / side);
    const rim = Array.from({ length: 9 }, (_, k) =>
      [Math.cos(k * 0.7), Math.sin(k * 0.7)].map((x) => onCentre(x * (1 + 0.9 * random()))),
    );
    const fan = rim.map((point, k) => [[onCentre(0), onCentre(0)], point, rim[(k + 1) % 9]].map((xy) => [...xy, 0]));
    let sum = 0;
    for (const triangle of fan) sum += covered(await draw([[separate([triangle])]], {}, { size: [side, side] }));
    expect(sum).toBe(covered(await draw([[separate(fan)]], {}, { size: [side, side] })));
  });
});

describe.each(HIDDEN_SURFACE_ALGORITHMS)("%s", (algo) => {
  const unlit = { algo, shading: "unlit" };

  it("gives a depth tie to the front face, and then to the earlier one", async () => {
    const tilted = (size) => square(-size, size, [-size, size, size, -size]);
    const camera = { eye: [1, 2, 9], target: [0, 0, 0], fov: 25 };
    const area = covered(await draw([[tilted(1)]], { camera }, { algo }));
    const redsOf = async (...parts) => reds(await draw(parts, { camera }, unlit));
    expect(await redsOf([tilted(1), RED], [tilted(2), BLUE])).toBe(area);
    expect(await redsOf([tilted(2), BLUE], [tilted(1), RED])).toBe(0);
    expect(await redsOf([reversed(tilted(2)), BLUE], [tilted(1), RED])).toBe(area);
  });

  it("tells apart surfaces 1 cm apart at 1 km", async () => {
    const wall = (z) => square(-600, 600, [z - 50, z + 50, z + 50, z - 50]);
    const camera = { eye: [0, 0, 1000], target: [0, 0, 0], fov: 40 };
    const near = box([5, 5, 999], [6, 6, 999.5]);
    expect(reds(await draw([[wall(0), BLUE], [wall(0.01), RED], [near]], { camera }, unlit))).toBe(1600);
  });

  it("draws a floor that runs behind the eye up to the horizon", async () => {
    const floor = separate([
      [
        [-1e5, 0, 1e5],
        [1e5, 0, 1e5],
        [0, 0, -1e5],
      ],
    ]);
    const image = await draw([[floor]], { camera: { eye: [0, 1, 0], target: [0, 1, -1], fov: 90 } }, { algo });
    expect(countPixels(image, (rgba, _, y) => rgba[3] > 0 === y >= 20)).toBe(1600);
  });

  it("leaves no crack around a camera inside a mesh", async () => {
    const camera = { eye: [0.3, 0.2, 0.7], target: [1, 0, 0], fov: 150 };
    expect(covered(await draw([[sphere(9)]], { camera }, { algo, size: [200, 150] }))).toBe(30000);
  });

  it("culls either side", async () => {
    const parts = [[square(-1, 0)], [reversed(square(0, 2))]];
    const areas = [];
    for (const cull of ["none", "back", "front"]) areas.push(covered(await draw(parts, {}, { algo, cull })));
    expect(areas).toEqual([500, 100, 400]);
  });

  it("draws the same pixels on any number of threads", async () => {
    const scene = await sceneOf([[knot(4000)], [soup(1, 30, 2)]]);
    const options = { algo, size: [333, 222] };
    const alone = await render(scene, { ...options, threads: 1 });
    for (let frame = 0; frame < 8; frame++)
      expect(differing(await withWorkers(() => render(scene, { ...options, threads: 3 })), alone)).toBe(0);
  });
});

describe("anti-aliasing", () => {
  it("averages in linear light", async () => {
    const image = await draw(
      [[square(-0.95, 3), { diffuse: [1, 1, 1] }]],
      {},
      { samples: 4, shading: "unlit", background: "black" },
    );
    expect(levelsFrom(pixel(image, 10, 10), 0.5)).toBeLessThan(1);
  });

  it("keeps the colour of an edge on a transparent background", async () => {
    const image = await draw([[square(-0.95, 3), RED]], {}, { samples: 16, shading: "unlit" });
    expect(pixel(image, 10, 10)).toEqual([255, 0, 0, 128]);
  });
});

describe("the camera", () => {
  it.each(["perspective", "orthographic"])("frames a model tightly in %s", async (projection) => {
    const image = await render(await sceneOf([[knot(500)]]), { ...PLAIN, size: [200, 200], projection });
    const beyond = (margin) =>
      countPixels(
        image,
        (rgba, x, y) => rgba[3] > 0 && Math.max(Math.abs(x - 99.5), Math.abs(y - 99.5)) > 100 - margin,
      );
    expect([beyond(9), beyond(13) > 0]).toEqual([0, true]);
  });

  it.each([
    ["front", 2],
    ["back", 2],
    ["left", 4],
    ["right", 4],
    ["top", 0.5],
    ["bottom", 0.5],
  ])("sees the %s", async (view, aspect) => {
    const image = await render(await sceneOf([[box([0, 0, 0], [2, 1, 4])]]), {
      ...PLAIN,
      size: [400, 400],
      view,
      projection: "orthographic",
    });
    const across = countPixels(image, (rgba, _, y) => rgba[3] > 0 && y === 200);
    expect((across * across) / covered(image)).toBeCloseTo(aspect, 1);
  });

  it("warns when nothing is in view", async () => {
    expect((await draw([[square(5, 6)]])).warnings).toEqual(["nothing is in view"]);
  });

  it.each([1e-7, 1e7])("draws the same picture at a scale of %d", async (scale) => {
    const picture = async (keys) => render(await sceneOf([[knot(500), {}, keys]]), { size: [80, 60] });
    expect(differing(await picture({ scale, translate: [1e6 * scale, 0, 0] }), await picture({}), 2)).toBeLessThan(5);
  });

  it("scales, then turns, then moves an object", async () => {
    const image = await draw([[square(0, 1), {}, { scale: [2, 1, 1], rotate: [0, 0, 90], translate: [1, -1, 0] }]], {
      camera: FRONT,
    });
    expect(countPixels(image, (rgba, x, y) => rgba[3] > 0 === (x >= 20 && x < 30 && y >= 10 && y < 30))).toBe(1600);
  });
});
