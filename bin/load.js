// Loads the bundled command, with the bytecode that the build saved if this is the same Node.
// Compiling the bundle anew takes about as long as drawing a small model.
const { existsSync, readFileSync, statSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const dist = join(__dirname, "../dist");
const engine = `${process.version}-${process.platform}-${process.arch}`;
/** A cache is a checksum and then the bytecode. */
const CHECKSUM_BYTES = 4;
/** Each script that has been loaded, with its source, by the file for its bytecode. */
const scripts = new Map();
const command = run(join(dist, "cli.cjs"))(load, dist);
let chunks;

function run(filename) {
  const cacheFile = `${filename.slice(0, filename.lastIndexOf("."))}-${engine}.cache`;
  const source = readFileSync(filename);
  const script = new Script(source.toString("latin1"), { filename, cachedData: readCache(cacheFile, source) });
  scripts.set(cacheFile, { script, source });
  return script.runInThisContext();
}

/** V8 runs damaged bytecode as it finds it, and knows its source only by the length. So both are checked here. */
function readCache(file, source) {
  try {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined;
    const cache = readFileSync(file);
    const bytecode = cache.subarray(CHECKSUM_BYTES);
    return cache.readUInt32LE() === checksum(source, bytecode) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

/** For the build. A script that has its cache keeps it. */
function saveCaches() {
  for (const [file, { script, source }] of scripts) {
    if (existsSync(file)) continue;
    const bytecode = script.createCachedData();
    const header = Buffer.alloc(CHECKSUM_BYTES);
    header.writeUInt32LE(checksum(source, bytecode));
    writeFileSync(file, Buffer.concat([header, bytecode]));
  }
}

function checksum(source, bytecode) {
  const { crc32 } = require("node:zlib");
  return crc32(bytecode, crc32(source));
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

module.exports = { ...command, saveCaches };
