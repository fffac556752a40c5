import { realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { jobFrom, messageFor } from "../../src/tools/batch/queue/message.js";
import { WorkerRoot } from "../../src/tools/batch/queue/worker-root.js";
import { InputError } from "../../src/util/errors.js";
import { folderWith } from "../helpers.js";

const top = realpathSync(
  folderWith({
    "farm/models/a.obj": "",
    "farm/out/old.png": "",
    "farm/linked/old.png": "",
    "farm2/a.obj": "",
    "models/a.obj": "",
  }),
);
/** Unlike `join`, it leaves ".." in. */
const at = (path) => `${top}/${path}`;
for (const [link, target] of Object.entries({
  mount: "farm",
  "farm/exit": "../farm2",
  "farm/inner": "models",
  "farm/models/link.obj": "../../farm2/a.obj",
  "farm/winding.obj": "exit/../models/a.obj",
  "farm/out/link.png": "../../farm2/a.obj",
  "farm/out/dangling.png": "../../farm2/new.png",
  "farm/out/deep.png": "../exit/new/new.png",
  "farm/linked/.frontmost": "../../farm2",
}))
  symlinkSync(target, at(link));

const JOB = { input: at("farm/models/a.obj"), folder: at("farm/out"), name: "a.png", options: {}, policy: {} };
const confined = (change, root = "farm") => new WorkerRoot(at(root)).confine(jobFrom({ ...JOB, ...change }));

describe("a job's message", () => {
  it("arrives whole, with absolute paths", () => {
    const policy = { root: top, strict: true, skipUnchanged: true, keepsReceipts: true, timeout: 2 };
    const rest = { name: "x/a.svg", isFormatChosen: true, policy };
    const jobIn = (place) => ({
      ...rest,
      input: place("models/a.obj"),
      foundIn: place("models"),
      folder: place("out"),
      options: { size: [4, 3], environment: place("sky.hdr") },
    });
    const sent = JSON.stringify(messageFor(jobIn((path) => path)));
    expect(jobFrom(JSON.parse(sent))).toEqual(jobIn((path) => join(process.cwd(), path)));
  });

  it.each([
    [{ input: "-" }, "input must be an absolute path"],
    [{ input: at("a\0") }, "input must be an absolute path"],
    [{ folder: 7 }, "folder must be an absolute path"],
    [{ name: "models/a.obj" }, "name must be a name that ends in an output format"],
    [{ isSurvey: true }, 'unknown key "isSurvey"'],
    [{ policy: undefined }, "policy must be an object"],
    [{ policy: { root: "" } }, "policy.root must be an absolute path"],
    [{ policy: { timeout: -1 } }, "policy.timeout must be a number"],
    [{ options: { environment: ["a.hdr"] } }, "options.environment must be"],
  ])("is refused with %j", (change, text) => {
    expect(() => jobFrom({ ...JOB, ...change })).toThrow(text);
  });
});

describe("a worker's root", () => {
  it.each([
    ["an input beside it", { input: at("farm2/a.obj") }, "farm2/a.obj"],
    ["an absent input, in the same words", { input: at("farm2/absent.obj") }, "farm2/absent.obj"],
    ["an input by ..", { input: at("farm/../farm2/a.obj") }, "farm2/a.obj"],
    ["an input that is a link", { input: at("farm/models/link.obj") }, "farm/models/link.obj"],
    ["an input in a linked folder", { input: at("farm/exit/a.obj") }, "farm/exit/a.obj"],
    ["an input whose link has .. after another link", { input: at("farm/winding.obj") }, "farm/winding.obj"],
    ["an environment", { options: { environment: at("farm/exit/sky.hdr") } }, "farm/exit/sky.hdr"],
    ["an output folder", { folder: at("farm2") }, "farm2"],
    ["a new folder behind a link", { folder: at("farm/exit/new/out") }, "farm/exit/new/out"],
    ["a name with ..", { name: "../../farm2/a.png" }, "farm2/a.png"],
    ["a name through a link", { name: "../exit/new/a.png" }, "farm/exit/new/a.png"],
    ["an output that is a link", { name: "link.png" }, "farm/out/link.png"],
    ["an output that is a link to no file", { name: "dangling.png" }, "farm/out/dangling.png"],
    ["an output that is a link to no folder", { name: "deep.png" }, "farm/out/deep.png"],
    ["a receipt", { folder: at("farm/linked") }, "farm/linked/.frontmost"],
  ])("refuses %s, whatever root the job has", (_, change, file) => {
    for (const root of [undefined, "/", top]) {
      const attempt = () => confined({ ...change, policy: { root } });
      expect(attempt).toThrow(InputError);
      expect(attempt).toThrow(join(top, file));
      expect(attempt).toThrow("outside the worker's --root");
    }
  });

  it("is narrowed by a job's root, and never widened or moved", () => {
    const rootFor = (root) => confined({ policy: { root } }).policy.root;
    expect([undefined, "/", top, at("farm/.."), at("mount")].map(rootFor)).toEqual(Array(5).fill(join(top, "farm")));
    expect([at("farm/models"), at("mount/models")].map(rootFor)).toEqual(Array(2).fill(join(top, "farm/models")));
    for (const root of [at("farm2"), at("farm/exit")]) expect(() => rootFor(root)).toThrow("--root");
  });

  it.each([
    ["farm", "mount"],
    ["mount", "farm"],
  ])("that is called %s takes paths through %s, and keeps the links within it", (own, other) => {
    const pathsIn = (root) => ({
      input: join(top, root, "inner/a.obj"),
      folder: join(top, root, "new/out"),
      options: { environment: join(top, root, "sky.hdr") },
    });
    const kept = { name: "a.png", foundIn: top };
    expect(confined({ ...pathsIn(other), ...kept }, own)).toEqual({
      ...pathsIn(own),
      ...kept,
      policy: { root: join(top, own) },
    });
  });

  it("refuses a device, even as /", () => {
    const job = { ...JOB, input: "/dev/null" };
    expect(() => new WorkerRoot("/").confine(job)).toThrow("not an ordinary file");
  });

  it("must be a folder", () => {
    expect(() => new WorkerRoot(at("absent"))).toThrow("no such file");
    expect(() => new WorkerRoot(JOB.input)).toThrow("is not a folder");
  });
});
