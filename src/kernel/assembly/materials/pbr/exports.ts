export { fillGgxAlbedo, fillSheenAlbedo } from "./albedo";
export { prepareBsdf } from "./prepare";
export { sampleBsdf, weighDirection } from "./sample";
