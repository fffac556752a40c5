// The surface's profile across an edge: the polyline in which a plane square to the edge cuts the mesh.
//
//        bend  nextBend                A facet is a stretch with no bend to speak of, of however many triangles.
//     ●────●────●───                   Angles are 2·tan(θ/2), which is θ in radians where it is small.
//   edge width nextWidth

import { intAt, Point, setInt } from "../../kernel/memory.kernel";
import { Bytes, Ints } from "../../kernel/types.kernel";
import { Adjacency } from "./topology.kernel";

/** Off the middle, where a symmetric mesh has vertices. */
const STATION: f64 = 0.4713;
const MOST_STEPS = 48;
/** An edge at more of a slant than this divides a facet, unless it bends much more. */
const COS_ALIGNED: f64 = 0.97;

/** The first two facets on one side of an edge. A bend is 0 where the surface ends or has a crease. */
@unmanaged
export class Flank {
  width: f64;
  bend: f64;
  nextWidth: f64;
  nextBend: f64;
  /** The cosine of the angle between the edge and that of the first bend. */
  alignment: f64;
  /** Whether the first facet is one triangle with no neighbour in its plane. */
  isLone: bool;
}

@unmanaged
export class Profiler {
  mesh: Adjacency;
  /** 1 for each edge that is known to be a crease. */
  creases: Bytes;
  /** As lines/edges/joints.ts has them, or 0. */
  bundleOf: Ints;
  bundles: Ints;
  /** Each triangle has a linked list of its edges, which ends at link 0. */
  firstLinks: Ints;
  /** Two numbers each: 2·edge plus the side that the triangle is on, and the next link. */
  links: Ints;
  linkCount: i32;
  /** How far a coordinate may be off. */
  precision: f64;
  /** The plane. */
  origin: Point;
  axis: Point;
  left: Flank;
  right: Flank;
}

export function linkEdges(profiler: Profiler, from: i32, to: i32): void {
  const mesh = profiler.mesh;
  for (let edge = from; edge < to; edge++) {
    const start = profiler.bundleOf ? intAt(profiler.bundleOf, edge) : 0;
    for (let side = 0; !start && side < min(2, intAt(mesh.uses, edge)); side++)
      addLink(profiler, mesh.beside(edge, side), 2 * edge + side);
    for (let k = 0; start && k < intAt(profiler.bundles, start); k++) {
      const own = intAt(profiler.bundles, start + 2 + k);
      const isSecond = likeness(mesh, own, 2 * edge + 1) > likeness(mesh, own, 2 * edge);
      addLink(profiler, own >> 1, 2 * edge + i32(isSecond));
    }
  }
}

function addLink(profiler: Profiler, triangle: i32, place: i32): void {
  const link = ++profiler.linkCount;
  setInt(profiler.links, 2 * link, place);
  setInt(profiler.links, 2 * link + 1, intAt(profiler.firstLinks, triangle));
  setInt(profiler.firstLinks, triangle, link);
}

/** The cosine of the angle between the ways in which two triangles leave their edge. */
function likeness(mesh: Adjacency, own: i32, place: i32): f64 {
  const other = intAt(mesh.sides, place);
  const normal = mesh.normal(other >> 1);
  return mesh.normal(own >> 1).dot(normal.x, normal.y, normal.z) * ((own ^ other) & 1 ? -1 : 1);
}

/** Puts the plane across an edge, in a place that does not depend on how its vertices are numbered. */
export function cutAcross(profiler: Profiler, edge: i32): void {
  const p = profiler.mesh.end(edge, 0);
  const q = profiler.mesh.end(edge, 1);
  const x = q.x - p.x;
  const y = q.y - p.y;
  const z = q.z - p.z;
  const isForward = x + 0.7549 * y + 0.5698 * z > 0;
  const share = isForward ? STATION : 1 - STATION;
  const scale = 1 / sqrt(x * x + y * y + z * z);
  profiler.origin.x = p.x + share * x;
  profiler.origin.y = p.y + share * y;
  profiler.origin.z = p.z + share * z;
  profiler.axis.x = x * scale;
  profiler.axis.y = y * scale;
  profiler.axis.z = z * scale;
}

