// Hands the triangles that are in view to the algorithms that are written in TypeScript.

import { height, reaches, screenVertices, triangles, width } from "./bound";
import { intAt, slot, vectorAt } from "./memory";
import { clippedAt, depthPlane, facesThisWay, surfaceId } from "./setup";

/** Writes the records of view/screen-triangles.ts for one side's triangles in from..to, and returns how many. */
export function listTriangles(from: i32, to: i32, isBack: bool, records: usize): i32 {
  let count = 0;
  for (let t = from; t < to; t++) {
    const reach = intAt(reaches, t);
    const bins = reach < 0 ? clippedAt(~reach).reach : reach;
    if (bins === 0 || ((bins >> 16) & 1) !== i32(isBack)) continue;
    if (reach > 0) {
      const row = slot(triangles, t);
      const a = vectorAt(screenVertices, load<i32>(row));
      const b = vectorAt(screenVertices, load<i32>(row, 4));
      writeRecord(records + usize(count++) * 40, t, isBack, a, b, vectorAt(screenVertices, load<i32>(row, 8)));
      continue;
    }
    const polygon = clippedAt(~reach);
    for (let k = 2; k < polygon.cornerCount; k++) {
      const a = polygon.corner(0);
      const b = polygon.corner(k - 1);
      const c = polygon.corner(k);
      if (facesThisWay(a, b, c, isBack)) writeRecord(records + usize(count++) * 40, t, isBack, a, b, c);
    }
  }
  return count;
}

function writeRecord(to: usize, triangle: i32, isBack: bool, a: v128, b: v128, c: v128): void {
  v128.store(to, inPixels(a));
  v128.store(to, inPixels(isBack ? b : c), 8);
  v128.store(to, inPixels(isBack ? c : b), 16);
  v128.store(to, depthPlane(triangle, isBack, a, b, c), 24);
  store<i32>(to, surfaceId(triangle, isBack), 36);
}

/** @inline */
function inPixels(vertex: v128): v128 {
  const fromCentre = i32x4.sub(vertex, i32x4(width << 7, height << 7, 0, 0));
  return f32x4.mul(f32x4.convert_i32x4_s(fromCentre), f32x4.splat(1 / 256.0));
}
