// `import "frontmost/vitest"` gives vitest's `expect` the matcher `toMatchGolden`.

import { rmSync } from "node:fs";
import { dirname, extname, resolve } from "node:path";
import { expect } from "vitest";
import { writeWhole } from "./host/write-file.js";
import type { Tolerance } from "./tools/golden/compare.js";
import { hasFailed, judge, nameFor, ROLES } from "./tools/golden/judge.js";
import type { Image } from "./util/image.js";
import { encodePng } from "./write/png.js";

export type { Tolerance };

declare module "vitest" {
  // biome-ignore lint/suspicious/noExplicitAny: it must repeat vitest's own declaration
  interface Matchers<T = any> {
    /**
     * Holds what `render` or `renderFile` gave against `__goldens__/<name>`, beside the test file.
     * A missing golden fails, and only `vitest -u` writes one.
     */
    toMatchGolden(name: string, tolerance?: Tolerance): Promise<void>;
  }
}

expect.extend({
  async toMatchGolden(received: Image | { bytes: Uint8Array } | Uint8Array, name: string, tolerance: Tolerance = {}) {
    const bytes =
      received instanceof Uint8Array
        ? received
        : "bytes" in received
          ? received.bytes
          : "data" in received
            ? await encodePng(received)
            : undefined;
    if (!bytes) throw new TypeError("toMatchGolden takes what render or renderFile gave; is an await missing?");
    const path = resolve(
      dirname(this.testPath ?? "."),
      "__goldens__",
      /^\.[a-z]{2,3}$/i.test(extname(name)) ? name : `${name}.png`,
    );
    const update = !this.isNot && this.snapshotState?.snapshotUpdateState === "all";
    const judgement = await judge(bytes, path, tolerance, update);
    // With no golden, "not" has nothing to differ from.
    if (this.isNot && judgement.status === "missing") throw new Error(`${path}: ${judgement.summary}`);
    for (const role of this.isNot ? [] : ROLES) {
      const evidence = judgement[role];
      if (evidence) writeWhole(nameFor(path, role), evidence);
      else rmSync(nameFor(path, role), { force: true });
    }
    const pass = !hasFailed(judgement);
    const advice = pass ? "" : `. See ${nameFor(path, "actual")}, and run vitest -u if it is right`;
    return { pass, message: () => `${path}: ${judgement.summary}${advice}` };
  },
});
