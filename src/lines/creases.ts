// A crease is an edge whose faces meet at more than the crease angle. Where one fades out, as a ridge does, it is
// followed for as long as it runs on straight and keeps a third of that angle, so that it does not stop in mid air.

import { oncePerStage } from "../geometry/stage.js";
import { cosDegrees } from "../math/trig.js";
import { dot, pointAt, subtract, type Vec3 } from "../math/vec3.js";
import { triangleCount } from "../scene/mesh.js";
import { topologyOf } from "./topology.js";

const COS_STRAIGHT = 0.95;

/** 1 for each edge that is a crease. */
export const creasesOf = oncePerStage((stage): Uint8Array => {
  const { edgeCount, ends, sides, uses, faces, normals } = topologyOf(stage);
  const limits = new Float32Array(2 * stage.triangleCount);
  for (const { mesh, firstTriangle, crease } of stage.objects) {
    for (const [k, angle] of [crease, crease / 3].entries()) {
      const first = k * stage.triangleCount + firstTriangle;
      limits.fill(cosDegrees(angle) - 1e-6, first, first + triangleCount(mesh));
    }
  }

  const isCrease = new Uint8Array(edgeCount);
  const degrees = new Int32Array(stage.vertexCount);
  // An end is 2·edge or the next. Each vertex has a linked list of the ends of its faint edges, plus 1.
  const [firstFaint, nextFaint] = [new Int32Array(stage.vertexCount), new Int32Array(2 * edgeCount)];
  const open: number[] = [];
  const mark = (edge: number): void => {
    isCrease[edge] = 1;
    for (let end = 2 * edge; end < 2 * edge + 2; end++) if (degrees[ends[end]]++ === 0) open.push(end);
  };
  for (let edge = 0; edge < edgeCount; edge++) {
    const left = sides[2 * edge] >> 1;
    const right = sides[2 * edge + 1] >> 1;
    if (uses[edge] === 1 || (uses[edge] === 2 && faces[left] === faces[right])) continue;
    let cos = 0;
    for (let k = 0; k < 3; k++) cos += normals[3 * left + k] * normals[3 * right + k];
    cos *= windingAt(sides, edge);
    if (uses[edge] > 2 || cos < limits[left]) mark(edge);
    else if (cos < limits[stage.triangleCount + left]) {
      for (let end = 2 * edge; end < 2 * edge + 2; end++) {
        nextFaint[end] = firstFaint[ends[end]];
        firstFaint[ends[end]] = end + 1;
      }
    }
  }

  const heading = (end: number): Vec3 =>
    subtract(pointAt(stage.positions, ends[end ^ 1]), pointAt(stage.positions, ends[end]));
  for (const end of open) {
    for (let link = firstFaint[ends[end]]; link > 0 && degrees[ends[end]] === 1; link = nextFaint[link - 1]) {
      const [back, on] = [heading(end), heading(link - 1)];
      if (-dot(back, on) > COS_STRAIGHT * Math.sqrt(dot(back, back) * dot(on, on))) mark((link - 1) >> 1);
    }
  }
  return isCrease;
});

/** 1 if an edge's two faces are wound alike, which makes them run along it in opposite directions, and else −1. */
export function windingAt(sides: Int32Array, edge: number): number {
  return (sides[2 * edge] ^ sides[2 * edge + 1]) & 1 ? 1 : -1;
}
