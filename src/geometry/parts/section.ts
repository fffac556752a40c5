// Cuts a scene by a plane, and caps each solid body.
//
// A vertex within its file's precision of the plane is moved onto it. The cap is then the limit of cuts just below the
// plane, so vertices, edges and faces that lie in it are no special case.

import { dot, length, type Vec3 } from "../../math/vec3.js";
import type { Plane } from "../../options/plane.js";
import { DEFAULTS } from "../../options/table.js";
import { triangleCount, vertexCount } from "../../scene/mesh.js";
import type { Scene, SceneObject } from "../../scene/scene.js";
import type { Settings } from "../../scene/settings.js";
import { counted } from "../../util/errors.js";
import type { Staging } from "../stage.js";
import { type Cluster, clustersOf } from "./bodies.js";
import { type Cut, type CutFace, capsOf } from "./caps.js";
import { clip, crossing } from "./clip.js";
import { asShaded, asTriangles, between, excerpter } from "./excerpt.js";
import { assembled, boxOf, type Changed, numbered, remembered } from "./objects.js";
import { outlineOf, type Segments } from "./outline.js";
import { Flag, nextCorner } from "./shells.js";

/** A cluster's vertices against the plane. */
interface Levelled {
  readonly positions: Float64Array;
  /** Positive on the side that goes. */
  readonly heights: Float64Array;
  /** Whether each body has a vertex above the plane. One that only touches it is not cut. */
  readonly isCut: Uint8Array;
  readonly precision: number;
}

/** Of the model's size: what arithmetic on exact coordinates may lose. */
const ROUNDING = 1e-9;
const EDGE_ON = 1e-6;

const boxes = new WeakMap<readonly SceneObject[], number[]>();

/** The scene without what is on the eye's side of the plane. `settings` decide how its surfaces are smoothed. */
export function sectioned(
  scene: Scene,
  plane: Plane,
  towardsEye: Vec3,
  settings?: Settings,
): { scene: Scene; notes: string[] } {
  const { axis } = plane;
  const isEdgeOn = Math.abs(towardsEye[axis]) <= EDGE_ON * length(towardsEye);
  const cut = { axis, position: positionOf(scene, plane), side: isEdgeOn || towardsEye[axis] > 0 ? 1 : -1 };
  const staging = settings ? stagingOf(settings) : { defaultCrease: scene.options.crease ?? DEFAULTS.crease };
  const { objects, notes } = remembered(scene.objects, [cut, staging], () => cutObjects(scene, cut, staging));
  const edgeOn = `the section at ${nameOf(cut)} is seen edge-on, so its cut face does not show; the side of greater ${"xyz"[axis]} is removed`;
  return {
    scene: { ...scene, objects },
    notes: isEdgeOn && objects !== scene.objects ? [...notes, edgeOn] : [...notes],
  };
}

/** The plane's coordinate along its axis. */
export function positionOf(scene: Scene, { axis, position, isShare }: Plane): number {
  if (!isShare) return position;
  const box = modelBox(scene);
  return box[axis] <= box[axis + 3] ? between(box[axis], box[axis + 3], position) : 0;
}

export function modelBox({ objects }: Scene): readonly number[] {
  const box = boxes.get(objects) ?? boxOf(objects);
  boxes.set(objects, box);
  return box;
}

/** Lines alone need no normals. */
export function stagingOf({ style, crease, defaultCrease }: Settings): Staging | undefined {
  return style.startsWith("shaded") ? { crease, defaultCrease } : undefined;
}

function cutObjects(scene: Scene, cut: Cut, staging: Staging | undefined): Changed {
  const box = modelBox(scene);
  if (!(box[0] <= box[3])) return { objects: scene.objects, notes: ["--section has no effect: there is no model"] };
  const rounding = ROUNDING * Math.max(...box.map(Math.abs));
  const objects = numbered(scene.objects);
  const left: (SceneObject | undefined)[] = [...objects];
  const faces: CutFace[] = [];
  let [sheets, isAnyCrossed] = [0, false];
  for (const cluster of clustersOf(objects)) {
    const members = cluster.members.map((index) => objects[index]);
    const levelled = level(cluster, members, cut, rounding);
    if (!levelled.heights.some((height) => height > 0)) continue;
    let [firstVertex, firstTriangle] = [0, 0];
    for (const [index, object] of members.entries()) {
      const end = firstVertex + vertexCount(object.mesh);
      const selection = clip(asTriangles(object.mesh), levelled.heights.subarray(firstVertex, end), (triangle) => {
        const body = cluster.bodyOf[firstTriangle + triangle];
        return !levelled.isCut[body] || cluster.bodies[body].kind === "sheet";
      });
      const positions = levelled.positions.subarray(3 * firstVertex, 3 * end);
      const isLeft = selection.triangles.length > 0 || Boolean(selection.marks?.length);
      left[cluster.members[index]] = isLeft
        ? excerpter({ ...object, mesh: { ...asShaded(object, staging), positions } })(selection)
        : undefined;
      isAnyCrossed ||= isLeft;
      firstVertex = end;
      firstTriangle += triangleCount(object.mesh);
    }
    for (const [body, rim] of rimsOf(cluster, members[0], levelled, cut)) {
      if (cluster.bodies[body].kind === "sheet") sheets++;
      if (cluster.bodies[body].kind !== "solid") continue;
      const outline = outlineOf(rim, rounding);
      if (outline.corners.length > 0)
        faces.push({ ...outline, ...ownerOf(members, rim.triangle), precision: levelled.precision });
    }
  }

  const kept = left.filter((object) => object !== undefined);
  const [low, high] = [box[cut.axis], box[cut.axis + 3]];
  const misses = `the section at ${nameOf(cut)} misses the model, whose ${"xyz"[cut.axis]} runs from ${brief(low)} to ${brief(high)}`;
  if (kept.length === 0) return { objects: kept, notes: [`${misses}; all of it is on the eye's side`] };
  if (faces.length + sheets === 0 && (cut.side > 0 ? high - cut.position : cut.position - low) <= rounding)
    return { objects: scene.objects, notes: [`${misses}; nothing is removed`] };
  const notes = [];
  if (sheets > 0)
    notes.push(
      `the section has no cap on ${counted(sheets, "open mesh", "open meshes")}: only a closed surface has an inside`,
    );
  if (!isAnyCrossed) notes.push(`the section at ${nameOf(cut)} passes between the model's parts, and cuts none`);
  return { objects: [...kept, ...capsOf(faces, cut)], notes };
}

