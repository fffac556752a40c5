// The loops of this folder that JavaScript may call.

export { sortByHighWord } from "./radix-sort.kernel";
