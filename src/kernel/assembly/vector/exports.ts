export { countGridEntries, placeGridEntries } from "./cells";
export { settlePiece, settleShare } from "./subtraction";
