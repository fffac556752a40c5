#!/usr/bin/env node
// CommonJS, because Node starts about 10 ms sooner without its ES module loader.
const { main, save } = require("./load.js").loadCommand("command");

const words = process.argv.slice(2);
main(words).then((code) => {
  // Runs with the same flags, keywords and kinds of file call much the same functions.
  save([code, ...words.map((word) => word.match(/^-*[a-z-]+(?==|$)|\.[a-z]\w*$/i))].join());
  process.exit(code);
});
