import { expect, it } from "vitest";
import { building, rotated } from "../../fixtures/hard.mjs";
import { objText, seeded } from "../../fixtures/meshes.mjs";
import { stageOf } from "../../src/geometry/stage.js";
import { createScene } from "../../src/index.js";
import { Context } from "../../src/kernel/context.js";
import { folderWith } from "../helpers.js";

it("finds a shared plane for every window of a building, whichever planes divide the search", async () => {
  const { windows, walls } = building(4, 6);
  const context = new Context();
  const missed = [];
  for (let seed = 0; seed < Number(process.env.SEEDS ?? 600); seed++) {
    const random = seeded(seed);
    // After a slight turn the corners' errors are all along one axis, and can add up to their bound. One too slight
    // for three decimals would leave a wall on the axis, where a window one step away is rightly apart.
    const angles = [0, 1, 2].map(() => (seed % 2 ? 6 * random() : 1e-3 * (1 + random())));
    const decimals = 3 + (seed % 7);
    const files = [windows, walls].map(({ vertices, faces }, k) => [
      `${k}.obj`,
      objText({ vertices: vertices.map((xyz) => rotated(xyz, angles).map((x) => +x.toFixed(decimals))), faces }),
    ]);
    const folder = folderWith(Object.fromEntries(files));
    const { objects } = await createScene({ objects: files.map(([mesh]) => ({ mesh })) }, { folder });
    const isMissed = context.runJob(() =>
      stageOf(context, objects, { defaultCrease: 30 })
        .sharedPlanes.planeOf.subarray(0, 2 * windows.faces.length)
        .includes(0),
    );
    if (isMissed) missed.push(seed);
  }
  expect(missed).toEqual([]);
});