function level(cluster: Cluster, members: readonly SceneObject[], cut: Cut, rounding: number): Levelled {
  const { positions: given, welded, corners, bodyOf } = cluster;
  const [x, y, z, offset] = assembled(members[0]).slice(4 * cut.axis);
  const normal: Vec3 = [x, y, z];
  const squared = dot(normal, normal);
  const precision = Math.sqrt(squared) * members.reduce((most, { mesh }) => Math.max(most, mesh.precision ?? 0), 0);
  const tolerance = Math.max(2 * precision, rounding);
  const positions = given.slice();
  const heights = new Float64Array(welded.length);
  for (let vertex = 0; vertex < welded.length; vertex++) {
    const at = 3 * welded[vertex];
    const height = x * given[at] + y * given[at + 1] + z * given[at + 2] + offset - cut.position;
    if (Math.abs(height) > tolerance) heights[vertex] = cut.side * height;
    else if (squared > 0)
      for (let k = 0; k < 3; k++) positions[3 * vertex + k] = given[at + k] - (height * normal[k]) / squared;
  }
  const isCut = new Uint8Array(cluster.bodies.length);
  for (let corner = 0; corner < corners.length; corner++)
    if (heights[corners[corner]] > 0) isCut[bodyOf[(corner / 3) | 0]] = 1;
  return { positions, heights, isCut, precision };
}

/** Where the plane meets a body, and the triangle that has the longest segment of that. */
interface Rim extends Segments {
  triangle: number;
  longest: number;
}

function rimsOf(cluster: Cluster, object: SceneObject, levelled: Levelled, { axis }: Cut): Map<number, Rim> {
  const { corners, bodyOf, flags } = cluster;
  const { positions: p, heights, isCut } = levelled;
  const m = assembled(object);
  const rows = [4 * ((axis + 1) % 3), 4 * ((axis + 2) % 3)];
  const rims = new Map<number, Rim>();
  for (let triangle = 0, first = 0; first < corners.length; triangle++, first += 3) {
    const isBelow = heights[corners[first]] < 0;
    if (isBelow === heights[corners[first + 1]] < 0 && isBelow === heights[corners[first + 2]] < 0) continue;
    if (flags[triangle] & Flag.spare || !isCut[bodyOf[triangle]]) continue;
    const rim = rims.get(bodyOf[triangle]) ?? { points: [], keys: [], triangle, longest: 0 };
    rims.set(bodyOf[triangle], rim);
    const { points, keys } = rim;
    for (let corner = first; corner < first + 3; corner++) {
      const a = corners[corner];
      const b = corners[nextCorner(corner)];
      if (heights[a] < 0 === heights[b] < 0) continue;
      const { from, to, share } = crossing(a, b, heights[a], heights[b]);
      const x = between(p[3 * from], p[3 * to], share);
      const y = between(p[3 * from + 1], p[3 * to + 1], share);
      const z = between(p[3 * from + 2], p[3 * to + 2], share);
      for (const row of rows) points.push(m[row] * x + m[row + 1] * y + m[row + 2] * z + m[row + 3]);
      keys.push(from * heights.length + to);
    }
    const at = points.length - 4;
    const size = Math.abs(points[at + 2] - points[at]) + Math.abs(points[at + 3] - points[at + 1]);
    if (size > rim.longest) Object.assign(rim, { triangle, longest: size });
  }
  return rims;
}

function ownerOf(members: readonly SceneObject[], inCluster: number): Pick<CutFace, "object" | "triangle"> {
  let [index, triangle] = [0, inCluster];
  while (triangle >= triangleCount(members[index].mesh)) triangle -= triangleCount(members[index++].mesh);
  return { object: { ...members[index], mesh: asTriangles(members[index].mesh) }, triangle };
}

function nameOf({ axis, position }: Cut): string {
  return `${"xyz"[axis]}=${brief(position)}`;
}

function brief(value: number): number {
  return Number(value.toPrecision(6));
}
