// Joins triangles into shells across their edges, and tells which shells are closed.

import { cross, dot, length, normalize, pointAt, subtract, type Vec3 } from "../../math/vec3.js";
import { IntList } from "../../util/arrays.js";
import { isSliver, nextCorner, splitAlong, type Welded } from "./welded.js";

export const Flag = {
  /** It has a side that no other meets. */
  open: 1,
  /** It is wound against a neighbour. */
  miswound: 2,
  /** It has no area, or repeats another, and so bounds nothing. */
  spare: 4,
  /** Another has the same corners the other way round. */
  backed: 8,
  /** It is at the rim of a patch that lies on the back of other faces. */
  lining: 16,
} as const;

export interface Shells {
  /** The first triangle of each triangle's shell. */
  readonly firsts: Int32Array;
  readonly flags: Uint8Array;
}

/** Faces within this many quarter turns of each other round an edge lie on each other. */
const COINCIDENT = 1e-3;

export function findShells(mesh: Welded): Shells {
  const plain = joined(mesh);
  // Where bodies touch, the faces at an edge can be sorted out only if all of them have the whole of it.
  const { corners, sources } = plain.loose.length > 0 ? splitAlong(mesh, plain.loose) : { ...mesh, sources: [] };
  const joiner = sources.length > 0 ? joined({ ...mesh, corners }) : plain;
  joiner.joinLoose();
  const { firsts, flags } = joiner;
  const count = mesh.corners.length / 3;
  for (const [at, source] of sources.entries()) {
    joiner.join(3 * source, 3 * (count + at), false);
    const piece = flags[count + at];
    flags[source] = ((flags[source] | piece) & ~Flag.spare) | (flags[source] & piece & Flag.spare);
  }
  for (let triangle = 0; triangle < count; triangle++) firsts[triangle] = firsts[firsts[triangle]];
  return { firsts: firsts.subarray(0, count), flags: flags.subarray(0, count) };
}

function joined(mesh: Welded, slivers?: readonly number[]): Joiner {
  const joiner = new Joiner(mesh);
  for (const side of slivers ?? []) joiner.flags[(side / 3) | 0] = Flag.spare;
  const crowded: number[][] = [];
  forEachEdge(mesh, joiner.flags, (side, earlier) => {
    const other = earlier[side];
    if (other < 0) joiner.loose.push(side);
    else if (earlier[other] < 0) joiner.join(side, other, mesh.corners[side] === mesh.corners[other]);
    else {
      const sides: number[] = [];
      for (let at = side; at >= 0; at = earlier[at]) sides.push(at);
      crowded.push(sides.reverse());
    }
  });
  // A face with no width has no place in the order round an edge. Without it there is only a T-junction.
  const found = slivers ? [] : crowded.flat().filter((side) => isSliver(mesh, side));
  if (found.length > 0) return joined(mesh, found);
  for (const sides of crowded) joiner.markRepeats(sides);
  for (const sides of crowded) joiner.joinAround(sides);
  return joiner;
}

/** Visits each edge's last side. `earlier` leads from it through the others to −1. */
function forEachEdge(
  { positions, corners }: Welded,
  flags: Uint8Array,
  visit: (side: number, earlier: Int32Array) => void,
): void {
  const [heads, latest] = [0, 1].map(() => new Int32Array(positions.length / 3).fill(-1));
  const links = new Int32Array(corners.length);
  const highs = new Int32Array(corners.length);
  for (let side = corners.length - 1; side >= 0; side--) {
    const from = corners[side];
    const to = corners[nextCorner(side)];
    if (from === to) flags[(side / 3) | 0] = Flag.spare;
    const low = Math.min(from, to);
    highs[side] = from + to - low;
    links[side] = heads[low];
    heads[low] = side;
  }
  const ends = new IntList();
  for (let low = 0; low < heads.length; low++) {
    for (let side = heads[low], next = 0; side >= 0; side = next) {
      next = links[side];
      if (flags[(side / 3) | 0] & Flag.spare) continue;
      links[side] = latest[highs[side]];
      if (links[side] < 0) ends.push(highs[side]);
      latest[highs[side]] = side;
    }
    while (ends.length > 0) {
      const high = ends.pop();
      visit(latest[high], links);
      latest[high] = -1;
    }
  }
}

/** A union-find forest of triangles, in which a parent always comes before its child. */
class Joiner {
  readonly firsts: Int32Array;
  readonly flags: Uint8Array;
  /** Sides with no partner yet. */
  readonly loose: number[] = [];
  /** Those of them whose faces lie back to back with another. */
  private readonly linings = new Set<number>();
  private readonly mesh: Welded;

  constructor(mesh: Welded) {
    this.mesh = mesh;
    this.firsts = new Int32Array(mesh.corners.length / 3);
    this.flags = new Uint8Array(this.firsts.length);
    for (let triangle = 0; triangle < this.firsts.length; triangle++) this.firsts[triangle] = triangle;
  }

