// The loops of this folder that JavaScript may call.

export { decodePng } from "./images/png-decoder.kernel";
export { scanObj } from "./obj/obj-scanner.kernel";
export { weldFacets } from "./stl/stl-facets.kernel";
