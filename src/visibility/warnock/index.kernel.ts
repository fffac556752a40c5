// The loops of this folder that JavaScript may call.

export { subdivideBand } from "./warnock.kernel";
