// The loops of this folder that JavaScript may call.

export { markBelow, spanBelow } from "./best-view/ground-contact.kernel";
export { sampleSurface, sampleVertices, surfaceArea, weighView } from "./best-view/survey.kernel";
export { clipTriangles, countBins, fillBins, layOutBins } from "./view/bins.kernel";
export { projectPoints, projectVertices } from "./view/project.kernel";
