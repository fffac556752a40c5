// Saves the bytecode that this Node makes of the command, so that it need not compile at every start. The command runs
// without it.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import zlib from "node:zlib";

const SCENE = {
  camera: { eye: [0, 0, 5] },
  lights: [{ type: "ambient" }, { type: "directional", direction: [0, 0, -1] }],
  materials: { paint: { diffuse: [1, 0, 0] } },
  objects: [{ mesh: "square.obj", material: "paint" }],
  render: { size: [400, 300], background: "transparent" },
};
const PLAIN = [
  ["scene.json", "--algo", "zbuffer", "-o", "out-scene.png"],
  ["square.obj", "-o", "out.png"],
];
const OTHERS = [
  ...["painter", "bsp", "watkins", "scanline-zbuffer", "warnock", "raytrace"].map((algo) => [
    "scene.json",
    "--algo",
    algo,
    "-o",
    `out-${algo}.png`,
  ]),
  ["square.obj", "--style", "hidden-line", "--edges", "all", "-o", "out.svg"],
  ["square.obj", "-o", "out.pdf"],
];

export function buildCaches() {
  // Before 20.15 and 22.2, Node lacks the checksum that guards a cache.
  if (!zlib.crc32) return;
  const folder = mkdtempSync(join(tmpdir(), "frontmost-build-"));
  writeFileSync(join(folder, "square.obj"), "o square\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n");
  writeFileSync(join(folder, "scene.json"), JSON.stringify(SCENE));
  saveBytecode(folder, PLAIN);
  saveBytecode(folder, OTHERS);
  rmSync(folder, { recursive: true });
}

/** Draws first, so that the functions of an ordinary run are compiled. */
function saveBytecode(cwd, commands) {
  const program = `const { main, saveCaches } = require(${JSON.stringify(resolve("bin/load.js"))});
    (async () => {
      for (const words of ${JSON.stringify(commands)}) if (await main(words)) process.exit(1);
      saveCaches();
    })();`;
  // V8 refuses what was saved under other flags, and most commands run with none.
  const env = { ...process.env, NODE_OPTIONS: "" };
  execFileSync(process.execPath, ["-e", program], { cwd, env, stdio: "pipe", timeout: 120_000 });
}
