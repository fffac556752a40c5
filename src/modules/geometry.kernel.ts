// Surveys of a mesh: its bends, its footing and its best view.

export { markBelow, spanBelow } from "../camera/best-view/footing.kernel";
export { sampleSurface, sampleVertices, surfaceArea, weighView } from "../camera/best-view/survey.kernel";
export { findBends, measureTriangles, tallyBends } from "../geometry/normals/bends.kernel";
