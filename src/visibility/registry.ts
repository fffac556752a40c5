import type { AlgorithmName } from "../options/values.js";
import type { Algorithm } from "./algorithm.js";
import { zbuffer } from "./zbuffer.js";

const REGISTRY: Record<AlgorithmName, () => Promise<Algorithm>> = {
  zbuffer: async () => zbuffer,
  painter: async () => (await import("./painter/painter.js")).painter,
  bsp: async () => (await import("./bsp/bsp.js")).bsp,
  watkins: async () => (await import("./watkins.js")).watkins,
  scanline: () => REGISTRY.watkins(),
  "scanline-zbuffer": async () => (await import("./scanline-zbuffer.js")).scanlineZbuffer,
  warnock: async () => (await import("./warnock.js")).warnock,
  raytrace: async () => (await import("./raytrace.js")).raytrace,
  // Both begin with a ray from the eye. What follows is the shader's work.
  pathtrace: () => REGISTRY.raytrace(),
};

export function loadAlgorithm(name: AlgorithmName): Promise<Algorithm> {
  return REGISTRY[name]();
}
