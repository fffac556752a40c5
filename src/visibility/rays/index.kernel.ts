// The loops of this folder that JavaScript may call.

export { castBand } from "./raytrace.kernel";
