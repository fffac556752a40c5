import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { knot, objText } from "../../fixtures/meshes.mjs";
import { folderWith, ROOT } from "../helpers.js";
import { execFileSync } from "../processes.js";

const COUNTS_COMPILING = `let count = 0;
  WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: (Module, [bytes]) => (count++, new Module(bytes)) });
  process.on("exit", () => require("node:fs").writeSync(1, String(count)));`;
const MODULES_NEEDED = 2;

/** A copy of the command, whose saved code can be spoilt. */
function installed() {
  const folder = folderWith({ "a.obj": objText(knot(3000)), "count.cjs": COUNTS_COMPILING });
  for (const name of ["bin", "dist"]) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  const dist = join(folder, "dist");
  return {
    files: readdirSync(dist).flatMap((name) => (name.endsWith(".code") ? join(dist, name) : [])),
    draw({ flags = [], NODE_OPTIONS = "" } = {}) {
      const words = ["-r", "./count.cjs", ...flags, "bin/render.js", "a.obj", "--algo", "bsp", "--threads", "2"];
      const printed = execFileSync(process.execPath, [...words, "-o", "a.png"], {
        cwd: folder,
        env: { ...process.env, NODE_OPTIONS },
      });
      return { compiled: Number(printed), picture: readFileSync(join(folder, "a.png"), "base64") };
    },
  };
}

// Node 26 lacks the engine's functions, so its build saves nothing.
describe.runIf(Number.parseInt(process.versions.node, 10) <= 24)("the machine code that the build saves", () => {
  it("spares the command all compiling, and draws the same bytes", () => {
    const { files, draw } = installed();
    const { compiled, picture } = draw();
    expect(compiled).toBe(0);
    for (const file of files) rmSync(file);
    expect(draw()).toEqual({ compiled: MODULES_NEEDED, picture });
  });

  it.each([
    ["empty", () => Buffer.alloc(0)],
    ["cut short", (bytes) => bytes.subarray(0, bytes.length - 1000)],
    ["made from another module", (bytes) => bytes.with(-1, bytes.at(-1) ^ 1)],
    ["made for another processor", (bytes) => bytes.with(8, bytes[8] ^ 0xff)],
  ])("is passed over if it is %s", (_, spoil) => {
    const { files, draw } = installed();
    const { picture } = draw();
    for (const file of files) writeFileSync(file, spoil(readFileSync(file)));
    expect(draw()).toEqual({ compiled: MODULES_NEEDED, picture });
  });

  it.each([
    { flags: ["--disable-wasm-trap-handler"] },
    { NODE_OPTIONS: "--disable_wasm_trap_handler" },
    { flags: ["--wasm-enforce-bounds-checks"] },
    { flags: ["--disallow-code-generation-from-strings"] },
  ])("is passed over under %j", (settings) => {
    const { draw } = installed();
    expect(draw(settings)).toEqual({ compiled: MODULES_NEEDED, picture: draw().picture });
  });
});
