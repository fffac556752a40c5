// The loops of this folder that JavaScript may call.

export { binPieces, paintBand } from "./painting.kernel";
