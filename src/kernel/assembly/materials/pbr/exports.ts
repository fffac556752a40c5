export { fillGgxAlbedo, fillSheenAlbedo } from "./albedo";
export { prepareSurface } from "./prepare";
export { sampleSurface, weighDirection } from "./sample";
