export { settlePiece, settleShare } from "./subtraction";
