// The physically based model's tables of albedo, which a context integrates when it first needs them and then keeps.

import { Arena, withScratch } from "../../../kernel/arena.js";
import type { Context } from "../../../kernel/context.js";
import type { Kernel } from "../../../kernel/kernel.js";
import {
  ALBEDO_ANGLES,
  ALBEDO_FLOATS,
  ALBEDO_ROWS,
  AlbedoWork,
  loops,
  Microfacets,
  RandomPair,
} from "../../../kernel/records.js";

export const ggxAlbedo = tableOf((kernel, table) =>
  withScratch(kernel, (scratch) => {
    const work = scratch.record(AlbedoWork, {
      facets: scratch.record(Microfacets),
      pair: scratch.record(RandomPair),
      matrix: scratch.allocate(Float32Array, 2 * ALBEDO_ANGLES * (ALBEDO_ANGLES + 1)),
    });
    for (let row = 0; row < ALBEDO_ROWS; row++) kernel.call(loops.fillGgxAlbedo, work, table, row);
  }),
);

export const sheenAlbedo = tableOf((kernel, table) => {
  for (let row = 0; row < ALBEDO_ROWS; row++) kernel.call(loops.fillSheenAlbedo, table, row);
});

function tableOf(fill: (kernel: Kernel, table: Float32Array) => void): (context: Context) => Float32Array {
  const tables = new WeakMap<Kernel, Float32Array>();
  return ({ kernel }) => {
    const known = tables.get(kernel);
    if (known) return known;
    const table = new Arena(kernel).zeros(Float32Array, ALBEDO_FLOATS);
    fill(kernel, table);
    tables.set(kernel, table);
    return table;
  };
}
