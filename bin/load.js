// Loads the bundled command, with the bytecode that the build saved if this is the same Node.
// Compiling the bundle anew takes about as long as drawing a small model.
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

const dist = join(__dirname, "../dist");
const cacheFile = join(dist, `cli-${process.version}-${process.platform}-${process.arch}.cache`);
const bundle = join(dist, "cli.cjs");
const bundleUrl = pathToFileURL(bundle);
const compile = (filename, cachedData) => new Script(readFileSync(filename, "latin1"), { filename, cachedData });
const script = compile(bundle, existsSync(cacheFile) ? readFileSync(cacheFile) : undefined);
const command = script.runInThisContext()(load, bundleUrl);
let chunks;

/** A package, or one of the chunks that scripts/build-command.mjs makes. */
function load(name) {
  if (!name.startsWith("./")) return require(name);
  chunks ??= command.joined();
  if (!chunks[name]) {
    const chunk = {};
    compile(join(dist, "cli", name)).runInThisContext()(load, bundleUrl, chunk);
    // A copy has no getters, which would be slow in a loop.
    chunks[name] = { __esModule: true, ...chunk.exports };
  }
  return chunks[name];
}

module.exports = { ...command, script, cacheFile };
