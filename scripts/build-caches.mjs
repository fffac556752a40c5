// Saves what this Node makes of the command, so that it need not do so at every start: the kernel's machine code, and
// the scripts' bytecode. The command runs without either.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { build } from "esbuild";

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

export async function buildCaches(common, kernelFiles) {
  const folder = mkdtempSync(join(tmpdir(), "frontmost-build-"));
  writeFileSync(join(folder, "square.obj"), "o square\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n");
  writeFileSync(join(folder, "scene.json"), JSON.stringify(SCENE));
  await saveMachineCode(common, folder, kernelFiles);
  saveBytecode(folder, PLAIN);
  saveBytecode(folder, OTHERS);
  rmSync(folder, { recursive: true });
}

/** The code is kept only if the command, unable to compile anything, draws the same bytes with it. */
async function saveMachineCode(common, folder, files) {
  const contents = `import { readFileSync } from "node:fs";
    import { saveMachineCode } from "./src/host/machine-code.ts";
    for (const path of ${JSON.stringify(files.map((file) => `dist/${file}`))}) saveMachineCode(path, readFileSync(path));`;
  const { outputFiles } = await build({
    ...common,
    stdin: { contents, resolveDir: "." },
    write: false,
    define: { "import.meta.url": "process.execPath" },
  });
  const expected = draw(folder, [...PLAIN, ...OTHERS]);
  try {
    runNode(outputFiles[0].text, ".");
    if (draw(folder, [...PLAIN, ...OTHERS], { before: "WebAssembly.Module = undefined;" }).equals(expected)) return;
  } catch {
    // This engine cannot do it, which the next lines deal with.
  }
  for (const name of readdirSync("dist")) if (name.endsWith(".code")) rmSync(join("dist", name));
  console.error(`Node ${process.version} cannot keep the kernel's machine code, so each command will compile it.`);
}

/** Draws first, so that the functions of an ordinary run are compiled. A script that has its bytecode keeps it. */
function saveBytecode(folder, commands) {
  const after =
    "for (const [file, script] of scripts) if (!fs.existsSync(file)) fs.writeFileSync(file, script.createCachedData());";
  draw(folder, commands, { after });
}

/** Runs some commands in one process, and returns all that they wrote. */
function draw(folder, commands, { before = "", after = "" } = {}) {
  const program = `${before}
    const { main, scripts } = require(${JSON.stringify(resolve("bin/load.js"))});
    (async () => {
      for (const words of ${JSON.stringify(commands)}) if (await main(words)) process.exit(1);
      ${after}
    })();`;
  const outputs = commands.map((words) => join(folder, words.at(-1)));
  for (const path of outputs) rmSync(path, { force: true });
  runNode(program, folder);
  return Buffer.concat(outputs.map((path) => readFileSync(path)));
}

/** V8 refuses what was saved under other flags, and most commands run with none. */
function runNode(program, cwd) {
  const env = { ...process.env, NODE_OPTIONS: "" };
  execFileSync(process.execPath, ["-e", program], { cwd, env, stdio: "pipe", timeout: 120_000 });
}
