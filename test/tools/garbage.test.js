import { constants, PerformanceObserver } from "node:perf_hooks";
import { cachedDataVersionTag } from "node:v8";
import { expect, it, onTestFinished } from "vitest";
import { tidyAfterJob } from "../../src/tools/garbage.js";

const isFull = ({ detail }) => detail.kind === constants.NODE_PERFORMANCE_GC_MAJOR;

it("collects a thread's heap after many jobs, with no change to V8's flags", async () => {
  const flags = cachedDataVersionTag();
  const collections = [];
  const observer = new PerformanceObserver((list) => collections.push(...list.getEntries()));
  observer.observe({ type: "gc" });
  onTestFinished(() => observer.disconnect());
  for (let job = 0; job < 50; job++) tidyAfterJob();
  await expect.poll(() => collections.some(isFull), { timeout: 5000 }).toBe(true);
  expect(cachedDataVersionTag()).toBe(flags);
});
