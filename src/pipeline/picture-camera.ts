// The `camera` of a result: where its picture was seen from, and what the numbers of its id pass stand for.

import { type Calibration, calibrationOf } from "../camera/calibration.js";
import { type PlacedCamera, upOf } from "../camera/camera.js";
import type { Stage } from "../geometry/stage.js";
import type { SheetView } from "../options/values.js";
import { faceCount } from "../scene/mesh.js";
import { idsOf, type SceneObject } from "../scene/scene.js";
import type { Settings } from "../scene/settings.js";

export interface PictureCamera extends Calibration {
  /** What each number of the id pass stands for, in rising order. */
  readonly objects: NamedObject[];
  /** For a vector file other than DXF: 2 rows of 3, from (x, y, 1) to points from the page's top left corner. */
  readonly pageFromPixel?: number[][];
  /** For a sheet: each view's camera, in the whole sheet's pixels. The other fields are those of the first. */
  readonly views?: Partial<Record<SheetView, Calibration>>;
}

export interface NamedObject {
  readonly id: number;
  /** That of its node in a scene or a model. */
  readonly name?: string;
  /** Its name within its mesh's file, such as an OBJ file's `o`. */
  readonly part?: string;
  /** Those that have names. */
  readonly materials: string[];
}

export interface WithCamera {
  readonly camera: PictureCamera;
}

export function pictureCamera(stage: Stage, camera: PlacedCamera, settings: Settings): PictureCamera {
  return { ...calibrationOf(stage, camera, settings.size, upOf(settings)), objects: namedObjects(stage.objects) };
}

/** Points and lines have the number of their object's first face, and objects with no faces are numbered after all the rest. */
export function idsOfMarks(objects: readonly SceneObject[], ids: readonly (readonly number[])[]): number[] {
  let last = ids.reduce((most, own) => own.reduce((a, b) => Math.max(a, b), most), 0);
  return objects.map(({ mesh: { corners, parts } }, index) =>
    corners.length > 0 ? ids[index][parts.findLastIndex(({ firstFace }) => firstFace === 0)] : ++last,
  );
}

export function namedObjects(objects: readonly SceneObject[]): NamedObject[] {
  const ids = idsOf(objects);
  const ofMarks = objects.some(({ mesh }) => mesh.marks) ? idsOfMarks(objects, ids) : [];
  const named: NamedObject[] = [];
  const enter = (id: number, name?: string, part?: string, material?: string): void => {
    named[id] ??= { id, ...(name && { name }), ...(part && { part }), materials: [] };
    if (material) named[id].materials.push(material);
  };
  for (const [index, { name, mesh, material: own }] of objects.entries()) {
    for (const [at, { firstFace, object, material }] of mesh.parts.entries())
      if (firstFace < (mesh.parts[at + 1]?.firstFace ?? faceCount(mesh)))
        enter(ids[index][at], name, object, (own ?? material)?.name);
    for (const { material } of mesh.marks ?? []) enter(ofMarks[index], name, undefined, (own ?? material)?.name);
  }
  return named
    .filter(Boolean)
    .map((one) => (one.materials.length > 1 ? { ...one, materials: [...new Set(one.materials)] } : one));
}
