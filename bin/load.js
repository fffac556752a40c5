// Loads the bundled command, with the bytecode that the build saved if this is the same Node.
// Compiling the bundle anew takes about as long as drawing a small model.
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const filename = join(__dirname, "../dist/cli.cjs");
const cacheFile = join(__dirname, `../dist/cli-${process.version}-${process.platform}-${process.arch}.cache`);
const cachedData = existsSync(cacheFile) ? readFileSync(cacheFile) : undefined;
const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });

module.exports = { ...script.runInThisContext()(require, filename), script, cacheFile };
