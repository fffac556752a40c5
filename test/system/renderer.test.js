// A renderer in a program of its own, where memory can run out and the process can end.
import { describe, expect, it } from "vitest";
import { appWith } from "../app.js";
import { saved } from "../helpers.js";
import { spawnSync } from "../processes.js";

const PRELUDE = `import { createRenderer } from "frontmost";
  const [TORUS, size] = [{ objects: [{ shape: { type: "torus" } }] }, [48, 36]];
  const isRight = ({ data }) => Buffer.from(data).equals(expected.data);
  const say = (...values) => console.log(JSON.stringify(values));
  const megabytes = () => process.memoryUsage.rss() / 2 ** 20;
  const renderer = await createRenderer({ threads: 2 });
  const scene = await renderer.createScene(TORUS);
  const expected = await renderer.render(scene, { size });`;

/** What a program says, which must end by itself and complain of nothing. */
function outputOf(program, words) {
  const done = spawnSync(program, words, { encoding: "utf8" });
  expect([done.status, done.stderr]).toEqual([0, ""]);
  return JSON.parse(done.stdout);
}

const said = (source, ...flags) => outputOf(process.execPath, [...flags, appWith(PRELUDE + source)]);

describe("a program with a renderer", () => {
  it("lives while there is work, and ends without closing it", () => {
    const source =
      "Promise.all([1, 2, 3].map(() => renderer.render(scene, { size }))).then((all) => say(...all.map(isRight)));";
    expect(said(source)).toEqual([true, true, true]);
  });

  it.each([
    { algo: "pathtrace", size: [2000, 2000], samples: 65536 },
    { algo: "bsp" },
    { algo: "painter", format: "svg" },
  ])("ends after it aborts %j in mid-flight", (options) => {
    const source = `const shapes = Array.from({ length: 60 }, (_, at) => ({ shape: { type: "torus", segments: 200, sides: 100 }, rotate: [7 * at, 11 * at, 0] }));
      const [tangle, stop] = [await renderer.createScene({ objects: shapes }), new AbortController()];
      const drawing = renderer.renderFile(tangle, { ...${JSON.stringify(options)}, signal: stop.signal });
      const beside = await renderer.render(scene, { size });
      stop.abort("enough");
      say(await drawing.catch(String), isRight(beside), isRight(await renderer.render(scene, { size })));`;
    expect(said(source)).toEqual(["enough", true, true]);
  });

  const survival = (greedy) => `const draw = () => renderer.render(scene, { size }).then(isRight);
    const [error, ...others] = await Promise.all([(async () => ${greedy})().then(() => "it fitted", String), draw(), draw()]);
    say(error, ...others, ...(await Promise.all([draw(), draw()])));`;

  const SURVIVED = [expect.stringMatching(/ran out of memory|of working memory/), true, true, true, true];
  const spheres = (count, segments) =>
    `await renderer.createScene({ objects: Array(${count}).fill({ shape: { type: "sphere", segments: ${segments} } }) })`;

  it("survives a job that fills its thread's JavaScript heap", () => {
    const greedy = `renderer.renderFile(${spheres(1, 700)}, { format: "svg" })`;
    expect(said(survival(greedy), "--max-old-space-size=48")).toEqual(SURVIVED);
  });

  it("survives JSON that is far too large for that heap", () => {
    const path = saved("vast.json", `{ "objects": [${"{},".repeat(5e6)}{}] }`);
    expect(said(survival(`renderer.loadScene(${JSON.stringify(path)})`), "--max-old-space-size=64")).toEqual(SURVIVED);
  });

  it.runIf(process.platform === "linux")("survives a job that fills the kernel's memory, under ulimit -v", () => {
    const app = appWith(PRELUDE + survival(`renderer.render(${spheres(19, 1000)}, { size, algo: "raytrace" })`));
    const words = ["-c", 'ulimit -v 3000000 && exec "$@"', "sh", process.execPath, "--disable-wasm-trap-handler", app];
    expect(outputOf("sh", words)).toEqual(SURVIVED);
  });

  const LARGE = `const before = megabytes();
    let large = await renderer.createScene({ objects: [{ shape: { type: "sphere", segments: 2000 } }] });`;

  it("has its memory back when it closes it", () => {
    const [taken, left] = said(`${LARGE} await renderer.render(large, { size });
      const taken = megabytes() - before;
      await renderer.close();
      say(taken, megabytes() - before);`);
    expect([taken > 150, left < taken / 4]).toEqual([true, true]);
  });

  it.each(["large.release()", "large = undefined"])("has a scene's memory back after %s", (freeing) => {
    const source = `${LARGE} await renderer.render(large, { size });
      const taken = megabytes() - before;
      ${freeing};
      while (megabytes() - before > taken / 4) await new Promise((go) => setTimeout(go, 20)).then(gc);
      say(taken > 150, isRight(await renderer.render(scene, { size })));`;
    expect(said(source, "--expose-gc")).toEqual([true, true]);
  });
});
