export { mostInBand } from "./band";
export { countOverdraw } from "./edge-tables";
export { scanDepthBand } from "./scanline-zbuffer";
export { subdivideBand } from "./warnock";
export { scanWatkinsBand } from "./watkins";
