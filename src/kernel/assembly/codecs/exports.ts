export { weldFacets } from "./stl-facets";
