import { beforeAll, describe, expect, it } from "vitest";
import { shareCores, Workers } from "../../src/kernel/workers.js";

describe("workers that are planned for", () => {
  const fresh = () => new Workers(undefined, new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }));
  beforeAll(() => shareCores(3, 3));

  it("start once, when the time spent without them adds up", () => {
    const workers = fresh();
    expect([workers.plan(undefined, 1), workers.threads]).toEqual([3, 1]);
    expect([workers.startLate(3, 100), workers.threads]).toEqual([false, 1]);
    expect([workers.startLate(3, 100), workers.threads]).toEqual([true, 3]);
    expect(workers.startLate(3, 100)).toBe(false);
  });

  it("are none if one thread is asked for", () => {
    const workers = fresh();
    expect([workers.plan(1, 1e6), workers.startLate(1, 1e6), workers.threads]).toEqual([1, false, 1]);
  });
});
