// The decoder of textures.

export { decodePng } from "../read/images/png-decoder.kernel";
