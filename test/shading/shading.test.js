import { describe, expect, it } from "vitest";
import { box, cornersOf, separate, sphere, square, unit } from "../../fixtures/meshes.mjs";
import { createScene, loadScene, render } from "../../src/index.js";
import { countPixels, differing, draw, FRONT, levelsFrom, PLAIN, pixel, saved } from "../helpers.js";

const WALL = square(-2, 2);
const GREY = { diffuse: [0.5, 0.5, 0.5] };
const sun = (direction) => [{ type: "directional", direction }];
const at = (x, y) => [(x + 0.5) / 10 - 2, 2 - (y + 0.5) / 10];

it("gives the color option to bare faces alone, anew for each picture", async () => {
  const scene = await createScene({
    camera: FRONT,
    materials: { grey: GREY },
    objects: [
      { mesh: square(-2, -1) },
      { mesh: square(-0.5, 0.5), material: "grey" },
      { mesh: { ...square(1, 2), colors: new Array(4).fill("blue") } },
    ],
  });
  for (const color of [
    [1, 0, 0],
    [0, 0.25, 0],
  ]) {
    const image = await render(scene, { ...PLAIN, shading: "unlit", color });
    expect(levelsFrom(pixel(image, 5, 35), color)).toBeLessThan(0.6);
    expect(levelsFrom(pixel(image, 20, 20), GREY.diffuse)).toBeLessThan(0.6);
    expect(levelsFrom(pixel(image, 35, 5), [0, 0, 1])).toBeLessThan(0.6);
  }
});

describe("the lighting equation", () => {
  it("adds emission, ambient and diffuse light", async () => {
    const lights = [
      { type: "ambient", intensity: 0.2 },
      { type: "directional", direction: [0, -3, -4], color: [1, 0.5, 0] },
    ];
    const image = await draw([[WALL, { ...GREY, emission: [0, 0, 0.3] }]], { lights });
    expect(levelsFrom(pixel(image, 5, 5), [0.5, 0.3, 0.4])).toBeLessThan(0.6);
  });

  it.each([
    ["phong", 0.8 ** 7.5],
    ["blinn", Math.sqrt(0.9) ** 7.5],
  ])("gives the %s highlight", async (shading, linear) => {
    const shiny = { diffuse: [0, 0, 0], specular: [1, 1, 1], shininess: 7.5 };
    expect(
      levelsFrom(pixel(await draw([[WALL, shiny]], { lights: sun([0, -3, -4]) }, { shading }), 5, 5), linear),
    ).toBeLessThan(0.6);
  });

  it("attenuates a point light", async () => {
    const image = await draw([[WALL, GREY]], {
      lights: [{ type: "point", position: [0, 0, 1], attenuation: [0.5, 0.25, 1] }],
    });
    const exact = (d) => 0.5 / d / (0.5 + 0.25 * d + d * d);
    expect(countPixels(image, (rgba, x, y) => levelsFrom(rgba, exact(Math.hypot(...at(x, y), 1))) > 0.7)).toBe(0);
  });

  it("keeps a spot light within its cone", async () => {
    const lights = [{ type: "spot", position: [0, 0, 1], direction: [0, 0, -1], angle: 45, innerAngle: 44.9 }];
    const image = await draw([[WALL, GREY]], { lights });
    expect(countPixels(image, ([r], x, y) => r > 0 !== Math.hypot(...at(x, y)) < 1)).toBe(0);
  });

  it("lights a back face with its normal reversed, also under a mirror", async () => {
    for (const keys of [{ rotate: [0, 180, 0] }, { scale: [-1, 1, 1] }, { scale: [1, 1, -1] }]) {
      expect(levelsFrom(pixel(await draw([[WALL, GREY, keys]], { lights: sun([0, 0, -1]) }), 5, 5), 0.5)).toBeLessThan(
        0.6,
      );
    }
  });

  it("lights a flat face at its centre, and a Gouraud face at its corners", async () => {
    const lights = [{ type: "point", position: [0, 0, 1] }];
    for (const [shading, linear] of [
      ["flat", 0.5],
      ["gouraud", 0.5 / 3],
      ["unlit", 0.5],
    ]) {
      const image = await draw([[WALL, GREY]], { lights }, { shading });
      expect(countPixels(image, (rgba) => levelsFrom(rgba, linear) > 0.6)).toBe(0);
    }
  });

  it("interpolates with perspective correction", async () => {
    const path = saved("ramp.obj", "v -9 -1 -1 0 0 0\nv 9 -1 -1 0 0 0\nv 9 -1 -9 1 1 1\nv -9 -1 -9 1 1 1\nf 1 2 3 4\n");
    const image = await render(await loadScene(path), {
      ...PLAIN,
      shading: "unlit",
      camera: { eye: [0, 0, 0], target: [0, 0, -1], fov: 90 },
    });
    for (const y of [23, 28, 38]) expect(levelsFrom(pixel(image, 20, y), (20 / (y - 19.5) - 1) / 8)).toBeLessThan(0.7);
  });
});

