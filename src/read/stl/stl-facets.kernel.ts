// Unpacks and welds a binary STL's facets: a normal and three vertices as floats, and two spare bytes.
//
// A vertex comes about six times, mostly close together. The welder's table is too large for the processor's cache,
// so a small one of the latest vertices answers first.

import { Welder, weldStream } from "../../geometry/weld.kernel";
import { intAt, setInt } from "../../kernel/memory.kernel";
import { Bytes, Doubles, Ints } from "../../kernel/types.kernel";

const FACET_BYTES = 50;
const RECENT_BITS = 15;
export const RECENT_VERTEX_INTS = 4 << RECENT_BITS;

@unmanaged
export class FacetReader {
  welder: Welder;
  facets: Bytes;
  /** By hash, a vertex's three floats and its index plus one. It starts as zeros. */
  recent: Ints;
  /** Room for one point. */
  point: Doubles;
  /** These receive three indices and two bytes for each facet. */
  corners: Ints;
  spares: Bytes;
}

/** Returns how many facets came before one with a coordinate that is not finite. */
export function weldFacets(reader: FacetReader, count: i32): i32 {
  for (let facet = 0; facet < count; facet++) {
    const from = reader.facets + usize(facet) * FACET_BYTES;
    for (let k = 0; k < 3; k++) {
      const vertex = from + 12 + 12 * usize(k);
      const xy = load<u64>(vertex);
      const z = load<u32>(vertex, 8);
      const hash = ((u32(xy) * 0x9e3779b1 + u32(xy >> 32)) * 0x85ebca6b + z) * 0xc2b2ae35;
      const entry = reader.recent + 16 * usize(hash >> (32 - RECENT_BITS));
      if (load<u64>(entry) !== xy || load<u32>(entry, 8) !== z || intAt(entry, 3) === 0) {
        if (!widen(vertex, reader.point)) return facet;
        weldStream(reader.welder, reader.point, 1, entry + 12);
        store<u64>(entry, xy);
        store<u32>(entry, z, 8);
        setInt(entry, 3, intAt(entry, 3) + 1);
      }
      setInt(reader.corners, 3 * facet + k, intAt(entry, 3) - 1);
    }
    store<u16>(reader.spares + 2 * usize(facet), load<u16>(from, 48));
  }
  return count;
}

/** Returns whether all three are finite. @inline */
function widen(floats: usize, doubles: usize): bool {
  const x = f64(load<f32>(floats));
  const y = f64(load<f32>(floats, 4));
  const z = f64(load<f32>(floats, 8));
  store<f64>(doubles, x);
  store<f64>(doubles, y, 8);
  store<f64>(doubles, z, 16);
  const sum = x + y + z;
  return sum - sum === 0;
}
