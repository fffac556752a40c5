// Gouraud shading (1971): light the three corners of each point's triangle, then interpolate their colours.

import { Lanes3 } from "../../kernel/lanes/lanes.kernel";
import { next, recordAt } from "../../kernel/memory.kernel";
import { SurfaceInteraction, TriangleLanes } from "../interaction.kernel";
import { Shader } from "../scene.kernel";
import { faceEye, interpolate, turnNormalsToViewer } from "../surface.kernel";
import { lightDirectly } from "./direct.kernel";

export function shadeGouraud(shader: Shader): void {
  const batch = shader.batch;
  const corners = shader.cornerBatch;
  let end = corners.first;
  let previous = changetype<TriangleLanes>(0);
  for (let hit = batch.first; hit !== batch.end; hit = next<SurfaceInteraction>(hit)) {
    // A point with detail has corners of its own, which take on its texture and its shadow.
    if (hit.triangles !== previous || shader.scene.hasDetail) {
      for (let k = 0; k < 3; k++, end = next<SurfaceInteraction>(end)) placeAtCorner(shader, end, hit, k);
    }
    previous = hit.triangles;
    hit.corners = recordAt<SurfaceInteraction>(end, -3);
  }
  corners.end = end;
  faceEye(shader.view.camera, corners);
  if (shader.scene.isLit) turnNormalsToViewer(corners);
  lightDirectly(shader, corners);
  for (let hit = batch.first; hit !== batch.end; hit = next<SurfaceInteraction>(hit)) {
    const second = next<SurfaceInteraction>(hit.corners);
    interpolate(
      hit.radiance,
      hit.barycentric,
      hit.corners.radiance,
      second.radiance,
      next<SurfaceInteraction>(second).radiance,
    );
  }
}

/** @inline */
function placeAtCorner(shader: Shader, corner: SurfaceInteraction, hit: SurfaceInteraction, k: i32): void {
  const triangles = hit.triangles;
  corner.ids = hit.ids;
  corner.triangles = triangles;
  corner.position.copy(recordAt<Lanes3>(triangles.a, k));
  corner.normal.copy(recordAt<Lanes3>(triangles.normalA, k));
  if (shader.scene.hasDetail) {
    corner.tint.copy(hit.tint);
    corner.emissionTint.copy(hit.emissionTint);
    corner.lifted.copy(hit.lifted);
    corner.faceNormal.copy(hit.faceNormal);
    corner.openness = hit.openness;
    corner.key = hit.key;
    corner.sampleIndex = hit.sampleIndex;
  } else if (shader.view.geometry.colors) corner.tint.copy(recordAt<Lanes3>(triangles.colorA, k));
}
