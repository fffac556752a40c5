import { AssertionError } from "node:assert";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import { PNG } from "pngjs";
import { afterEach, describe, expect, it, vi } from "vitest";
import { createScene, encodePng, loadScene, render, renderFile } from "../../src/index.js";
import { assertGolden } from "../../src/testing.js";
import "../../src/vitest.js";
import { folderWith } from "../helpers.js";

const update = { update: true };

/** Grey, with `count` pixels that are redder by `levels`. */
function grey(count = 0, levels = 0) {
  const data = new Uint8Array(4 * 8 * 8).fill(100);
  for (let pixel = 0; pixel < count; pixel++) data[4 * pixel] += levels;
  return { width: 8, height: 8, data };
}

const box = await createScene({ objects: [{ shape: { type: "box" } }] });
const fileOf = (format) => renderFile(box, { size: [16, 16], format, ...(format === "pfm" && { pass: "depth" }) });

afterEach(() => vi.unstubAllEnvs());

describe("assertGolden", () => {
  it("fails without a golden, writes one only when asked, and clears its evidence", async () => {
    const folder = folderWith({});
    const path = join(folder, "a.png");
    await expect(assertGolden(grey(), path)).rejects.toThrow(/no golden file.*a\.actual\.png.*FRONTMOST_UPDATE=1/);
    expect(readdirSync(folder)).toEqual(["a.actual.png"]);
    await assertGolden(grey(), path, update);
    await assertGolden(grey(), pathToFileURL(path));
    expect(readdirSync(folder)).toEqual(["a.png"]);
    expect([...PNG.sync.read(readFileSync(path)).data]).toEqual([...grey().data]);
  });

  it("says what differs in an AssertionError, and forgives just what it is told to", async () => {
    const folder = folderWith({});
    const path = join(folder, "a.png");
    await assertGolden(grey(), path, update);
    const error = await assertGolden(grey(3, 5), path, { update: false }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(AssertionError);
    expect(error.message).toMatch(/3 of 64 pixels differ, by up to 5 levels.*a\.diff\.png.*update: true/);
    expect(readdirSync(folder)).toEqual(["a.actual.png", "a.diff.png", "a.png"]);
    for (const tolerance of [{ levels: 4 }, { maxPixels: 2 }])
      await expect(assertGolden(grey(3, 5), path, tolerance)).rejects.toThrow(AssertionError);
    for (const tolerance of [{ levels: 5 }, { maxPixels: 3 }, { perceptual: 0.1 }])
      await assertGolden(grey(3, 5), path, tolerance);
  });

  it("updates by the environment, unless the call says otherwise", async () => {
    const path = join(folderWith({}), "a.png");
    vi.stubEnv("FRONTMOST_UPDATE", "0");
    await expect(assertGolden(grey(), path)).rejects.toThrow("no golden");
    vi.stubEnv("FRONTMOST_UPDATE", "please");
    await expect(assertGolden(grey(), path)).rejects.toThrow("must be 1 or 0");
    vi.stubEnv("FRONTMOST_UPDATE", "1");
    await expect(assertGolden(grey(), path, { update: false })).rejects.toThrow("no golden");
    await assertGolden(grey(), path);
    await assertGolden(grey(), path, { update: false });
  });

  it("takes bytes from another realm", async () => {
    const path = join(folderWith({}), "a.png");
    const foreign = (bytes) => runInNewContext("Uint8Array.from(bytes)", { bytes });
    const bytes = foreign(await encodePng(grey()));
    expect(bytes).not.toBeInstanceOf(Uint8Array);
    await assertGolden(bytes, path, update);
    for (const picture of [{ bytes }, bytes.buffer, { ...grey(), data: foreign(grey().data) }])
      await assertGolden(picture, path);
  });

  it.each(["png", "ps", "eps", "pdf", "svg", "dxf", "pfm"])(
    "holds the name of a %s file to its bytes",
    async (format) => {
      const [folder, file] = [folderWith({}), await fileOf(format)];
      await assertGolden(file, join(folder, "v1.2"), update);
      await assertGolden(file, join(folder, `v1.2.${format}`));
      for (const wrong of [format === "png" ? "svg" : "png", "jpg"])
        await expect(assertGolden(file, join(folder, `a.${wrong}`), update)).rejects.toThrow(`must end in .${format}`);
      expect(readdirSync(folder)).toEqual([`v1.2.${format}`]);
    },
  );

  it("refuses what is no picture", async () => {
    const path = join(folderWith({}), "a.png");
    await expect(assertGolden(Promise.resolve(grey()), path)).rejects.toThrow("is an await missing?");
    await expect(assertGolden(undefined, path)).rejects.toThrow("not undefined");
    await expect(assertGolden(grey().data, path, update)).rejects.toThrow("not those of a png file");
    await expect(assertGolden(grey(), path, { update: "0" })).rejects.toThrow("true or false");
  });
});

it.each([
  [{ perceptual: 1.5 }, "perceptual must be a number from 0 to 1, not 1.5"],
  [{ perceptual: Number.NaN }, "not NaN"],
  [{ levels: 256 }, "from 0 to 255"],
  [{ levels: "2" }, "not '2'"],
  [{ maxPixels: -1 }, "maxPixels must be"],
  [{ threshold: 0.1 }, 'unknown tolerance "threshold"'],
])("refuses the tolerance %o, as the matcher does", async (tolerance, message) => {
  const path = join(folderWith({}), "a.png");
  await expect(assertGolden(grey(), path, tolerance)).rejects.toThrow(message);
  await expect(expect(grey()).toMatchGolden(path, tolerance)).rejects.toThrow(message);
});

it("lets the matcher be negated, which leaves no file", async () => {
  const folder = folderWith({});
  const path = join(folder, "a.png");
  await expect(expect(grey()).not.toMatchGolden(path)).rejects.toThrow("no golden");
  await assertGolden(grey(), path, update);
  await expect(grey()).toMatchGolden(path);
  await expect(grey(1, 1)).not.toMatchGolden(path);
  expect(readdirSync(folder)).toEqual(["a.png"]);
});

it.each([
  ["assertGolden", assertGolden],
  ["the matcher", (picture, path, options) => expect(picture).toMatchGolden(path, options)],
])("%s makes no golden of a picture that lacks a file, unless forced", async (_, hold) => {
  const folder = folderWith({
    "a.obj": "mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n",
    "a.mtl": "newmtl m\nmap_Kd t.png\n",
    "t.png": await encodePng(grey(64, 155)),
  });
  const drawn = async (draw) => draw(await loadScene(join(folder, "a.obj")), { size: [16, 16] });
  const [path, first] = [join(folder, "a.png"), join(folder, "first.png")];
  vi.stubEnv("FRONTMOST_UPDATE", "1");
  await hold(await drawn(render), path);
  const good = readFileSync(path);
  rmSync(join(folder, "t.png"));
  await expect(hold(await drawn(render), path)).rejects.toThrow(/lacks a file.*t\.png.*force: true/);
  await expect(hold(await drawn(renderFile), first)).rejects.toThrow("lacks a file");
  expect([readFileSync(path), readdirSync(folder).includes("first.png")]).toEqual([good, false]);
  await hold(await drawn(render), path, { force: true });
  expect(readFileSync(path)).not.toEqual(good);
  await hold(await drawn(render), path);
});

it.each(["snapshotUpdateState", "_updateSnapshot"])("sees vitest's -u where a version has it as %s", async (key) => {
  const [folder, { snapshotState }] = [folderWith({}), expect.getState()];
  const hold = (mode) => {
    expect.setState({ snapshotState: { [key]: mode } });
    return expect(grey()).toMatchGolden(join(folder, "a.png"));
  };
  try {
    await expect(hold("new")).rejects.toThrow("no golden");
    await hold("all");
  } finally {
    expect.setState({ snapshotState });
  }
  expect(readdirSync(folder)).toEqual(["a.png"]);
});
