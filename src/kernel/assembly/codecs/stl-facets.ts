// Unpacks a binary STL's facets: a normal and three vertices as floats, and two spare bytes.

import { Bytes, Doubles } from "../core/types";

const FACET_BYTES = 50;

/** Writes nine coordinates and the spare bytes for each. Returns how many came before one that is not finite. */
export function unpackFacets(facets: Bytes, count: i32, points: Doubles, spares: Bytes): i32 {
  for (let facet = 0; facet < count; facet++) {
    const from = facets + usize(facet) * FACET_BYTES;
    let sum: f64 = 0;
    for (let k: usize = 0; k < 9; k++) {
      const coordinate = f64(load<f32>(from + 4 * k, 12));
      store<f64>(points + usize(facet) * 72 + 8 * k, coordinate);
      sum += coordinate;
    }
    if (sum - sum !== 0) return facet;
    store<u16>(spares + 2 * usize(facet), load<u16>(from, 48));
  }
  return count;
}
