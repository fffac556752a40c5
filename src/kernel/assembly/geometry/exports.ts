export { findBends, measureTriangles, tallyBends } from "./bends";
export { sampleSurface, surfaceArea, weighView } from "./survey";
