import earcut from "earcut";
import { describe, expect, it } from "vitest";
import { OUTLINES, polygon } from "../../fixtures/hard.mjs";
import { objText, seeded } from "../../fixtures/meshes.mjs";
import { clipEars } from "../../src/geometry/triangulation/ears.js";
import { IndexSet } from "../../src/geometry/triangulation/index-set.js";
import { loadScene, render } from "../../src/index.js";
import { folderWith } from "../helpers.js";

const flat = (outline) => Float64Array.from(outline.flat());
const turned = (outline, [cos, sin] = [0.8, 0.6]) => outline.map(([x, y]) => [x * cos - y * sin, x * sin + y * cos]);

describe("ear clipping of a huge face", () => {
  it.each(Object.keys(OUTLINES))("cuts a %s into earcut's triangles, in its order", (name) => {
    for (const corners of [40, 333, 3000]) {
      const outline = OUTLINES[name](corners);
      for (const points of [flat(outline), flat(turned(outline))]) expect(clipEars(points)).toEqual(earcut(points));
    }
  });

  it("agrees with earcut or declines where corners repeat, line up and cross", () => {
    let agreed = 0;
    for (let seed = 0; seed < 600; seed++) {
      const random = seeded(seed);
      const grain = 4 + (seed % 40);
      const outline = OUTLINES.coast(8 + (seed % 150), random).map((point) => point.map((x) => Math.round(x * grain)));
      const points = flat(seed % 3 ? outline : turned(outline));
      const triangles = clipEars(points);
      if (!triangles) continue;
      expect(triangles, `seed ${seed}`).toEqual(earcut(points));
      agreed++;
    }
    expect(agreed).toBeGreaterThan(300);
  });

  it("draws a face as its triangles are drawn, also if it crosses itself", async () => {
    const gear = OUTLINES.gear(8400);
    for (const outline of [gear, gear.with(100, gear[103]).with(103, gear[100])]) {
      const { vertices } = polygon(outline);
      const ears = earcut(outline.flat());
      const faces = Array.from({ length: ears.length / 3 }, (_, at) => ears.slice(3 * at, 3 * at + 3));
      const folder = folderWith({ "face.obj": objText(polygon(outline)), "cut.obj": objText({ vertices, faces }) });
      const pixels = async (name) =>
        (await render(await loadScene(`${folder}/${name}`), { size: [80, 60], shading: "unlit" })).data;
      expect(await pixels("face.obj")).toEqual(await pixels("cut.obj"));
    }
  });
});

it("an index set finds the next member as a scan does", () => {
  const random = seeded(1);
  const [set, members] = [new IndexSet(2100), new Uint8Array(2100)];
  for (let step = 0; step < 3000; step++) {
    const index = Math.floor(random() * members.length);
    const next = members.indexOf(1, index) < 0 ? members.indexOf(1) : members.indexOf(1, index);
    expect(set.nextAround(index)).toBe(next);
    const isAdding = next < 0 || random() < 0.5;
    members[isAdding ? index : next] = Number(isAdding);
    if (isAdding) set.add(index);
    else set.delete(next);
  }
});
