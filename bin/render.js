#!/usr/bin/env node
// CommonJS, because Node starts about 10 ms sooner without its ES module loader.
require("./load.js")
  .main(process.argv.slice(2))
  .then((code) => process.exit(code));
