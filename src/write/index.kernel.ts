// The loops of this folder that JavaScript may call.

export { crc32, fillCrcTable } from "./png/crc.kernel";
export { packBand, packRows } from "./png/png-packer.kernel";
