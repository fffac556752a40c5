import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      { test: { name: "unit", include: ["test/**/*.test.js"], exclude: ["test/system/**"], testTimeout: 120_000 } },
      { test: { name: "system", include: ["test/system/*.test.js"], testTimeout: 180_000 } },
    ],
  },
});
