// Never run: scripts/check-package.mjs compiles this against the packed package.
import "frontmost/vitest";
import { expect } from "vitest";

await expect(new Uint8Array()).toMatchGolden("part.png", {});
// @ts-expect-error: it needs a name
await expect(new Uint8Array()).toMatchGolden();
