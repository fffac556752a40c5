import { describe, expect, it } from "vitest";
import { housing } from "../../fixtures/housing.mjs";
import { box, objText } from "../../fixtures/meshes.mjs";
import { figureOf } from "../../src/drafting/annotation/figures.js";
import { textPaths } from "../../src/drawing/text/text.js";
import { loadScene, render, renderFile } from "../../src/index.js";
import { countPixels, saved, sceneOf } from "../helpers.js";
import { lengthOf, strokesOf } from "../svg.js";

const MM = 72 / 25.4;
const EDGES = /(silhouette|crease|boundary)$/;
const THREE = ["front", "top", "right"];

const brick = (sizes = [40, 10, 20], rest = {}) => sceneOf([[box([0, 0, 0], sizes)]], rest);
const inMm = (lines) => lines.map((line) => line.map(([x, y]) => [x / MM, y / MM]));

/** `lines` takes a view's name or a pattern for groups' ids, and gives millimetres. */
async function drawn(scene, options) {
  const file = await renderFile(await scene, { format: "svg", ...options });
  const [groups, svg] = [strokesOf(file.bytes), String(Buffer.from(file.bytes))];
  const lines = (wanted) =>
    inMm(
      Object.entries(groups).flatMap(([id, own]) =>
        (wanted.test?.(id) ?? (id.startsWith(wanted) && EDGES.test(id))) ? own : [],
      ),
    );
  const page = /viewBox="0 0 (\S+) (\S+)"/
    .exec(svg)
    ?.slice(1)
    .map((side) => side / MM);
  return { ...file, groups, svg, lines, page, box: (wanted) => boxOf(lines(wanted)) };
}

function boxOf(lines) {
  const [xs, ys] = [0, 1].map((axis) => lines.flat().map((point) => point[axis]));
  const [left, top, right, bottom] = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  return { left, top, right, bottom, width: right - left, height: bottom - top };
}

const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const within = (a, b) => a.left > b.left && a.right < b.right && a.top > b.top && a.bottom < b.bottom;
const near = (value) => expect.closeTo(value, 1);

/** Whether some lines hold the strokes of a text, in a row. Lengths do not depend on where it is or which way it reads. */
function says(lines, text, size = 3.5) {
  const { paths } = textPaths(text, { at: [0, 0], size });
  const wanted = Array.from({ length: paths.count }, (_, k) => {
    const flat = [...paths.path(k)];
    return lengthOf([flat.flatMap((x, at) => (at % 2 ? [] : [[x, flat[at + 1]]]))]);
  });
  const found = lines.map((line) => lengthOf([line]));
  return found.filter((_, at) => wanted.every((length, k) => Math.abs(found[at + k] - length) < 0.03)).length;
}

/** The least distance from a corner of some lines to a segment of others. */
function clearance(lines, others) {
  let least = Number.POSITIVE_INFINITY;
  const points = lines.flatMap((line) =>
    line.slice(1).flatMap((to, k) => [0, 0.2, 0.4, 0.6, 0.8, 1].map((t) => to.map((x, n) => x + t * (line[k][n] - x)))),
  );
  for (const line of others)
    for (const [k, [bx, by]] of line.slice(1).entries()) {
      const [dx, dy] = [line[k][0] - bx, line[k][1] - by];
      for (const [x, y] of points) {
        const t = Math.max(0, Math.min(1, ((x - bx) * dx + (y - by) * dy) / (dx * dx + dy * dy || 1)));
        least = Math.min(least, Math.hypot(x - bx - t * dx, y - by - t * dy));
      }
    }
  return least;
}

