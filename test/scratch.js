// Vitest's global set-up: one folder for all that the tests write, which goes when they end.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setup(project) {
  const folder = mkdtempSync(join(tmpdir(), "frontmost-test-"));
  project.provide("scratch", folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
