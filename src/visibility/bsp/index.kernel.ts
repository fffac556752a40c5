// The loops of this folder that JavaScript may call.

export { latestCutOf } from "./cuts.kernel";
export { buildBspNodes, plantBspTree } from "./tree.kernel";
export { locateListed, walkBspTree } from "./walk.kernel";
