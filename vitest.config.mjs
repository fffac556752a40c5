import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    maxWorkers: Math.max(2, availableParallelism() - 1),
    globalSetup: "test/scratch.js",
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/**/*.test.js"],
          exclude: ["test/system/**"],
          testTimeout: 120_000,
          // A worker keeps its modules and its warm kernel from file to file, so a test must undo what it changes.
          isolate: false,
          restoreMocks: true,
          unstubEnvs: true,
        },
      },
      { test: { name: "system", include: ["test/system/*.test.js"], testTimeout: 180_000 } },
    ],
  },
});
