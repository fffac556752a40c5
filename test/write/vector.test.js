import { describe, expect, it } from "vitest";
import { box, knot, objText, sphere, square } from "../../fixtures/meshes.mjs";
import { loadScene, renderFile } from "../../src/index.js";
import { FRONT, folderWith, run, saved, sceneOf, withWorkers } from "../helpers.js";

const text = async (scene, options) => Buffer.from((await renderFile(scene, options)).bytes).toString("latin1");

describe("a vector file", () => {
  it.each(["painter", "bsp"])(
    "by %s leaves out what is wholly hidden, and keeps what shows by a hair",
    async (algo) => {
      const shown = async (parts) =>
        (await renderFile(await sceneOf(parts, { camera: FRONT }), { format: "svg", algo })).stats.counts.shown;
      expect(await shown([[sphere(20, 0.9)], [square(-1, 1, [2, 2, 2, 2])]])).toBe(2);
      expect(await shown([[square(-1, 1)], [square(-1, 0.9999, [2, 2, 2, 2])]])).toBe(4);
    },
  );

  it("has gradients only where colour changes", async () => {
    expect(await text(await sceneOf([[box([0, 0, 0], [1, 1, 1])]]), { format: "svg" })).not.toContain("Gradient");
    const ball = await sceneOf([[sphere(8), { specular: [1, 1, 1], shininess: 80 }]]);
    const count = async (shading) =>
      (await text(ball, { format: "svg", shading, size: [300, 300] })).split("<linearGradient").length;
    expect([await count("flat"), (await count("phong")) > (await count("gouraud"))]).toEqual([1, true]);
  });

  it.each(["ps", "eps", "pdf", "svg"])(
    "in %s is the same each time, and embeds pixels only for an image-space algorithm",
    async (format) => {
      const scene = await sceneOf([[knot(300)]]);
      const polygons = await text(scene, { format });
      expect(await text(scene, { format, threads: 2 })).toBe(polygons);
      const embedded = (threads) => renderFile(scene, { format, algo: "zbuffer", size: [300, 300], threads });
      expect(Buffer.compare((await withWorkers(() => embedded(2))).bytes, (await embedded(1)).bytes)).toBe(0);
      expect(
        [polygons, await text(scene, { format, algo: "warnock" })].map((file) => /<image|\/Image/.test(file)),
      ).toEqual([false, true]);
    },
  );

  it("keeps a name as text", async () => {
    const scene = await loadScene(saved("a)<&é\n%%EOF.obj", objText(square(0, 1))));
    expect(await text(scene, { format: "ps" })).toContain("%%Title: (a\\051<&\\303\\251\\012%%EOF.obj)\n");
    expect(await text(scene, { format: "svg" })).toContain("<title>a)&#60;&#38;");
  });

  it("in PostScript follows the structuring conventions", async () => {
    const file = await text(await sceneOf([[knot(300)]]), { format: "ps", size: [300, 200] });
    expect(file).toMatch(
      /^%!PS-Adobe-3\.0\n.*%%BoundingBox: 0 0 300 200\n.*%%EndProlog\n.*PageSize \[300 200\].*%%Page: 1 1\n.*%%EOF\n$/s,
    );
    expect(file.split("\n").filter((line) => line.length > 255 || /[^ -~]/.test(line))).toEqual([]);
  });

  it("is chosen by the output's name or by --format", () => {
    const folder = folderWith({ "a.obj": objText(square(0, 1)) });
    expect(run(["a.obj", "--format", "pdf", "-o", "-"], folder).stdout).toMatch(/^%PDF/);
    expect(run(["a.obj", "-o", "a.tiff"], folder)).toMatchObject({ status: 2, stderr: expect.stringContaining("svg") });
    expect(run(["a.obj", "--paper", "a4"], folder)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("vector"),
    });
  });
});
