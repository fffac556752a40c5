export { findBends, measureTriangles, tallyBends } from "./bends";
export { markBelow, spanBelow } from "./footing";
export { sampleSurface, sampleVertices, surfaceArea, weighView } from "./survey";
