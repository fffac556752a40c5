import { afterEach, expect, it, vi } from "vitest";
import { knot, seeded, soup, sphere, surface } from "../../fixtures/meshes.mjs";
import { renderFile } from "../../src/index.js";
import * as culling from "../../src/lines/hiding/culling.js";
import * as occluders from "../../src/lines/hiding/occluders.js";
import { sceneOf } from "../helpers.js";

const DRAWING = { format: "svg", style: "hidden-line", edges: ["all"], size: [400, 300] };

/** A rippled sheet, with a hole where it has no faces. */
function pierced() {
  const { vertices, faces } = surface(
    70,
    70,
    (u, v) => [4 * u - 2, 4 * v - 2, 1 + 0.2 * Math.sin(9 * u + 5 * v)],
    false,
  );
  return { vertices, faces: faces.filter((_, at) => at % 997 > 3) };
}

const SCENES = {
  "a knot with triangles through it": [[knot(6000)], [soup(1, 12, 2)]],
  "a ball in a ball": [[sphere(50)], [sphere(30, 0.999)]],
  "a ball behind a pierced sheet": [[pierced()], [sphere(24)]],
};

afterEach(() => vi.restoreAllMocks());

it.each(Object.keys(SCENES))("culling changes no byte of the lines of %s", async (name) => {
  const [scene, random] = [await sceneOf(SCENES[name]), seeded(7)];
  for (let view = 0; view < 6; view++) {
    const options = {
      ...DRAWING,
      ...(view < 4 ? { orbit: [360 * random(), 120 * random() - 60] } : { eye: [random(), random(), 2], fov: 80 }),
      projection: view === 1 ? "orthographic" : "perspective",
      hidden: view === 2 ? "dashed" : "omit",
    };
    const culled = await renderFile(scene, options);
    const without = vi.spyOn(culling, "cullingGridOf").mockReturnValue(undefined);
    const searched = await renderFile(scene, options);
    expect(without).toHaveBeenCalled();
    without.mockRestore();
    expect(searched.bytes.length).toBeGreaterThan(5000);
    expect(Buffer.compare(culled.bytes, searched.bytes), `view ${view}`).toBe(0);
  }
});

it("leaves most of a dense ball's far side out of the search", async () => {
  const gather = vi.spyOn(occluders, "gatherOccluders");
  const { stats } = await renderFile(await sceneOf([[sphere(100)]]), DRAWING);
  expect(gather.mock.results[0].value.count / stats.counts.triangles).toBeLessThan(0.75);
});
