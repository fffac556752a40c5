import type { AlgorithmName } from "../options/values.js";
import type { Algorithm } from "./algorithm.js";
import { zbuffer } from "./zbuffer.js";

const REGISTRY: Record<AlgorithmName, () => Promise<Algorithm>> = {
  zbuffer: async () => zbuffer,
};

export function loadAlgorithm(name: AlgorithmName): Promise<Algorithm> {
  return REGISTRY[name]();
}
