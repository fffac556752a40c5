import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import zlib from "node:zlib";
import { describe, expect, it } from "vitest";
import { knot, objText, seeded } from "../../fixtures/meshes.mjs";
import { folderWith, ROOT } from "../helpers.js";
import { spawnSync } from "../processes.js";

/** Prints "given" for each script whose bytecode reaches the engine, and "none" for the others. */
const TELLS_OF_BYTECODE = `const vm = require("node:vm");
  vm.Script = class extends vm.Script {
    constructor(source, options) {
      super(source, options);
      console.log(options.cachedData ? (this.cachedDataRejected ? "rejected" : "given") : "none");
    }
  };`;

/** A copy of the command, whose caches can be spoilt. */
function installed() {
  const cwd = folderWith({ "a.obj": objText(knot(300)), "tell.cjs": TELLS_OF_BYTECODE });
  for (const name of ["bin", "dist"]) cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
  const dist = join(cwd, "dist");
  const files = readdirSync(dist, { recursive: true }).map((name) => join(dist, name));
  const draw = () => {
    const words = ["-r", "./tell.cjs", "bin/render.js", "a.obj", "--algo", "bsp", "--size", "400x300", "-o", "a.png"];
    const env = { ...process.env, NODE_OPTIONS: "" };
    const { status, stdout, stderr } = spawnSync(process.execPath, words, { cwd, env, encoding: "utf8" });
    expect([status, stderr]).toEqual([0, ""]);
    return { bytecode: [...new Set(stdout.trim().split("\n"))], picture: readFileSync(join(cwd, "a.png"), "base64") };
  };
  return { files, draw };
}

const rewritten = (change) => (file) => writeFileSync(file, change(readFileSync(file)));
const replaced = (make) => (file) => {
  rmSync(file);
  make(file);
};

function withFlippedBit(bytes, random) {
  const at = Math.floor(random() * bytes.length);
  return bytes.with(at, bytes[at] ^ (1 << Math.floor(8 * random())));
}

describe.runIf(zlib.crc32)("the bytecode that the build saves", () => {
  const random = seeded(1);

  function expectIgnored(isSpoilt, spoil) {
    const { files, draw } = installed();
    const { bytecode, picture } = draw();
    expect(bytecode).toEqual(["given"]);
    for (const file of files.filter(isSpoilt)) spoil(file);
    expect(draw()).toEqual({ bytecode: ["none"], picture });
  }
  const isCache = (file) => file.endsWith(".cache");

  it.each([
    ["has one bit flipped", rewritten((bytes) => withFlippedBit(bytes, random))],
    ["has a block of zeros", rewritten((bytes) => bytes.fill(0, bytes.length >> 2, bytes.length >> 1))],
    ["is cut short", rewritten((bytes) => bytes.subarray(0, -8))],
    ["is empty", rewritten(() => "")],
    ["is a folder", replaced(mkdirSync)],
    ["is a link to itself", replaced((file) => symlinkSync(file, file))],
  ])("is ignored if it %s", (_, spoil) => expectIgnored(isCache, spoil));

  it.runIf(process.getuid?.() > 0)("is ignored if it may not be read", () =>
    expectIgnored(isCache, (file) => chmodSync(file, 0)),
  );

  it("is ignored if its script has changed, though not in length", () =>
    expectIgnored(
      (file) => /[/\\]cli(\.cjs|[/\\][^/\\]*\.js)$/.test(file),
      rewritten((bytes) => String(bytes).replace('"use strict"', "'use strict'")),
    ));
});
