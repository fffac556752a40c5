// True spheres, for rays. Each is the unit sphere under an object's transform.

import { dot3 } from "../../kernel/lanes/simd.kernel";
import { cross3, moved, PI, scaled, turnsOf, unit3 } from "../../kernel/lanes/vec3.kernel";
import { Point, rowTimes } from "../../kernel/memory.kernel";
import { Doubles } from "../../kernel/types.kernel";

@unmanaged
export class Sphere {
  /** The three rows of the transform from the stage to the unit sphere. */
  rows: Doubles;
  /** The first triangle of its mesh, which stands for it in a surface id. */
  triangle: i32;
}

/** The nearest distance beyond `after` at which a ray meets a sphere: negative from inside, and NaN if there is none. */
export function meetSphere(sphere: Sphere, from: Point, along: Point, after: f64): f64 {
  let a: f64 = 0;
  let b: f64 = 0;
  let c: f64 = -1;
  for (let row = sphere.rows; row < sphere.rows + 96; row += 32) {
    const origin = rowTimes(row, from.x, from.y, from.z) + load<f64>(row, 24);
    const direction = rowTimes(row, along.x, along.y, along.z);
    a += direction * direction;
    b += direction * origin;
    c += origin * origin;
  }
  const root = sqrt(b * b - a * c);
  return (-b - root) / a > after ? (-b - root) / a : (root - b) / a > after ? (b - root) / a : NaN;
}

/** A point of the stage on the unit sphere. */
export function onSphere(sphere: Sphere, point: v128): v128 {
  return unit3(
    f32x4(coordinate(sphere.rows, point), coordinate(sphere.rows + 32, point), coordinate(sphere.rows + 64, point), 0),
  );
}

/** A normal, or the gradient of a function, from the unit sphere's space to the stage's. */
export function fromSphere(sphere: Sphere, gradient: v128): v128 {
  const x = scaled(rowOf(sphere.rows), f32x4.extract_lane(gradient, 0));
  return moved(
    moved(x, rowOf(sphere.rows + 32), f32x4.extract_lane(gradient, 1)),
    rowOf(sphere.rows + 64),
    f32x4.extract_lane(gradient, 2),
  );
}

/** Longitude from −z round through +z, and latitude from the bottom, as on the mesh of a sphere. */
export function sphereUv(at: v128): v128 {
  const east = eastAt(at);
  const u: f32 = 0.5 + turnsOf(f32x4.extract_lane(at, 0), f32x4.extract_lane(at, 2));
  return f32x4(u, 0.5 + 2 * turnsOf(f32x4.extract_lane(at, 1), sqrt(dot3(east, east))), 0, 0);
}

export function sphereGradient(sphere: Sphere, at: v128, ofV: bool): v128 {
  const east = eastAt(at);
  const gradient = ofV
    ? scaled(cross3(at, unit3(east)), 1 / PI)
    : scaled(east, 1 / (2 * PI * max<f32>(dot3(east, east), 1e-8)));
  return fromSphere(sphere, gradient);
}

/** @inline */
function eastAt(at: v128): v128 {
  return cross3(f32x4(0, 1, 0, 0), at);
}

/** @inline */
function rowOf(row: usize): v128 {
  return f32x4(f32(load<f64>(row)), f32(load<f64>(row, 8)), f32(load<f64>(row, 16)), 0);
}

function coordinate(row: usize, p: v128): f32 {
  return f32(
    rowTimes(row, f32x4.extract_lane(p, 0), f32x4.extract_lane(p, 1), f32x4.extract_lane(p, 2)) + load<f64>(row, 24),
  );
}
