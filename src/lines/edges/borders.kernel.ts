// Tells the borders of a part's faces from the steps between the facets of a curve, by the profile across each edge.

import { intAt, setInt } from "../../kernel/memory.kernel";
import { Floats, Ints } from "../../kernel/types.kernel";
import { cutAcross, Flank, hasFlatSide, measureFlank, Profiler, tiltOf, turnBetween } from "./profile.kernel";

/** Three quarters of a degree. */
const LEAST_KINK: f64 = 0.013;
const COS_LEAST_KINK: f64 = 1 - 0.5 * LEAST_KINK * LEAST_KINK;
/** The least bend between the facets of a fillet, and the most within a flat polygon. */
const LEAST_STEP: f64 = 0.001;
const FLAT: f64 = 0.0001;
const COS_PARALLEL: f64 = 0.999999;
/** Neighbouring facets of one curve differ by no more than this factor, in width or in bend. */
const UNEVEN: f64 = 4;
/** Two curvatures differ if one is this many times the other. */
const JUMP: f64 = 1.8;

export const KINK_CHUNK = 2048;

/** One thread's part in the search of the edges from..to. */
@unmanaged
export class KinkSearch {
  profiler: Profiler;
  from: i32;
  to: i32;
  /** Each task has room for a chunk. */
  kinks: Ints;
}

/** Lists as candidates the edges of one chunk whose bend no curve on either side accounts for. Returns how many. */
export function listKinks(search: KinkSearch, task: i32, _: i32): i32 {
  const profiler = search.profiler;
  const first = task * KINK_CHUNK;
  const to = min(search.to, search.from + first + KINK_CHUNK);
  let count = 0;
  for (let edge = search.from + first; edge < to; edge++)
    if (isUndecided(profiler, edge) && isKink(profiler, edge))
      setInt(search.kinks, first + count++, candidate(profiler, edge));
  return count;
}

/** @inline */
function isUndecided(profiler: Profiler, edge: i32): bool {
  const mesh = profiler.mesh;
  return intAt(mesh.uses, edge) === 2 && !load<u8>(profiler.creases + usize(edge)) && !mesh.isDiagonal(edge);
}

/** The edge doubled, plus 1 if it is clear: between flat polygons, or beside one and much longer than a facet is wide. */
function candidate(profiler: Profiler, edge: i32): i32 {
  const mesh = profiler.mesh;
  const angle = min(noiseAt(profiler, edge) + FLAT, LEAST_KINK / 2);
  const isLeftFlat = hasFlatSide(profiler, mesh.beside(edge, 0), angle);
  const isRightFlat = hasFlatSide(profiler, mesh.beside(edge, 1), angle);
  const isLong = mesh.lengthOf(edge) > UNEVEN * min(profiler.left.width, profiler.right.width);
  return 2 * edge + i32(isLong ? isLeftFlat || isRightFlat : isLeftFlat && isRightFlat);
}

function isKink(profiler: Profiler, edge: i32): bool {
  if (profiler.mesh.cosineAt(edge) > COS_LEAST_KINK) return false;
  const bend = bendAt(profiler, edge);
  if (abs(bend) <= 2 * noiseAt(profiler, edge)) return false;
  const left = profiler.left;
  const right = profiler.right;
  measureFlank(profiler, left, edge, 0, abs(bend) / 8);
  if (isRough(left, bend)) return false;
  measureFlank(profiler, right, edge, 1, abs(bend) / 8);
  if (isRough(right, bend)) return false;
  if (tightens(left, right, bend) || tightens(right, left, bend)) return false;

  // On a circle, however it is divided, a bend is no more than the two beside it together.
  const before = stepOf(left) / bend;
  const after = stepOf(right) / bend;
  if (1.5 * (max(before, 0) + max(after, 0)) < 1) return true;
  const isAmidFaces = left.width > UNEVEN * left.nextWidth && right.width > UNEVEN * right.nextWidth;
  const isAmidCurve = min(before, after) > 1 / UNEVEN && !isAmidFaces;
  return !isAmidCurve && !beginsCurve(left, right, bend) && !beginsCurve(right, left, bend);
}

/** Where a facet is a wedge, as between two rings that are divided differently, a step may be taken in two parts. */
function stepOf(flank: Flank): f64 {
  return flank.alignment < COS_PARALLEL && flank.nextBend / flank.bend > 1 ? flank.bend + flank.nextBend : flank.bend;
}

function bendAt(profiler: Profiler, edge: i32): f64 {
  const mesh = profiler.mesh;
  cutAcross(profiler, edge);
  return turnBetween(profiler, mesh.beside(edge, 0), mesh.beside(edge, 1), mesh.winding(edge));
}

function noiseAt(profiler: Profiler, edge: i32): f64 {
  return tiltOf(profiler, profiler.mesh.beside(edge, 0)) + tiltOf(profiler, profiler.mesh.beside(edge, 1));
}

/** The triangles of a scan or of a twisted surface bend this way and that. */
function isRough(flank: Flank, bend: f64): bool {
  return flank.isLone && abs(flank.bend) > 0.5 * abs(bend);
}

