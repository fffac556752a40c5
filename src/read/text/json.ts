// JSON with comments and trailing commas, and the place of any value in it.
// JSON.parse reads the usual case; the slower parser is loaded only for what it refuses, or to find a place.

import type { ParseErrorCode } from "jsonc-parser";
import { checkRoomForJson } from "../../host/heap-room.js";
import type { KeyPath } from "../../options/validate.js";
import { InputError, type Place } from "../../util/errors.js";

export interface JsonFile {
  readonly value: unknown;
  /** Where the key, or the list item, at a path is. */
  placeOf(path: KeyPath): Promise<Place>;
}

const LENIENT = { allowTrailingComma: true };

const SYNTAX_CAUSES: Record<string, string> = {
  InvalidSymbol: "this is not JSON: names and text go in double quotes",
  PropertyNameExpected: "expected a key in double quotes",
  CloseBraceExpected: "expected }",
  CloseBracketExpected: "expected ]",
  EndOfFileExpected: "expected the end of the file",
};

export async function parseJson(text: string, file: string): Promise<JsonFile> {
  const placeAt = (offset: number): Place => {
    const lines = text.slice(0, offset).split(/\r\n?|\n/);
    return { file, line: lines.length, column: lines[lines.length - 1].length + 1 };
  };
  const placeOf = async (path: KeyPath): Promise<Place> => {
    const { findNodeAtLocation, parseTree } = await import("jsonc-parser");
    const root = shallowly(() => parseTree(text, [], LENIENT), file);
    const node = root && findNodeAtLocation(root, [...path]);
    return node ? placeAt((node.parent?.type === "property" ? node.parent : node).offset) : { file };
  };

  checkRoomForJson(text);
  try {
    return { value: JSON.parse(text), placeOf };
  } catch {
    const { parse, printParseErrorCode, visit } = await import("jsonc-parser");
    // Left to itself, the parser would go on and list every fault.
    const onError = (error: ParseErrorCode, offset: number): never => {
      const code = printParseErrorCode(error);
      const words = code.replace(/\B[A-Z]/g, " $&").toLowerCase();
      throw new InputError(SYNTAX_CAUSES[code] ?? words.replace(/(.*) expected/, "expected a $1"), placeAt(offset));
    };
    shallowly(() => visit(text, { onError }, LENIENT), file);
    return { value: shallowly(() => parse(text, [], LENIENT), file), placeOf };
  }
}

/** The lenient parser is recursive, so it overflows the stack on what is nested thousands deep. */
function shallowly<T>(parse: () => T, file: string): T {
  try {
    return parse();
  } catch (error) {
    throw error instanceof RangeError ? new InputError("the JSON is nested too deeply", { file }) : error;
  }
}
