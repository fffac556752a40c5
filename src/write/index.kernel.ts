// The loops of this folder that JavaScript may call.

export { crc32, fillCrcTable } from "./png/crc.kernel";
export { deflateBlock } from "./png/deflate.kernel";
export { extendChains, findMatches, findTokens } from "./png/matches.kernel";
export { packBand, packRows } from "./png/png-packer.kernel";
