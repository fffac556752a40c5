export { countCellEntries, placeCellEntries } from "./cells";
export { settlePiece, settleShare } from "./subtraction";
