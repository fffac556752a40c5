// Loads the bundled command, with the bytecode that the build saved if this is the same Node.
// Compiling the bundle anew takes about as long as drawing a small model.
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const dist = join(__dirname, "../dist");
const engine = `${process.version}-${process.platform}-${process.arch}`;
/** Each script that has been loaded, by the file for its bytecode. */
const scripts = new Map();
const command = run(join(dist, "cli.cjs"))(load, dist);
let chunks;

function run(filename) {
  const cacheFile = `${filename.slice(0, filename.lastIndexOf("."))}-${engine}.cache`;
  const cachedData = existsSync(cacheFile) ? readFileSync(cacheFile) : undefined;
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  scripts.set(cacheFile, script);
  return script.runInThisContext();
}

/** A package, or one of the chunks that scripts/build-command.mjs makes. */
function load(name) {
  if (!name.startsWith("./")) return require(name);
  chunks ??= command.joined();
  if (!chunks[name]) {
    const chunk = {};
    run(join(dist, "cli", name))(load, dist, chunk);
    // A copy has no getters, which would be slow in a loop.
    chunks[name] = { __esModule: true, ...chunk.exports };
  }
  return chunks[name];
}

module.exports = { ...command, scripts };