/** The angle about the axis from one triangle's normal to another's, which `winding` turns over. */
export function turnBetween(profiler: Profiler, first: i32, second: i32, winding: f64): f64 {
  const axis = profiler.axis;
  const a = profiler.mesh.normal(first);
  const b = profiler.mesh.normal(second);
  const alongA = axis.dot(a.x, a.y, a.z);
  const alongB = axis.dot(b.x, b.y, b.z);
  const sine = winding * axis.dot(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
  const cosine = winding * (a.dot(b.x, b.y, b.z) - alongA * alongB);
  return (2 * sine) / max(sqrt(sine * sine + cosine * cosine) + cosine, 1e-12);
}

/** How far rounding may have tilted a triangle about the axis. */
export function tiltOf(profiler: Profiler, triangle: i32): f64 {
  const a = profiler.mesh.corner(triangle, 0);
  const b = profiler.mesh.corner(triangle, 1);
  const c = profiler.mesh.corner(triangle, 2);
  const ux = b.x - a.x;
  const uy = b.y - a.y;
  const uz = b.z - a.z;
  const vx = c.x - a.x;
  const vy = c.y - a.y;
  const vz = c.z - a.z;
  const u = profiler.axis.dot(ux, uy, uz);
  const v = profiler.axis.dot(vx, vy, vz);
  const area = abs(profiler.mesh.normal(triangle).dot(uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx));
  return (profiler.precision * (abs(u) + abs(v) + abs(u - v))) / max(area, 1e-300);
}

/**
 * Walks away from an edge on one side, passing over bends of less than `least`. Bends have the sign of the edge's own
 * if the surface goes on curling the same way.
 */
export function measureFlank(profiler: Profiler, flank: Flank, edge: i32, side: i32, least: f64): void {
  const mesh = profiler.mesh;
  flank.width = flank.bend = flank.nextWidth = flank.nextBend = flank.alignment = 0;
  flank.isLone = false;
  let triangle = mesh.beside(edge, side);
  let facet = triangle;
  let winding: f64 = 1;
  let x = profiler.origin.x;
  let y = profiler.origin.y;
  let z = profiler.origin.z;
  for (let step = 0; step < MOST_STEPS; step++) {
    const exit = exitOf(profiler, triangle, edge);
    if (exit < 0) return;
    edge = exit >> 1;
    const p = mesh.end(edge, 0);
    const q = mesh.end(edge, 1);
    const rise = heightOf(profiler, q) - heightOf(profiler, p);
    const share = -heightOf(profiler, p) / rise;
    const dx = p.x + share * (q.x - p.x) - x;
    const dy = p.y + share * (q.y - p.y) - y;
    const dz = p.z + share * (q.z - p.z) - z;
    x += dx;
    y += dy;
    z += dz;
    if (flank.bend === 0) flank.width += sqrt(dx * dx + dy * dy + dz * dz);
    else flank.nextWidth += sqrt(dx * dx + dy * dy + dz * dz);
    if (intAt(mesh.uses, edge) !== 2 || load<u8>(profiler.creases + usize(edge))) return;

    // The triangle may be a copy, wound either way, of the one that the edge names.
    const named = mesh.normal(mesh.beside(edge, exit & 1));
    winding *= mesh.winding(edge) * (mesh.normal(triangle).dot(named.x, named.y, named.z) < 0 ? -1 : 1);
    triangle = mesh.beside(edge, (exit & 1) ^ 1);
    const turn = f64(2 * side - 1) * turnBetween(profiler, facet, triangle, winding);
    const alignment = abs(rise) / mesh.lengthOf(edge);
    if (abs(turn) <= (alignment > COS_ALIGNED ? least : 4 * least)) continue;
    if (abs(turn) <= tiltOf(profiler, facet) + tiltOf(profiler, triangle)) continue;
    if (flank.bend !== 0) {
      flank.nextBend = turn;
      return;
    }
    flank.bend = turn;
    flank.alignment = alignment;
    flank.isLone = step === 0 && !hasFlatSide(profiler, facet, abs(turn) / 32);
    facet = triangle;
    winding = 1;
  }
}

/** The edge and side by which the plane leaves a triangle, or −1. */
function exitOf(profiler: Profiler, triangle: i32, entry: i32): i32 {
  const mesh = profiler.mesh;
  for (let link = intAt(profiler.firstLinks, triangle); link > 0; link = intAt(profiler.links, 2 * link + 1)) {
    const edge = intAt(profiler.links, 2 * link) >> 1;
    if (edge !== entry && heightOf(profiler, mesh.end(edge, 0)) > 0 !== heightOf(profiler, mesh.end(edge, 1)) > 0)
      return intAt(profiler.links, 2 * link);
  }
  return -1;
}

export function hasFlatSide(profiler: Profiler, triangle: i32, angle: f64): bool {
  const mesh = profiler.mesh;
  for (let link = intAt(profiler.firstLinks, triangle); link > 0; link = intAt(profiler.links, 2 * link + 1)) {
    const edge = intAt(profiler.links, 2 * link) >> 1;
    if (intAt(mesh.uses, edge) === 2 && mesh.cosineAt(edge) > 1 - 0.5 * angle * angle) return true;
  }
  return false;
}

/** @inline */
function heightOf(profiler: Profiler, point: Point): f64 {
  const origin = profiler.origin;
  return profiler.axis.dot(point.x - origin.x, point.y - origin.y, point.z - origin.z);
}
