// Never run: scripts/check-package.mjs compiles this against the packed package.
import "frontmost/vitest";
import { expect } from "vitest";

await expect(new Uint8Array()).toMatchGolden("part.png", { levels: 1, force: true });
// @ts-expect-error: it needs a name
await expect(new Uint8Array()).toMatchGolden();
