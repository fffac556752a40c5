// A crease is an edge whose faces meet at more than the crease angle. Where one fades out, as a ridge does, it is
// followed for as long as it runs on straight and keeps a third of that angle, so that it does not stop in mid air.

import { creaseAngleOf } from "../geometry/crease-angle.js";
import { inRanges } from "../geometry/face-runs.js";
import { oncePerStage, type Stage } from "../geometry/stage.js";
import { withScratch } from "../kernel/arena.js";
import { cosDegrees } from "../math/trig.js";
import { dot, pointAt, subtract, type Vec3 } from "../math/vec3.js";
import { triangleCount } from "../scene/mesh.js";
import { topologyOf } from "./topology.js";

const COS_STRAIGHT = 0.95;

/** 1 for each edge that is a crease. */
export const creasesOf = oncePerStage((stage): Uint8Array => {
  const { edgeCount, ends } = topologyOf(stage);
  const isCrease = stage.arena.zeros(Uint8Array, edgeCount);
  const degrees = new Int32Array(stage.vertexCount);
  // An end is 2·edge or the next. Each vertex has a linked list of the ends of its faint edges, plus 1.
  const [firstFaint, nextFaint] = [new Int32Array(stage.vertexCount), new Int32Array(2 * edgeCount)];
  const open: number[] = [];
  const mark = (edge: number): void => {
    isCrease[edge] = 1;
    for (let end = 2 * edge; end < 2 * edge + 2; end++) if (degrees[ends[end]]++ === 0) open.push(end);
  };
  forEachBend(stage, (edge, isFaint) => {
    if (!isFaint) mark(edge);
    for (let end = 2 * edge; isFaint && end < 2 * edge + 2; end++) {
      nextFaint[end] = firstFaint[ends[end]];
      firstFaint[ends[end]] = end + 1;
    }
  });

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

/** Calls back with each edge that bends by the crease angle, or faintly, by a third of it. */
function forEachBend(stage: Stage, visit: (edge: number, isFaint: boolean) => void): void {
  const { mesh, edgeCount } = topologyOf(stage);
  withScratch(stage.kernel, (scratch) => {
    const [sharp, faint] = [1, 3].map((divisor) => {
      const limits = scratch.allocate(Float32Array, stage.triangleCount);
      for (const object of stage.objects) {
        const limit = cosDegrees(creaseAngleOf(stage, object) / divisor) - 1e-6;
        limits.fill(limit, object.firstTriangle, object.firstTriangle + triangleCount(object.mesh));
      }
      return limits;
    });
    const bends = scratch.allocate(Int32Array, edgeCount);
    inRanges(0, edgeCount, (from, to) => {
      const count = stage.kernel.call("listBends", mesh, sharp, faint, from, to, bends);
      for (let at = 0; at < count; at++) visit(bends[at] >> 1, (bends[at] & 1) === 1);
    });
  });
}
