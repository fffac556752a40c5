// The loops of this folder that JavaScript may call.

export { touchPages } from "./pages.kernel";
export { sortByHighWord } from "./radix-sort.kernel";
