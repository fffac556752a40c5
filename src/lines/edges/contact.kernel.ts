// Two meshes of one curved surface, such as a pin and its hole, pass through each other at every facet. A facet leans
// from its surface by at most half its bend. So where two that are curved alike meet at less than that, they only touch.

import { intAt, pointAt, recordAt, setInt } from "../../kernel/memory.kernel";
import { Bytes, Ints } from "../../kernel/types.kernel";
import { bendAt, widthBeside } from "./sagittas.kernel";
import { Adjacency } from "./topology.kernel";

const COS_SAME_AXIS: f64 = 0.9;

/** A triangle's smooth edge that bends most. It is at first all zero. */
@unmanaged
export class FacetBend {
  bend: f32;
  curvature: f32;
  edge: i32;
}

@unmanaged
export class ContactSurvey {
  mesh: Adjacency;
  creases: Bytes;
  /** For each triangle, 0 or its place in `facets`. */
  places: Ints;
  facets: FacetBend;
}

export function findFacetBends(survey: ContactSurvey, from: i32, to: i32): void {
  const mesh = survey.mesh;
  for (let side = 2 * from; side < 2 * to; side++) {
    const place = intAt(survey.places, intAt(mesh.sides, side) >> 1);
    const edge = side >> 1;
    if (!place || intAt(mesh.uses, edge) !== 2 || load<bool>(survey.creases + usize(edge))) continue;
    const facet = recordAt(survey.facets, place);
    const bend = f32(bendAt(mesh, edge));
    if (bend <= facet.bend) continue;
    facet.bend = bend;
    facet.curvature = f32((2 * bend) / (widthBeside(mesh, edge, 0) + widthBeside(mesh, edge, 1)));
    facet.edge = edge;
  }
}

/** `pairs` has two triangles for each crossing. Sets the kind of those that only touch to −1, and returns how many. */
export function markContacts(survey: ContactSurvey, pairs: Ints, count: i32, kinds: Ints): i32 {
  let marked = 0;
  for (let at = 0; at < count; at++) {
    if (!onlyTouch(survey, intAt(pairs, 2 * at), intAt(pairs, 2 * at + 1))) continue;
    setInt(kinds, at, -1);
    marked++;
  }
  return marked;
}

function onlyTouch(survey: ContactSurvey, triangle: i32, other: i32): bool {
  const mesh = survey.mesh;
  const a = recordAt(survey.facets, intAt(survey.places, triangle));
  const b = recordAt(survey.facets, intAt(survey.places, other));
  const normal = mesh.normal(other);
  const cos = mesh.normal(triangle).dot(normal.x, normal.y, normal.z);
  if (!(sqrt(max(0, 2 - 2 * abs(cos))) < 0.55 * (a.bend + b.bend))) return false;
  // The arms of a tee face the same way where their seams cross, but bend about different axes.
  if (cos > 0 && squaredCos(mesh, a.edge, b.edge) < COS_SAME_AXIS * COS_SAME_AXIS) return false;
  return max(a.curvature, b.curvature) < 3 * min(a.curvature, b.curvature);
}

function squaredCos(mesh: Adjacency, edge: i32, other: i32): f64 {
  const product = dotOfEdges(mesh, edge, other);
  return (product * product) / (dotOfEdges(mesh, edge, edge) * dotOfEdges(mesh, other, other));
}

function dotOfEdges(mesh: Adjacency, edge: i32, other: i32): f64 {
  const a = pointAt(mesh.positions, intAt(mesh.ends, 2 * edge));
  const b = pointAt(mesh.positions, intAt(mesh.ends, 2 * edge + 1));
  const c = pointAt(mesh.positions, intAt(mesh.ends, 2 * other));
  const d = pointAt(mesh.positions, intAt(mesh.ends, 2 * other + 1));
  return (b.x - a.x) * (d.x - c.x) + (b.y - a.y) * (d.y - c.y) + (b.z - a.z) * (d.z - c.z);
}
