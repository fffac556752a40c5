// The loops of this folder that JavaScript may call.

export { countCellEntries, placeCellEntries } from "./vector/hidden/cells.kernel";
export { soundDepths } from "./vector/hidden/depths.kernel";
export { firstOpacity } from "./vector/hidden/opacity.kernel";
export { settlePiece, settleShare } from "./vector/hidden/subtraction.kernel";
