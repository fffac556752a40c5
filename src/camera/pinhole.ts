// Checks a camera's matrices and brings them to one form. `pixelFromWorld` is taken apart by RQ decomposition.

import { combine, cross, dot, isZero, length, normalize, scale, subtract, type Vec3 } from "../math/vec3.js";
import type { Camera, Matrix } from "../options/camera.js";
import { InputError } from "../util/errors.js";

/** In world space, with the picture's top left corner at (0, 0). */
export interface Pinhole extends Pose {
  readonly perspective: boolean;
  readonly fx: number;
  readonly fy: number;
  readonly slant: number;
  readonly centre: readonly [x: number, y: number];
  readonly oblique: readonly [x: number, y: number];
  /** A parallel `pixelFromWorld` does not say where on its axis the eye is. */
  readonly isDepthOpen?: boolean;
}

interface Pose {
  readonly right: Vec3;
  readonly down: Vec3;
  readonly forward: Vec3;
  readonly eye: Vec3;
}

/** A rotation that was printed with three decimals is right to within this. */
const ROUGH = 3e-3;
const EXACT = 1e-12;
/** Two descriptions of one camera may differ by this share, as they do in single precision. */
const AGREEMENT = 1e-5;

export function pinholeOf(camera: Camera): Pinhole {
  const { intrinsics, cameraFromWorld, worldFromCamera, pixelFromWorld, distortion = [], oblique = [0, 0] } = camera;
  if (!isZero(distortion.flat()))
    refuse("has distortion, which cannot be drawn; undistort the photographs, and give their new intrinsics");
  const poses = [
    ...(worldFromCamera ? [poseOf(worldFromCamera, "worldFromCamera")] : []),
    ...(cameraFromWorld ? [poseOf(cameraFromWorld, "cameraFromWorld")] : []),
  ];
  if (pixelFromWorld && !intrinsics && poses.length === 0 && !camera.oblique) {
    const pinhole = decomposed(pixelFromWorld);
    if (camera.projection && pinhole.perspective !== (camera.projection === "perspective"))
      refuse(`is said to be ${camera.projection}, and its pixelFromWorld is not`);
    return pinhole;
  }
  if (!intrinsics || poses.length === 0)
    refuse("needs intrinsics with cameraFromWorld or worldFromCamera, or else pixelFromWorld alone");

  const perspective = camera.projection !== "orthographic";
  if (perspective && camera.oblique) refuse('is oblique, so it needs "projection": "orthographic"');
  const [pinhole, other] = poses.map((pose): Pinhole => ({ ...pose, ...lensOf(intrinsics), perspective, oblique }));
  if (other && !isSamePose(pinhole, other))
    refuse("has a worldFromCamera that is not the inverse of its cameraFromWorld; give one of them");
  if (pixelFromWorld && !isSameProjection(matrixOf(pinhole), pixelFromWorld))
    refuse("has a pixelFromWorld that disagrees with its other matrices; leave out whichever is out of date");
  return pinhole;
}

function lensOf([[fx, slant, cx], [zero, fy, cy], last]: Matrix): Pick<Pinhole, "fx" | "fy" | "slant" | "centre"> {
  if (zero !== 0 || String(last) !== "0,0,1")
    refuse("must have intrinsics of the form [[fx, skew, cx], [0, fy, cy], [0, 0, 1]]; are they transposed?");
  if (fx === 0 || fy === 0) refuse("has singular intrinsics: fx and fy must be above 0");
  if (fx < 0 || fy < 0) refuse("has mirrored intrinsics: fx and fy must be above 0");
  return { fx, fy, slant, centre: [cx + 0.5, cy + 0.5] };
}

function poseOf(matrix: Matrix, name: "cameraFromWorld" | "worldFromCamera"): Pose {
  if (matrix[3] && String(matrix[3]) !== "0,0,0,1")
    refuse(`must have 0, 0, 0, 1 as the last row of ${name}; is it transposed?`);
  const isInverse = name === "worldFromCamera";
  const axes = [0, 1, 2].map((k) => (isInverse ? columnOf(matrix, k) : rowOf(matrix, k)));
  checkHandedness(axes, name);
  const error = Math.max(...axes.flatMap((a, i) => axes.map((b, j) => Math.abs(dot(a, b) - Number(i === j)))));
  if (error > ROUGH) refuse(`has a ${name} that scales or shears; it may only turn and move`);
  const eye = isInverse ? columnOf(matrix, 3) : solve(axes, scale(columnOf(matrix, 3), -1));
  return { ...(error > EXACT ? squared(axes) : { right: axes[0], down: axes[1], forward: axes[2] }), eye };
}

