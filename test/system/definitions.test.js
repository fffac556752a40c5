import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { ROOT } from "../helpers.js";

/** TypeScript's language server, as an editor runs it. */
function languageServer() {
  const server = spawn(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc"), "--lsp", "--stdio"]);
  onTestFinished(() => server.stdin.end());
  const waiting = new Map();
  const send = (message) => {
    const text = JSON.stringify({ jsonrpc: "2.0", ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
  };
  let unread = "";
  server.stdout.setEncoding("latin1").on("data", (piece) => {
    unread += piece;
    for (
      let head = /^Content-Length: (\d+)\r\n\r\n/.exec(unread);
      head;
      head = /^Content-Length: (\d+)\r\n\r\n/.exec(unread)
    ) {
      const end = head[0].length + Number(head[1]);
      if (unread.length < end) break;
      const { id, method, result } = JSON.parse(unread.slice(head[0].length, end));
      unread = unread.slice(end);
      if (!method) waiting.get(id)(result);
      else if (id !== undefined) send({ id, result: null });
    }
  });
  return {
    tell: (method, params) => send({ method, params }),
    ask: (method, params) =>
      new Promise((resolve) => send({ id: waiting.set(waiting.size + 1, resolve).size, method, params })),
  };
}

it("going to a definition leads from a driver to its loop, its record and a field", async () => {
  const { ask, tell } = languageServer();
  await ask("initialize", { processId: null, rootUri: pathToFileURL(ROOT).href, capabilities: {} });
  tell("initialized", {});
  const definition = async (file, before, name) => {
    const [uri, text] = [pathToFileURL(join(ROOT, file)).href, readFileSync(join(ROOT, file), "utf8")];
    tell("textDocument/didOpen", { textDocument: { uri, text, languageId: "typescript", version: 1 } });
    const lines = text.slice(0, text.indexOf(before + name) + before.length).split("\n");
    const position = { line: lines.length - 1, character: lines.at(-1).length };
    const [found] = await ask("textDocument/definition", { textDocument: { uri }, position });
    const { line, character } = found.range.start;
    const source = readFileSync(fileURLToPath(found.uri), "utf8").split("\n")[line];
    return [relative(ROOT, fileURLToPath(found.uri)), source.slice(character, character + name.length)];
  };
  const geometry = join("src", "geometry", "geometry.kernel.ts");
  expect(await definition("src/geometry/stage.ts", "loops.", "support")).toEqual([geometry, "support"]);
  expect(await definition("src/geometry/stage.ts", "record(", "Geometry")).toEqual([geometry, "Geometry"]);
  expect(await definition("src/geometry/stage.ts", "geometry.set({ ", "facets")).toEqual([geometry, "facets"]);
});
