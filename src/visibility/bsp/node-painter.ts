import { PLANE, RECORD, type ScreenTriangles } from "../../camera/screen-triangles.js";
import type { View } from "../../camera/view.js";
import type { SharedPlanes } from "../../geometry/shared-planes.js";
import { UNCUT } from "../../kernel/records.js";
import { ints } from "../../util/arrays.js";
import type { Painting } from "../painting.js";
import { mayHoldSample } from "./sampled.js";
import type { Tree } from "./tree.js";

/** Where the projection's vectors are in `axes`. */
const [EYE, RAY, RIGHT, DOWN] = [0, 3, 6, 9];
const OUT_OF_VIEW = -1;
/** The triangles in view tend to be the larger ones, which are cut more often. */
const SPARE = 1.2;

/** Adds the polygons in a node's plane to a painting. */
export class NodePainter {
  private readonly tree: Tree;
  private readonly painting: Painting;
  private readonly triangles: ScreenTriangles;
  /** For each of the stage's triangles: its first screen triangle, whether it has more, and whether its back shows. */
  private readonly onScreen: Int32Array;
  private readonly axes: Float64Array;
  private readonly perspective: boolean;
  private readonly nearnessBase: number;
  private readonly sharedPlanes: SharedPlanes | undefined;
  /** The depth plane of the triangle being cut. */
  private readonly depth = new Float64Array(3);
  /** Given only if pieces that hold none of its samples are left out. */
  private readonly sampled: View | undefined;

  /** If the pieces would need more than `mostCuts`, those between the view's samples are left out. */
  constructor(tree: Tree, view: View, painting: Painting, mostCuts: number) {
    const { stage, projection } = view;
    const { triangles } = painting;
    this.tree = tree;
    this.painting = painting;
    this.triangles = triangles;
    this.onScreen = locate(triangles, stage.triangleCount);
    this.axes = Float64Array.of(...projection.eye, ...projection.ray, ...projection.rightStep, ...projection.downStep);
    this.perspective = projection.perspective;
    this.nearnessBase = projection.nearnessBase;
    this.sharedPlanes = stage.sharedPlanes;
    const shareInView = triangles.count / Math.max(1, stage.triangleCount);
    const cuts = Math.ceil(SPARE * shareInView * tree.cutsOfPieces);
    this.sampled = cuts > mostCuts ? view : undefined;
    painting.expect(Math.ceil(SPARE * shareInView * (stage.triangleCount + tree.splits)), Math.min(cuts, mostCuts));
  }

  /** Back faces go first and earlier triangles last, so that ties fall as they do in the Z-buffer. */
  paint(node: number): void {
    const { listStarts, listed } = this.tree;
    const { triangles, onScreen } = this;
    const from = listStarts[node];
    const to = listStarts[node + 1];
    for (let isBack = 1; isBack >= 0; isBack--) {
      for (let at = to - 2; at >= from; at -= 2) {
        const place = onScreen[listed[at]];
        if (place === OUT_OF_VIEW || (place & 1) !== isBack) continue;
        let record = place >> 2;
        do this.paintPiece(record++, listed[at + 1]);
        while (place & 2 && record < triangles.count && triangles.source(record) === listed[at]);
      }
    }
  }

  /**
   * Each cut is where the triangle meets a plane, as a line on the screen. The triangle's point at (x, y) is
   * eye + (ray + step)/nearness in perspective, and eye + step + ray·(base − nearness) otherwise.
   */
  private paintPiece(record: number, latestCut: number): void {
    const { cuts, planes } = this.tree;
    const { painting, perspective, depth } = this;
    if (latestCut !== UNCUT) this.loadDepth(record);
    const lengthBefore = painting.cuts.length;
    let latest = UNCUT;
    for (let cut = latestCut; cut !== UNCUT; cut = cuts[cut + 1]) {
      const at = 4 * (cuts[cut] >> 1);
      const atEye = this.along(planes, at, EYE) + planes[at + 3];
      const alongRay = this.along(planes, at, RAY);
      const perNearness = perspective ? atEye : -alongRay;
      const a = this.along(planes, at, RIGHT) + perNearness * depth[0];
      const b = this.along(planes, at, DOWN) + perNearness * depth[1];
      const c = (perspective ? alongRay : atEye + alongRay * this.nearnessBase) + perNearness * depth[2];
      latest = painting.cut(latest, a, b, c, 2 * (cuts[cut] & 1) - 1);
    }
    if (!this.sampled || mayHoldSample(this.sampled, painting, record, latest)) painting.add(record, latest);
    else painting.cuts.length = lengthBefore;
  }

  /** A shared plane is taken in doubles. Floats would put its cut by a nearly equal plane far from the tree's. */
  private loadDepth(record: number): void {
    const { depth, sharedPlanes, triangles, perspective } = this;
    const at = sharedPlanes?.planeOf[triangles.source(record)];
    if (!at) {
      for (let k = 0; k < 3; k++) depth[k] = triangles.records[RECORD * record + PLANE + k];
      return;
    }
    const { planes } = sharedPlanes;
    const offset = planes[at + 3] - this.along(planes, at, EYE);
    const alongRay = this.along(planes, at, RAY);
    const divisor = perspective ? offset : alongRay;
    depth[0] = this.along(planes, at, RIGHT) / divisor;
    depth[1] = this.along(planes, at, DOWN) / divisor;
    depth[2] = perspective ? alongRay / divisor : this.nearnessBase - offset / divisor;
  }

  private along(planes: Float64Array, plane: number, axis: number): number {
    const { axes } = this;
    return planes[plane] * axes[axis] + planes[plane + 1] * axes[axis + 1] + planes[plane + 2] * axes[axis + 2];
  }
}

function locate(triangles: ScreenTriangles, stageCount: number): Int32Array {
  const places = ints(stageCount).fill(OUT_OF_VIEW);
  for (let record = triangles.count - 1; record >= 0; record--) {
    const source = triangles.source(record);
    places[source] = 4 * record + (places[source] === OUT_OF_VIEW ? 0 : 2) + (triangles.isBack(record) ? 1 : 0);
  }
  return places;
}