  join(side: number, other: number, isMiswound: boolean): void {
    const a = this.root(side);
    const b = this.root(other);
    this.firsts[Math.max(a, b)] = Math.min(a, b);
    if (isMiswound) this.flags[(side / 3) | 0] |= Flag.miswound;
  }

  markRepeats(sides: readonly number[]): void {
    const { corners } = this.mesh;
    const seen = new Map<number, number>();
    for (const side of sides) {
      const key = 2 * corners[nextCorner(nextCorner(side))] + Number(corners[side] < corners[nextCorner(side)]);
      const [same, reverse] = [seen.get(key), seen.get(key ^ 1)];
      if (reverse !== undefined) for (const each of [side, reverse]) this.flags[(each / 3) | 0] |= Flag.backed;
      if (same === undefined) seen.set(key, side);
      else {
        this.flags[(side / 3) | 0] |= Flag.spare;
        this.join(side, same, false);
      }
    }
  }

  /** Where bodies touch, more than two faces meet. Each joins the next one round the edge on its inner side. */
  joinAround(all: readonly number[]): void {
    const { positions, corners } = this.mesh;
    const sides = all.filter((side) => !(this.flags[(side / 3) | 0] & Flag.spare));
    if (sides.length === 0) return;
    const start = corners[sides[0]];
    const from = (corner: number): Vec3 => subtract(pointAt(positions, corners[corner]), pointAt(positions, start));
    const axis = normalize(from(nextCorner(sides[0])));
    const across = normalize(cross(axis, Math.abs(axis[0]) < 0.6 ? [1, 0.3, 0.2] : [0.2, 1, 0.3]));
    const upwards = cross(axis, across);
    // A face that runs along the axis has its outside ahead, so it closes a wedge of solid, and the others open one.
    const fan = sides
      .map((side) => {
        const wing = from(nextCorner(nextCorner(side)));
        const closes = corners[side] === start;
        return { side, closes, turn: quarterTurns(dot(wing, across), dot(wing, upwards)) + (closes ? 0 : COINCIDENT) };
      })
      .sort((a, b) => a.turn - b.turn);
    const [opened, early]: number[][] = [[], []];
    for (const { side, closes } of fan) {
      if (!closes) opened.push(side);
      else if (opened.length > 0) this.join(side, opened.pop() as number, false);
      else early.push(side);
    }
    while (opened.length > 0 && early.length > 0) this.join(opened.pop() as number, early.shift() as number, false);
    const left = new Set([...opened, ...early]);
    const single: number[] = [];
    for (const [at, { side, closes, turn }] of fan.entries()) {
      if (!left.has(side)) continue;
      const backs = (other = fan[at]): boolean =>
        other.closes !== closes && Math.abs(other.turn - turn) < 2 * COINCIDENT;
      if (backs(fan[at - 1]) || backs(fan[at + 1])) {
        this.loose.push(side);
        this.linings.add(side);
      } else single.push(side);
    }
    for (let at = 1; at < single.length; at += 2) this.join(single[at - 1], single[at], true);
    if (single.length % 2 === 1) this.loose.push(single[single.length - 1]);
  }

  /** Loose sides leave no gap if, at each of their ends, they pair off along lines. So it is at T-junctions. */
  joinLoose(): void {
    const { positions, corners, tolerance } = this.mesh;
    const meeting = new Map<number, number[]>();
    for (const side of this.loose)
      for (const vertex of [corners[side], corners[nextCorner(side)]])
        if (!meeting.get(vertex)?.push(side)) meeting.set(vertex, [side]);
    for (const [vertex, sides] of meeting) {
      const arms = sides.map((side) => {
        const leaves = corners[side] === vertex;
        const arm = subtract(pointAt(positions, corners[leaves ? nextCorner(side) : side]), pointAt(positions, vertex));
        return { side, leaves, arm, size: length(arm) };
      });
      for (let one = arms.pop(); one; one = arms.pop()) {
        const { side, leaves, arm, size } = one;
        const inLine = arms.filter((two) => length(cross(arm, two.arm)) <= tolerance * Math.max(size, two.size));
        const other = inLine.find((two) => two.leaves !== leaves) ?? inLine[0];
        if (other) this.join(side, arms.splice(arms.indexOf(other), 1)[0].side, other.leaves === leaves);
        else this.flags[(side / 3) | 0] |= this.linings.has(side) ? Flag.lining : Flag.open;
      }
    }
  }

  private root(side: number): number {
    const { firsts } = this;
    let at = (side / 3) | 0;
    for (; firsts[at] !== at; at = firsts[at]) firsts[at] = firsts[firsts[at]];
    return at;
  }
}

/** It rises with the angle of (x, y), from 0 to 4. */
function quarterTurns(x: number, y: number): number {
  const share = x / (Math.abs(x) + Math.abs(y) || 1);
  return y < 0 ? 3 + share : 1 - share;
}
