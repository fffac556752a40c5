// The decoders of textures.

export { decodeJpeg } from "../codecs/jpeg-decoder";
export { decodePng } from "../codecs/png-decoder";
