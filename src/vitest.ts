// `import "frontmost/vitest"` gives vitest's `expect` the matcher `toMatchGolden`.

import { dirname, resolve } from "node:path";
import { expect } from "vitest";
import {
  describeTrial,
  isUpdateInEnvironment,
  leaveEvidence,
  type Picture,
  tryGolden,
} from "./tools/golden/assertion.js";
import { hasFailed } from "./tools/golden/judge.js";
import type { Tolerance } from "./tools/golden/tolerance.js";

export type { Tolerance };

declare module "vitest" {
  // Its type parameters differ between vitest 4 and 5. They all have defaults, so a declaration with none merges with either.
  interface Matchers {
    /**
     * Holds what `render` or `renderFile` gave against `__goldens__/<name>`, beside the test file.
     * A missing golden fails, and `vitest -u` writes one.
     */
    toMatchGolden(name: string, tolerance?: Tolerance): Promise<void>;
  }
}

expect.extend({
  async toMatchGolden(received: Picture, name: string, tolerance: Tolerance = {}) {
    if (!name || typeof name !== "string") throw new TypeError("toMatchGolden takes the golden file's name");
    const path = resolve(dirname(this.testPath ?? "."), "__goldens__", name);
    const update = !this.isNot && (this.snapshotState?.snapshotUpdateState === "all" || isUpdateInEnvironment());
    const trial = await tryGolden(received, path, tolerance, update);
    // With no golden, "not" has nothing to differ from.
    if (this.isNot && trial.status === "missing") throw new Error(`${trial.path}: ${trial.summary}`);
    if (!this.isNot) leaveEvidence(trial);
    return { pass: !hasFailed(trial), message: () => describeTrial(trial, "run vitest -u") };
  },
});
