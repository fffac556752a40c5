// Surveys of a mesh: its bends, its footing and its best view.

export { findBends, measureTriangles, tallyBends } from "../geometry/bends";
export { markBelow, spanBelow } from "../geometry/footing";
export { sampleSurface, sampleVertices, surfaceArea, weighView } from "../geometry/survey";
