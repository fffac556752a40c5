// The loops of this folder that JavaScript may call.

export { fillDepthBand } from "./zbuffer.kernel";
