// A thread of `render batch`.
require("./load.js").serveJobs();
