// The loops of this folder that JavaScript may call.

export { scanDepthBand } from "./scanline-zbuffer.kernel";
