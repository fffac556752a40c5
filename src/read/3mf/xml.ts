import { SaxesParser } from "saxes";
import { InputError } from "../../util/errors.js";
import { LIMITS } from "../../util/limits.js";
import { asUtf8, type Source } from "../source.js";

export type Attributes = Readonly<Record<string, string | undefined>>;

const PIECE_BYTES = 1 << 16;
const LONGEST_TAG = 16 << 20;

/**
 * Calls `visit` at each element's start, with its name less any prefix. What it refuses is given the
 * part and the line. 3MF allows no document type, so no entity can be defined.
 */
export function readXml(source: Source, part: string, visit: (name: string, attributes: Attributes) => void): void {
  const parser = new SaxesParser();
  let [depth, sinceTag] = [0, 0];
  parser.on("error", ({ message }) => refuse(`the XML is damaged (${message.replace(/^\d+:\d+: |\.$/g, "")})`));
  parser.on("doctype", () => refuse("a document type is not allowed, and entities are never expanded"));
  parser.on("closetag", () => depth--);
  parser.on("opentag", ({ name, attributes }) => {
    if (++depth > LIMITS.nesting) refuse("the XML is nested too deeply");
    sinceTag = 0;
    visit(name.slice(name.indexOf(":") + 1), attributes);
  });
  const [text, piece, decoder] = [asUtf8(source), new Uint8Array(PIECE_BYTES), new TextDecoder()];
  try {
    for (let count = text.read(piece); count > 0; count = text.read(piece)) {
      sinceTag += count;
      if (sinceTag > LONGEST_TAG) refuse(`the XML has no element in ${LONGEST_TAG >> 20} MB`);
      parser.write(decoder.decode(piece.subarray(0, count), { stream: true }));
    }
    parser.close();
  } catch (error) {
    if (error instanceof Fault) throw new InputError(`${part}:${parser.line}: ${error.message}`, { file: source.name });
    throw error;
  }
}

class Fault extends Error {}

/** For `visit` to call. */
export function refuse(cause: string): never {
  throw new Fault(cause);
}

/** An attribute of another namespace, whatever prefix the file has for that. */
export function prefixed(attributes: Attributes, name: string): string | undefined {
  for (const key in attributes) if (key.endsWith(`:${name}`) && !key.startsWith("xmlns:")) return attributes[key];
  return undefined;
}
