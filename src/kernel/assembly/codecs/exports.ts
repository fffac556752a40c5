export { unpackFacets } from "./stl-facets";