/** Whether the flank is a free-form curve, whose facets narrow and bend ever more on the way to the edge. */
function tightens(flank: Flank, other: Flank, bend: f64): bool {
  if (
    flank.bend / bend < 0.2 ||
    flank.nextBend === 0 ||
    (abs(flank.nextBend / flank.bend - 1) < 0.1 && isNear(flank.nextWidth, flank.width))
  )
    return false;
  const before = flank.nextWidth / flank.width;
  const after = other.width / flank.width;
  return before > 0.9 && before < UNEVEN && after > 0.4 && after < 1.3;
}

/** Whether the edge is the first step of a curve on this flank. */
function beginsCurve(flank: Flank, other: Flank, bend: f64): bool {
  const ratio = flank.bend / bend;
  if (ratio < 0.4 || flank.width > UNEVEN * flank.nextWidth) return false;
  const onward = flank.nextBend / flank.bend;
  if (onward > 1 / UNEVEN && onward < UNEVEN) return true;
  // With only two bends to go by, the facets must be regular: a short arc, or a fillet that is cut short.
  if (flank.nextWidth > 1.1 * flank.width) return false;
  // A sharper bend close by is judged first. If it proves a crease, this edge is tried again.
  if (ratio > 2.3 && ratio < 5 && flank.nextWidth > 0.4 * flank.width && other.width < UNEVEN * flank.width)
    return true;
  return isNear(ratio, 1) ? other.width < 1.1 * flank.width : isNear(ratio, 2) && isNear(flank.nextWidth, flank.width);
}

/** @inline */
function isNear(a: f64, b: f64): bool {
  return abs(a - b) < 0.1 * b;
}

/** Lists as candidates the edges from..to across which the curvature jumps, and by how much. Returns how many. */
export function listTangents(profiler: Profiler, from: i32, to: i32, tangents: Ints, jumps: Floats): i32 {
  let count = 0;
  for (let edge = from; edge < to; edge++) {
    const jump = isUndecided(profiler, edge) ? jumpAt(profiler, edge) : 0;
    if (jump === 0) continue;
    store<f32>(jumps + (usize(count) << 2), f32(jump));
    setInt(tangents, count++, candidate(profiler, edge));
  }
  return count;
}

function jumpAt(profiler: Profiler, edge: i32): f64 {
  const bend = bendAt(profiler, edge);
  const left = profiler.left;
  const right = profiler.right;
  const least = max(abs(bend) / 8, LEAST_STEP);
  measureFlank(profiler, left, edge, 0, least);
  measureFlank(profiler, right, edge, 1, least);
  const leftCurvature = curvatureOf(left);
  const rightCurvature = curvatureOf(right);
  if (leftCurvature === 0 && rightCurvature === 0) return 0;
  // Steps that rounding could hide tell nothing of the curvature.
  const noise = noiseAt(profiler, edge);
  if (max(abs(left.bend), abs(right.bend)) < 4 * noise) return 0;
  // An edge that does not bend lies inside a facet, unless two curves meet there in an S.
  const isFlat = abs(bend) <= max(noise, LEAST_STEP);
  if (isFlat && (leftCurvature * rightCurvature >= 0 || min(left.alignment, right.alignment) < 0.9999)) return 0;
  const fromLeft = jumpFrom(left, leftCurvature, right, bend);
  const fromRight = jumpFrom(right, rightCurvature, left, bend);
  return fromLeft < 0 || fromRight < 0 ? 0 : max(fromLeft, fromRight);
}

/** 0 unless the flank's two facets are those of a curve that runs along the edge. */
function curvatureOf(flank: Flank): f64 {
  const isEven = flank.width < 1.5 * flank.nextWidth && flank.nextWidth < 1.5 * flank.width;
  // An arc goes on by equal steps, or ends with half of one.
  const onward = flank.nextBend / flank.bend;
  const goesOn = flank.nextBend === 0 || abs(onward - 1) < 0.2 || isNear(onward, 0.5);
  return isEven && goesOn && flank.alignment > 0.95 ? (2 * flank.bend) / (flank.width + flank.nextWidth) : 0;
}

/**
 * A chord leaves its curve at half of the angle that it spans. The rest of the edge's bend is the other facet's, and
 * gives its curvature. Returns the difference, or −1 if the curve simply goes on, or 0 if the flank tells nothing.
 */
function jumpFrom(flank: Flank, curvature: f64, other: Flank, bend: f64): f64 {
  if (curvature === 0) return 0;
  const beyond = (2 * bend - curvature * flank.width) / other.width;
  if (beyond / curvature > 1 / JUMP && beyond / curvature < JUMP) return -1;
  // What is left over must be about what the other flank shows.
  const shown = other.bend === 0 ? 0 : (2 * other.bend) / (other.width + other.nextWidth);
  const slack = 0.4 * abs(flank.bend);
  const isFlatBeyond = abs(beyond) * other.width < slack && (other.bend === 0 || other.width > JUMP * flank.width);
  return isFlatBeyond || (curvatureOf(other) !== 0 && isNear(beyond / shown, 1)) ? abs(curvature - beyond) : 0;
}
