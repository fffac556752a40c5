// The decoder of textures.

export { decodePng } from "../codecs/png-decoder";
