// What the facets of curved surfaces get wrong. The rules are in lines/edges/sagittas.kernel.ts and contact.kernel.ts.

import { ballInView } from "../../camera/close-up.js";
import type { View } from "../../camera/view/view.js";
import { withScratch } from "../../kernel/arena.js";
import { inRanges } from "../../kernel/ranges.js";
import { ContactSurvey, FacetBend, loops, RimVertex, SagittaSurvey } from "../../kernel/records.js";
import type { Edges } from "../hiding/hide.js";
import { creasesOf } from "./creases.js";
import { jointsOf } from "./joints.js";

/** Fewer crossings than this are no thicket, but two surfaces that meet at a slight angle. */
const FEWEST_CONTACTS = 12;

/** `edges` are the stage's joints, in their order. */
export function withSagittas(view: View, edges: Edges): Edges {
  const { stage, arena, record, threads } = view;
  const { mesh, edgeCount } = jointsOf(stage);
  const { kinds } = edges;
  const sagittas = arena.allocate(Float32Array, edgeCount);
  const creases = creasesOf(stage, threads);
  withScratch(stage.kernel, (scratch) => {
    const vertices = scratch.roomFor(RimVertex, stage.vertexCount);
    const survey = scratch.record(SagittaSurvey, {
      mesh,
      view: record,
      creases,
      kinds,
      vertices,
      sagittas,
      radius: ballInView(view).radius,
    });
    const drawn = scratch.allocate(Int32Array, edgeCount);
    let count = 0;
    inRanges(0, edgeCount, (from, to) => {
      count = stage.kernel.call(loops.listDrawnEdges, survey, from, to, drawn, count);
    });
    stage.kernel.call(loops.findSagittas, survey, drawn, count);
  });
  return { ...edges, sagittas };
}

/** Gives the kind −1 to the crossings of surfaces that only touch. `pairs` has two triangles for each, on the heap. */
export function leaveOutContacts({ stage, threads }: View, pairs: Int32Array, kinds: Int32Array): void {
  if (kinds.length < FEWEST_CONTACTS) return;
  const { mesh, edgeCount } = jointsOf(stage);
  const creases = creasesOf(stage, threads);
  withScratch(stage.kernel, (scratch) => {
    const places = scratch.zeros(Int32Array, stage.triangleCount);
    let count = 0;
    for (let at = 0; at < pairs.length; at++) places[pairs[at]] ||= ++count;
    const survey = scratch.record(ContactSurvey, {
      mesh,
      creases,
      places,
      facets: scratch.records(FacetBend, count + 1),
    });
    inRanges(0, edgeCount, (from, to) => stage.kernel.call(loops.findFacetBends, survey, from, to));
    const marked = scratch.copy(Int32Array, kinds);
    if (stage.kernel.call(loops.markContacts, survey, pairs, kinds.length, marked) >= FEWEST_CONTACTS)
      kinds.set(marked);
  });
}
