// The loops of this folder that JavaScript may call.

export { scanWatkinsBand } from "./watkins.kernel";
