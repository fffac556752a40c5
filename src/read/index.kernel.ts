// The loops of this folder that JavaScript may call.

export { scanObj } from "./obj/obj-scanner.kernel";
export { markLastBytes, unfilterRows } from "./png/scanlines.kernel";
export { weldFacets } from "./stl/stl-facets.kernel";
