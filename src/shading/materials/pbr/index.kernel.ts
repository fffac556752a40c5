// The loops of this folder that JavaScript may call.

export { fillGgxAlbedo, fillSheenAlbedo } from "./albedo.kernel";
export { prepareBsdf } from "./prepare.kernel";
export { sampleBsdf, weighDirection } from "./sample.kernel";