describe("normals", () => {
  const lights = sun([-1, -2, -3]);

  it("are smooth on a sphere, as its own are", async () => {
    const image = await draw([[sphere(48, 2), GREY]], { lights });
    const exact = (x, y) => (0.5 * (x + 2 * y + 3 * Math.sqrt(4 - x * x - y * y))) / 2 / Math.sqrt(14);
    expect(
      countPixels(image, (rgba, x, y) => exact(...at(x, y)) > 0.1 && levelsFrom(rgba, exact(...at(x, y))) > 1.5),
    ).toBe(0);
  });

  it("are crisp on a cube unless the crease angle allows its corners", async () => {
    const cube = (options) =>
      draw([[box([-1, -1, -1], [1, 1, 1]), GREY, { rotate: [30, 40, 0] }]], { lights }, options);
    expect(differing(await cube({}), await cube({ shading: "flat" }), 1)).toBe(0);
    expect(differing(await cube({ crease: 91 }), await cube({ crease: 180 }), 1)).toBe(0);
    expect(differing(await cube({ crease: 91 }), await cube({}), 1)).toBeGreaterThan(300);
  });

  it("are smooth across a seam of repeated vertices", async () => {
    const { vertices, faces } = sphere(12, 2);
    const apart = separate(cornersOf({ vertices, faces }));
    expect(
      differing(await draw([[apart, GREY]], { lights }), await draw([[{ vertices, faces }, GREY]], { lights }), 1),
    ).toBe(0);
  });

  it("come from the file if it has them, and stop at smoothing groups", async () => {
    const roof = (first, second) =>
      `v -2 -2 0\nv 0 -2 0.5\nv 0 2 0.5\nv -2 2 0\nv 2 -2 0\nv 2 2 0\nvn 3 0 4\n${first}\n${second}\n`;
    const ridge = async (text) => {
      const scene = {
        ...(await loadScene(saved("roof.obj", text))),
        lights: [{ type: "directional", direction: [-1, 0, -1], color: [1, 1, 1] }],
      };
      const image = await render(scene, { ...PLAIN, camera: FRONT });
      return [pixel(image, 19, 20), pixel(image, 20, 20)];
    };
    const lit = (normal) =>
      [0.42, 0.5, 0.62].map((diffuse) => (diffuse * (unit(normal)[0] + unit(normal)[2])) / Math.SQRT2);
    const [left, right] = await ridge(roof("s 1\nf 1 2 3 4", "s 2\nf 2 5 6 3"));
    expect([levelsFrom(left, lit([-1, 0, 4])) < 1, right[0] - left[0] > 20]).toEqual([true, true]);
    const smooth = await ridge(roof("f 1 2 3 4", "f 2 5 6 3"));
    expect(smooth[1][0] - smooth[0][0]).toBeLessThan(4);
    const [given] = await ridge(roof("f 1//1 2//1 3//1 4//1", "f 2 5 6 3"));
    expect(
      levelsFrom(
        given,
        lit([3, 0, 4]).map((x) => x + 0.22 * (Math.SQRT1_2 * (2 * 1.4 * 0.8 - 1)) ** 28),
      ),
    ).toBeLessThan(1);
  });
});
