export { countCellEntries, placeCellEntries } from "./cells";
export { soundDepths } from "./depths";
export { settlePiece, settleShare } from "./subtraction";
