// The material models, by the names that `--shading` takes. A new one is a folder here, and a line in this file.

export { blinn } from "./blinn/blinn.js";
export { pbr } from "./pbr/pbr.js";
export { flat, gouraud, phong } from "./phong/phong.js";
export { unlit } from "./unlit/unlit.js";
