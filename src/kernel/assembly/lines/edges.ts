// Chooses the edges that a drawing shows.

import { floatAt, intAt, setInt } from "../core/memory";
import { Bytes, Floats, Ints } from "../core/types";
import { Geometry, MATERIAL_BITS } from "../geometry/geometry";
import { View } from "../raster/view";
import { Adjacency } from "./topology";

/** Where two kinds of line fall on each other, the earlier is drawn. */
export enum LineKind {
  silhouette,
  boundary,
  crease,
  material,
  intersection,
  tangent,
  mesh,
  hidden,
}

/** A face this nearly edge-on counts as a back face, so that rounding does not scatter silhouettes over it. */
const EDGE_ON: f64 = 1e-6;

/** The sine of the angle at which the eye sees each triangle: positive for a front face. */
export function findFacings(mesh: Adjacency, view: View, sines: Floats, from: i32, to: i32): void {
  const camera = view.camera;
  for (let triangle = from; triangle < to; triangle++) {
    const corner = mesh.corner(triangle, 0);
    const x = camera.isPerspective ? camera.eye.x - corner.x : -camera.ray.x;
    const y = camera.isPerspective ? camera.eye.y - corner.y : -camera.ray.y;
    const z = camera.isPerspective ? camera.eye.z - corner.z : -camera.ray.z;
    store<f32>(sines + (usize(triangle) << 2), f32(mesh.normal(triangle).dot(x, y, z) / sqrt(x * x + y * y + z * z)));
  }
}

/**
 * Lists the edges that bend, each doubled, plus 1 if only faintly, and returns how many. `sharp` and `faint` have the
 * cosine of each triangle's two angles.
 */
export function listBends(mesh: Adjacency, sharp: Floats, faint: Floats, from: i32, to: i32, bends: Ints): i32 {
  let count = 0;
  for (let edge = from; edge < to; edge++) {
    const uses = intAt(mesh.uses, edge);
    if (uses === 1 || mesh.isDiagonal(edge)) continue;
    const left = mesh.beside(edge, 0);
    const other = mesh.normal(mesh.beside(edge, 1));
    const cos = mesh.normal(left).dot(other.x, other.y, other.z) * mesh.winding(edge);
    if (uses > 2 || cos < f64(floatAt(sharp, left))) setInt(bends, count++, 2 * edge);
    else if (cos < f64(floatAt(faint, left))) setInt(bends, count++, 2 * edge + 1);
  }
  return count;
}

@unmanaged
export class EdgeChoice {
  mesh: Adjacency;
  sines: Floats;
  geometry: Geometry;
  culled: i32;
  /** A bit for each LineKind. */
  wanted: i32;
  /** 1 for each edge that is a crease, if they are wanted. */
  creases: Bytes;
  /** It receives the first of the wanted kinds that each edge is, or −1. */
  kinds: Ints;

  @inline wants(kind: LineKind): bool {
    return (this.wanted & (1 << kind)) !== 0;
  }

  @inline isKept(triangle: i32, sine: f64): bool {
    return this.geometry.culledSide(triangle, this.culled) !== (sine > EDGE_ON ? -1 : 1);
  }
}

export function chooseEdges(choice: EdgeChoice, from: i32, to: i32): void {
  for (let edge = from; edge < to; edge++) setInt(choice.kinds, edge, kindOf(choice, choice.mesh, edge));
}

function kindOf(choice: EdgeChoice, mesh: Adjacency, edge: i32): i32 {
  const left = mesh.beside(edge, 0);
  const right = mesh.beside(edge, 1);
  const leftSine = f64(floatAt(choice.sines, left));
  const rightSine = f64(floatAt(choice.sines, right));
  if (!choice.isKept(left, leftSine) && !choice.isKept(right, rightSine)) return -1;
  const plain = choice.wants(LineKind.mesh) ? LineKind.mesh : -1;
  if (intAt(mesh.uses, edge) === 1) {
    if (choice.wants(LineKind.boundary)) return LineKind.boundary;
    return choice.wants(LineKind.silhouette) ? LineKind.silhouette : plain;
  }
  const turnsAway = leftSine > EDGE_ON !== mesh.winding(edge) * rightSine > EDGE_ON;
  if (turnsAway && choice.wants(LineKind.silhouette)) return LineKind.silhouette;
  if (mesh.isDiagonal(edge)) return -1;
  if (choice.creases && load<u8>(choice.creases + usize(edge))) return LineKind.crease;
  const changes = ((mesh.vertex(left, 3) ^ mesh.vertex(right, 3)) & MATERIAL_BITS) !== 0;
  return changes && choice.wants(LineKind.material) ? LineKind.material : plain;
}