function decomposed(matrix: Matrix): Pinhole {
  const perspective = !isZero(rowOf(matrix, 2));
  const unit = perspective ? length(rowOf(matrix, 2)) : matrix[2][3];
  const [a, b, c] = [0, 1, 2].map((k) => scale(rowOf(matrix, k), 1 / unit));
  const rows = [a, b, perspective ? c : cross(a, b)];
  checkHandedness(rows, "pixelFromWorld");
  const { right, down, forward } = squared(rows);
  const [x, y, w] = scale(columnOf(matrix, 3), -1 / unit);
  return {
    right,
    down,
    forward,
    eye: solve(rows, [x, y, perspective ? w : 0]),
    perspective,
    fx: dot(a, right),
    fy: dot(b, down),
    slant: dot(a, down),
    centre: perspective ? [dot(a, forward), dot(b, forward)] : [0, 0],
    oblique: [0, 0],
    isDepthOpen: !perspective,
  };
}

function checkHandedness(rows: readonly Vec3[], name: string): void {
  const [a, b, c] = rows.map(normalize);
  const volume = dot(a, cross(b, c));
  if (!(Math.abs(volume) > 1e-9)) refuse(`has a singular ${name}`);
  const sign = name === "pixelFromWorld" ? ", with w above 0 in front" : "";
  if (volume < 0) refuse(`has a mirrored ${name}: x must point right, y down and z forward${sign}`);
}

/** Gram-Schmidt, from the last row up. */
function squared([, second, third]: readonly Vec3[]): Omit<Pose, "eye"> {
  const forward = normalize(third);
  const right = normalize(cross(second, forward));
  return { right, down: cross(forward, right), forward };
}

/** The point whose dot products with the rows are `products`, by Cramer's rule. */
function solve([a, b, c]: readonly Vec3[], products: Vec3): Vec3 {
  return scale(combine(products, cross(b, c), cross(c, a), cross(a, b)), 1 / dot(a, cross(b, c)));
}

function matrixOf({ right, down, forward, eye, perspective, fx, fy, slant, centre, oblique }: Pinhole): Matrix {
  const [x, y] = perspective ? centre : [fx * oblique[0] + slant * oblique[1], fy * oblique[1]];
  const weights: Vec3[] = [
    [fx, slant, x],
    [0, fy, y],
    [0, 0, Number(perspective)],
  ];
  return weights.map((weight, k) => {
    const row = combine(weight, right, down, forward);
    return [...row, (perspective ? 0 : [...centre, 1][k]) - dot(row, eye)];
  });
}

function isSamePose(a: Pose, b: Pose): boolean {
  const isNear = (key: keyof Pose): boolean => length(subtract(a[key], b[key])) <= ROUGH * length(a[key]);
  return isNear("right") && isNear("down") && isNear("eye");
}

/** Whatever the second one's scale. */
function isSameProjection(a: Matrix, b: Matrix): boolean {
  const unitOf = (matrix: Matrix): number => length(rowOf(matrix, 2)) || matrix[2][3];
  const factor = unitOf(a) / unitOf(b);
  const [turns, moves] = [length(rowOf(a, 0)) + length(rowOf(a, 1)), length(columnOf(a, 3))];
  return a.every((row, i) =>
    row.every((value, j) => Math.abs(value - factor * b[i][j]) <= AGREEMENT * (j < 3 ? turns : moves + 1e-6 * turns)),
  );
}

function rowOf(matrix: Matrix, k: number): Vec3 {
  return [matrix[k][0], matrix[k][1], matrix[k][2]];
}

function columnOf(matrix: Matrix, k: number): Vec3 {
  return [matrix[0][k], matrix[1][k], matrix[2][k]];
}

export function refuse(fault: string): never {
  throw new InputError(`the camera ${fault}`);
}
