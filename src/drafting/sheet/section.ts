// A section on a sheet. The views that face the plane are cut, and so are pictorial ones; another shows where.

import { positionOf, sectioned } from "../../geometry/parts/section.js";
import { stageOf } from "../../geometry/stage.js";
import type { Basis } from "../../math/axes.js";
import { dot, scale, type Vec3 } from "../../math/vec3.js";
import { hasSurfaces } from "../../options/kinds.js";
import { parsePlane } from "../../options/plane.js";
import type { Job } from "../../pipeline/job.js";
import type { Settings } from "../../scene/settings.js";
import { unitLengthOf } from "../../scene/units.js";
import { featuresOf, prepareFeatures } from "../../shading/features.js";
import type { Candidate } from "../annotation/allot.js";

export interface SheetSection {
  /** What a view is of. */
  jobFor(axes: Basis, isPictorial: boolean): Job;
  /** Gives the views their cutting plane and captions. */
  mark(views: readonly Marked[]): void;
}

type Marked = Candidate & { readonly job: Job };

const SLIGHT = 1e-6;
/** A plan shows a cutting plane best. */
const FOR_TRACE = ["top", "front", "right", "left", "bottom", "back"];

export function sectionOnSheet(whole: Job, settings: Settings, notes: string[]): SheetSection {
  const plane = parsePlane(settings.section ?? "");
  const { axis } = plane;
  const normal: Vec3 = [Number(axis === 0), Number(axis === 1), Number(axis === 2)];
  const position = positionOf(whole.scene, plane);
  const halves = new Map<number, Job>();
  const sideOf = ({ forward }: Basis): number => -Math.sign(forward[axis]);
  const isEdgeOn = ({ forward }: Basis): boolean => Math.abs(forward[axis]) < SLIGHT;

  const halfFor = (side: number): Job => {
    const cut = sectioned(whole.scene, plane, scale(normal, side), settings);
    notes.push(...cut.notes);
    const { scene } = cut;
    if (scene.objects === whole.scene.objects || scene.objects.length === 0) return whole;
    const stage = stageOf(whole.context, scene.objects, settings, hasSurfaces(settings));
    const features = featuresOf(scene, stage, settings);
    if (hasSurfaces(settings)) whole.algorithm.prepare?.(stage, whole.threads);
    prepareFeatures(stage, features, settings, whole.threads);
    whole.meter.lap("stage");
    return { ...whole, scene, stage, features };
  };

  return {
    jobFor(axes, isPictorial) {
      if (!isPictorial && isEdgeOn(axes)) return whole;
      const half = halves.get(sideOf(axes)) ?? halfFor(sideOf(axes));
      halves.set(sideOf(axes), half);
      return half;
    },
    mark(views) {
      const nameAt = (coordinate: number): string => `${"xyz"[axis]}=${Number(coordinate.toPrecision(6))}`;
      if (halves.size === 0)
        notes.push(`--section has no effect: none of the views faces the plane ${nameAt(position)}`);
      const name = nameAt(position * unitLengthOf(whole.scene, settings).figure);
      const cut = views.filter(({ job }) => job !== whole);
      const sections = cut.some(({ cell }) => cell) ? cut.filter(({ cell }) => cell) : cut.slice(0, 1);
      const [plan] = FOR_TRACE.flatMap((own) => views.filter((view) => view.name === own && isEdgeOn(view.camera)));
      const sights = sections.map((view, k) => {
        const letter = "ABCDEF"[k];
        view.caption = `SECTION ${plan ? `${letter}–${letter}` : `AT ${name}`}`;
        return { letter, sight: scale(normal, -sideOf(view.camera)) };
      });
      if (!plan || sights.length === 0) return;
      const { right, up } = plan.camera;
      plan.trace = {
        through: scale(normal, position),
        sights: sights.map(({ letter, sight }) => ({ letter, way: [dot(sight, right), -dot(sight, up)] })),
      };
    },
  };
}
