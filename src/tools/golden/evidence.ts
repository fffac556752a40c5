// The actual and diff pictures in a report's folder, which may hold the user's own files too.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { isUnder } from "../../read/paths.js";
import { nameFor, ROLES } from "./judge.js";
import { failuresIn } from "./junit.js";
import { softwareOf } from "./software.js";

export function evidenceHash(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

/**
 * The pictures that earlier runs wrote: those that the last junit.xml lists and that are as it says, and, since an
 * interrupted run lists nothing, those that are named for one of `names` and say that this renderer drew them.
 * The tests in `others` are another shard's to clear.
 */
export function earlierEvidence(folder: string, names: readonly string[], others: ReadonlySet<string>): string[] {
  if (!existsSync(folder)) return [];
  const listed = failuresIn(String(contentOf(join(folder, "junit.xml")) ?? ""));
  return [...new Set([...listed.keys(), ...names])]
    .filter((name) => !others.has(name))
    .flatMap((name) =>
      ROLES.flatMap((role) => {
        const [path, hashes] = [join(folder, nameFor(name, role)), listed.get(name)];
        const bytes = isUnder(folder, path) && contentOf(path);
        if (!bytes) return [];
        // A report from version 0.1 has no hashes.
        const isOurs = hashes
          ? !hashes.actual || hashes[role] === evidenceHash(bytes)
          : softwareOf(bytes)?.startsWith("Frontmost ");
        return isOurs ? path : [];
      }),
    );
}

/** Also removes the folders within `folder` that this leaves empty. */
export function removeFrom(folder: string, path: string): void {
  rmSync(path, { force: true });
  try {
    for (let inner = dirname(path); !isUnder(inner, folder); inner = dirname(inner)) rmdirSync(inner);
  } catch {
    // It is not empty.
  }
}

function contentOf(path: string): Buffer | undefined {
  try {
    return existsSync(path) ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}
