#!/usr/bin/env node
// CommonJS, because Node starts about 10 ms sooner without its ES module loader.
require("../dist/cli.cjs")
  .main(process.argv.slice(2))
  .then((code) => process.exit(code));
