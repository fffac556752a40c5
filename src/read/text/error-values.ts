// What a spreadsheet writes where a formula has failed, such as #DIV/0!, #N/A or #WERT!. Most text formats begin a
// comment with a hash, so without care the value, or its whole row, would pass for one.

import { decodeText } from "../../host/text.js";

/** Enough of a line to hold a value and the start of the next cell. */
export const ERROR_VALUE_BYTES = 64;
const CAPITAL_A = 65;

// In every language it is capitals that end in ! or ?, but for some words for "not available". Two of Windows-1251's
// capitals are read as × and ß.
const VALUE = /^#([¡¿]?[\p{Lu}×ß][\p{Lu}×ß_./0]+[!?]|\p{Lu}\/\p{Lu}|NV|YOK|HIÁNYZIK|NENÍ_K_DISPOZICI|GETTING_DATA)/u;
const REMARK = /^#(TODO|FIXME|NOTE|WARNING|IMPORTANT|CAUTION|ATTENTION|ACHTUNG)[!?]/;
/** A comment goes on in words, and a row in numbers or more errors. */
const REST_OF_ROW = /^"?([,;|/]|[ \t]*([\r\n]|$)|[ \t]+"?[-+.\d#]|\t)/;

/** The error value that some text starts with, if any. The text has a character for each byte. */
export function errorValueIn(bytes: string): string | undefined {
  if (!/^#[A-Z\x80-\xff]/.test(bytes)) return undefined;
  // The cut must not fall inside a character.
  const start = bytes.slice(0, ERROR_VALUE_BYTES).replace(/(?<=[\s,;|"][^\x80-\xff]*)[\x80-\xff].*/s, "x");
  const text = decodeText(Buffer.from(start, "latin1"));
  const value = VALUE.exec(text)?.[0];
  return value && !REMARK.test(value) && REST_OF_ROW.test(text.slice(value.length)) ? value : undefined;
}

/** The same for the place of a hash among some bytes. */
export function errorValueAt(bytes: Uint8Array, at: number, end = bytes.length): string | undefined {
  if (!(bytes[at + 1] >= CAPITAL_A)) return undefined;
  return errorValueIn(String.fromCharCode(...bytes.subarray(at, Math.min(end, at + ERROR_VALUE_BYTES))));
}