function randomFrom(seed) {
  let state = seed * 7919 + 13;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

describe("a sheet", () => {
  it("draws each view at the scale, on A4 unless the scale alone sizes the page", async () => {
    const sheet = await drawn(brick(), { views: THREE, scale: "1:1", paper: "a4-landscape" });
    expect(THREE.map((view) => lengthOf(sheet.lines(view)))).toEqual([100, 120, 60].map(near));
    expect((await drawn(brick(), { views: THREE })).page).toEqual([297, 210].map(near));
    const large = await drawn(brick(), { views: THREE, scale: "10:1" });
    expect([large.warnings, large.box("front").width, large.page[0] > 600]).toEqual([[], near(400), true]);
    expect(within(large.box(EDGES), large.box(/^frame/))).toBe(true);
  });

  it.each([
    [[40, 10, 20], "mm", "2:1", 80],
    [[4, 1, 2], "mm", "20:1", 80],
    [[900, 300, 200], "mm", "1:5", 180],
    [[4, 1, 2], "in", "1:1", 101.6],
    [[30, 10, 12], "m", "1:200", 150],
  ])("takes the largest standard scale for %j %s, and prints it", async (sizes, units, scale, width) => {
    const sheet = await drawn(brick(sizes), { views: THREE, units });
    expect([sheet.box("front").width, sheet.warnings, sheet.notes]).toEqual([near(width), [], []]);
    expect([scale, units].map((text) => says(sheet.lines(/^title.*text$/), text) > 0)).toEqual([true, true]);
  });

  it.each([
    ["third", 1],
    ["first", -1],
  ])("puts the views where %s-angle projection does", async (projectionAngle, sign) => {
    const sheet = await drawn(brick(), { views: ["back", "bottom", "left", ...THREE], projectionAngle });
    const [front, top, right, bottom, left, back] = [...THREE, "bottom", "left", "back"].map(sheet.box);
    const sides = [front.top - top.top, bottom.top - front.top, right.left - front.left, front.left - left.left];
    expect(sides.map(Math.sign)).toEqual(Array(4).fill(sign));
    expect(back.left).toBeGreaterThan(Math.max(left.right, right.right));
    // The symbol's circles are on the side of the cone's small end in third angle.
    const [cone, circle] = sheet.lines(/symbol$/).map((line) => boxOf([line]));
    expect(Math.sign(cone.left - circle.left)).toBe(sign);
  });

  it("keeps any views aligned, apart and within the frame, with figures clear of every line", async () => {
    for (let seed = 0; seed < Number(process.env.SEEDS ?? 30); seed++) {
      const random = randomFrom(seed);
      const sizes = [0, 1, 2].map(() => 10 ** (3 * random()));
      const views = ["back", "isometric", "bottom", "left", "dimetric", ...THREE].filter(() => random() < 0.5);
      if (views.length === 0) continue;
      const corner = () => sizes.map((size) => size * Math.round(random()));
      const annotations = [
        { type: "dimension", from: [0, 0, 0], to: [sizes[0] * random(), 0, 0] },
        { type: "dimension", from: corner(), to: sizes.map((size) => size * random()) },
        ...["Deburr", "M6"].map((text) => ({ type: "label", at: corner(), text })),
      ].filter(() => random() < 0.6);
      const projectionAngle = random() < 0.5 ? "first" : "third";
      const sheet = await drawn(brick(sizes, { annotations }), {
        views,
        projectionAngle,
        dimensions: true,
        paper: "a3",
      });
      expect([seed, sheet.warnings]).toEqual([seed, []]);
      for (const [names, side] of [
        [["front", "top", "bottom"], "left"],
        [["front", "left", "right", "back"], "top"],
      ]) {
        const edges = names.filter((name) => views.includes(name)).map((name) => sheet.box(name)[side]);
        expect(edges).toEqual(edges.map(() => near(edges[0])));
      }
      const boxes = [...views, "title"].map((name) => sheet.box(new RegExp(`^${name}-`)));
      expect([seed, boxes.some((a, k) => boxes.slice(0, k).some((b) => meet(a, b)))]).toEqual([seed, false]);
      expect([seed, boxes.slice(0, -1).every((own) => within(own, sheet.box(/^frame/)))]).toEqual([seed, true]);
      const gap = clearance(sheet.lines(/^(?!title).*text$/), sheet.lines(/(?<!text)$/));
      expect([seed, gap > 0.6]).toEqual([seed, true]);
    }
  });

  it("gives each group an id of its own, and hidden lines to all but the pictorial view", async () => {
    const { svg } = await drawn(brick(), { views: [...THREE, "isometric"], dimensions: true });
    const ids = svg.match(/ id=".*?"/g);
    expect(new Set(ids).size).toBe(ids.length);
    const { groups } = await drawn(sceneOf([[housing(16, 2)]]), { views: ["front", "isometric"], hidden: "dashed" });
    expect(Object.keys(groups).filter((id) => id.endsWith("hidden"))).toEqual(["front-hidden"]);
  });

  it("keeps an odd title as text within its block, and notes what it cannot draw", async () => {
    const title = "</g>(a\\b) & é 漢";
    const sheet = await drawn(brick(), { views: ["front"], title });
    expect(sheet.svg.match(/<\/g>/g).length).toBe(sheet.svg.match(/<g[ >]/g).length);
    expect([says(sheet.lines(/^title/), title, 5), sheet.notes]).toEqual([1, [expect.stringContaining("U+6F22")]]);
    const long = await drawn(brick(), { views: ["front"], title: "long\n".repeat(99) });
    expect(within(long.box(/^title.*text$/), long.box(/^title-block/))).toBe(true);
    expect(long.notes).toEqual([expect.stringContaining("cut short")]);
    const named = await drawn(loadScene(saved("Brick.obj", objText(box([0, 0, 0], [1, 1, 1])))), { views: ["top"] });
    expect(["Brick", "Brick."].map((text) => says(named.lines(/^title/), text, 5))).toEqual([1, 0]);
  });

  it("is shaded in a PNG with the views' true proportions", async () => {
    const options = { views: THREE, style: "shaded", shading: "unlit", size: [600, 420] };
    const image = await render(await sceneOf([[box([0, 0, 0], [40, 10, 20]), { diffuse: "red" }]]), options);
    const runs = new Map();
    countPixels(image, ([red, green], x, y) => red - green > 128 && runs.set(y, [...(runs.get(y) ?? []), x]));
    const [top, front] = [[...runs.values()][1], [...runs.values()].at(-2)];
    expect([top[0], front.length / top.length]).toEqual([front[0], near(60 / 40)]);
    expect(runs.size / top.length).toBeCloseTo(30 / 40, 1);
  });

  it("warns when the paper is too small for the scale", async () => {
    const { warnings } = await drawn(brick(), { views: THREE, scale: "20:1", paper: "a4" });
    expect(warnings).toEqual([expect.stringContaining("cuts it off")]);
    await expect(drawn(brick(), { views: THREE, scale: "1000000:1", paper: "a4" })).rejects.toThrow(/11 metres/);
  });

  it.each([
    { view: "top" },
    { orbit: [1, 2] },
    { eye: [1, 2, 3] },
    { pass: "id" },
    { fov: 40 },
    { projection: "perspective" },
  ])("refuses %j", async (options) => {
    await expect(render(await brick(), { views: THREE, ...options })).rejects.toThrow(/views/);
  });
});

describe("a section on a sheet", () => {
  const part = () => sceneOf([[housing(16, 2)]]);
  const hatched = ({ groups }) => Object.keys(groups).filter((id) => id.endsWith("hatch"));

  it("cuts the views that face the plane and the pictorial one, and marks the plane on another", async () => {
    const sheet = await drawn(part(), {
      views: [...THREE, "isometric"],
      section: "z=5",
      scale: "1:1",
      dimensions: true,
    });
    expect([hatched(sheet), sheet.notes]).toEqual([["front-hatch", "isometric-hatch"], []]);
    const [front, top, ends] = ["front", "top", /^top-cutends/].map(sheet.box);
    expect([top.height, front.left, ends.height, ends.top - top.top]).toEqual([56, top.left, 0, 28 + 5].map(near));
    expect(says(sheet.lines(/^front-text/), "SECTION A–A")).toBe(1);
    // The letters are at the arrows' tails, on the side that the front view looks from.
    expect([says(sheet.lines(/^top-text/), "A", 5), sheet.box(/^top-text/).top > ends.top]).toEqual([2, true]);
    expect(clearance(sheet.lines(/^(?!title).*text$/), sheet.lines(/(?<!text)$/))).toBeGreaterThan(0.6);
  });

  it("has a letter for each side, and gives the whole part's sizes", async () => {
    const sheet = await drawn(part(), {
      views: ["front", "left", "right"],
      section: "x=30",
      dimensions: true,
      paper: "a3",
    });
    expect(hatched(sheet)).toEqual(["right-hatch", "left-hatch"]);
    expect(says(sheet.lines(/^left-text/), "SECTION B–B")).toBe(1);
    expect(["96", "36", "56"].map((size) => says(sheet.lines(/^(?!title).*text$/), size))).toEqual([1, 1, 1]);
  });

  it("has hidden lines only if no other view can", async () => {
    const hidden = async (views) =>
      Object.keys((await drawn(part(), { views, section: "z=0", hidden: "dashed" })).groups).filter((id) =>
        /hidden$/.test(id),
      );
    expect([await hidden(["front", "right"]), await hidden(["front"])]).toEqual([["right-hidden"], ["front-hidden"]]);
  });

  it("gets a note if no view faces it", async () => {
    const sheet = await drawn(part(), { views: ["top", "right"], section: "z=0" });
    expect([hatched(sheet), sheet.notes]).toEqual([[], [expect.stringMatching(/^--section has no effect/)]]);
  });
});

describe("dimensions", () => {
  it("give each overall size once, on a line of that length", async () => {
    const sheet = await drawn(brick([41.5, 13, 27]), {
      views: [...THREE, "back", "isometric"],
      dimensions: true,
      scale: "1:1",
    });
    const straight = sheet.lines(/dimensions$/).filter((line) => line.length === 2);
    for (const size of [41.5, 13, 27]) {
      expect(says(sheet.lines(/^(?!title).*text$/), String(size))).toBe(1);
      expect(straight.filter((line) => Math.abs(lengthOf([line]) - size) < 0.01).length).toBe(1);
    }
  });

  it.each([
    [20.0000004, "20"],
    [125.254, "125.25"],
    [4.82791, "4.828"],
    [0.00123449, "0.001234"],
    [123456.7, "123457"],
  ])("round %d to %s", (length, figure) => expect(figureOf(length)).toBe(figure));

  it.each([{}, { paper: "100x70" }, { scale: "1:1" }, { view: "isometric" }])(
    "have room left for them on a single view, with %j",
    async (options) => {
      const figure = await drawn(brick([41.5, 0.3, 27]), {
        view: "front",
        style: "hidden-line",
        dimensions: true,
        ...options,
      });
      const page = { left: 0, top: 0, right: figure.page[0], bottom: figure.page[1] };
      expect([figure.warnings, figure.notes, within(figure.box(/./), page)]).toEqual([[], [], true]);
      expect(clearance(figure.lines(/text$/), figure.lines(/(?<!text)$/))).toBeGreaterThan(0.6);
      if (!options.view) expect(figure.box(/dimensions$/).right).toBeCloseTo(figure.box(EDGES).right, 1);
    },
  );
});

describe("a scene's annotations", () => {
  const slant = { type: "dimension", from: [0, 10, 0], to: [15, 10, 20] };

  it("go on the view that shows the true length, or on the one that they name", async () => {
    const annotations = [slant, { type: "label", at: [40, 5, 5], text: "Grind", view: "front" }];
    const sheet = await drawn(brick(undefined, { annotations }), { views: THREE });
    expect([says(sheet.lines(/^top-text/), "25"), says(sheet.lines(/^front-text/), "Grind"), sheet.notes]).toEqual([
      1,
      1,
      [],
    ]);
  });

  it("go on a view in which their point is not hidden", async () => {
    const annotations = [{ type: "label", at: [39, 1, 0], text: "Stamp" }];
    const sheet = await drawn(brick(undefined, { annotations }), { views: [...THREE, "back"] });
    expect(says(sheet.lines(/^back-text/), "Stamp")).toBe(1);
  });

  it("lead to their points in perspective", async () => {
    const annotations = [{ type: "label", at: [40, 10, 20], text: "Corner" }];
    const figure = await drawn(brick(undefined, { annotations }), { style: "hidden-line" });
    const [[start]] = figure.lines(/^leaders/);
    const corners = figure.lines(EDGES).flat();
    expect(Math.min(...corners.map(([x, y]) => Math.hypot(x - start[0], y - start[1])))).toBeLessThan(0.02);
  });

  it("get a note if they cannot be shown, or only foreshortened", async () => {
    const annotations = [slant, { type: "dimension", from: [0, 0, 0], to: [0, 0, 20] }];
    const { notes } = await drawn(brick(undefined, { annotations }), { views: ["front"] });
    expect(notes).toEqual([
      expect.stringMatching(/\[0\] at its true length/),
      expect.stringMatching(/\[1\] is left out/),
    ]);
  });
});
