import { SaxesParser } from "saxes";
import { markedEncoding } from "../../host/text.js";
import { InputError } from "../../util/errors.js";
import { LIMITS } from "../../util/limits.js";
import type { Member } from "../files/archive.js";

export type Attributes = Readonly<Record<string, string | undefined>>;

const LONGEST_TAG = 16 << 20;

/** The namespace that each prefix stands for. That of names without one is under "". */
export type Namespaces = Readonly<Record<string, string | undefined>>;

export interface Element {
  /** Without its prefix. */
  readonly name: string;
  readonly namespace: string | undefined;
  readonly attributes: Attributes;
  /** The names of those that have a prefix or declare a namespace. */
  readonly qualified: readonly string[];
  readonly namespaces: Namespaces;
}

/**
 * Calls `visit` at each element's start, and skips all that is inside one for which it returns false. What it refuses is
 * given the part and the line. 3MF allows no document type, so no entity can be defined.
 */
export async function readXml(
  { file, pieces }: Member,
  part: string,
  visit: (element: Element) => boolean,
): Promise<void> {
  // The parser could follow namespaces itself, but would make an object of every coordinate.
  const parser = new SaxesParser();
  /** For the document and each open element: the namespaces inside it, or nothing if it is skipped. */
  const scopes: (Namespaces | undefined)[] = [Object.create(null)];
  let sinceTag = 0;
  let qualified: string[] = [];
  parser.on("error", ({ message }) => refuse(`the XML is damaged (${message.replace(/^\d+:\d+: |\.$/g, "")})`));
  parser.on("doctype", () => refuse("a document type is not allowed, and entities are never expanded"));
  parser.on("closetag", () => scopes.pop());
  parser.on("attribute", ({ name }) => {
    if (name === "xmlns" || name.includes(":")) qualified.push(name);
  });
  parser.on("opentag", ({ name, attributes }) => {
    if (scopes.length > LIMITS.nesting) refuse("the XML is nested too deeply");
    sinceTag = 0;
    const outer = scopes[scopes.length - 1];
    const namespaces = outer && withDeclared(outer, attributes, qualified);
    const isEntered =
      namespaces &&
      visit({ name: localOf(name), namespace: namespaces[prefixOf(name)], attributes, qualified, namespaces });
    scopes.push(isEntered ? namespaces : undefined);
    qualified = [];
  });
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  try {
    for await (const piece of pieces) {
      decoder ??= new TextDecoder(markedEncoding(piece));
      sinceTag += piece.length;
      if (sinceTag > LONGEST_TAG) refuse(`the XML has no element in ${LONGEST_TAG >> 20} MB`);
      parser.write(decoder.decode(piece, { stream: true }));
    }
    parser.close();
  } catch (error) {
    if (error instanceof Fault) throw new InputError(`${part}:${parser.line}: ${error.message}`, { file });
    throw error;
  }
}

function withDeclared(outer: Namespaces, attributes: Attributes, qualified: readonly string[]): Namespaces {
  let inner: Record<string, string | undefined> | undefined;
  for (const key of qualified) {
    if (key !== "xmlns" && !key.startsWith("xmlns:")) continue;
    inner ??= Object.create(outer) as Record<string, string | undefined>;
    inner[key.slice("xmlns:".length)] = attributes[key];
  }
  return inner ?? outer;
}

const localOf = (name: string): string => name.slice(name.indexOf(":") + 1);
const prefixOf = (name: string): string => name.slice(0, Math.max(0, name.indexOf(":")));

class Fault extends Error {}

/** For `visit` to call. */
export function refuse(cause: string): never {
  throw new Fault(cause);
}

/** An attribute of a namespace, whatever prefix the file has for that. A prefix that it forgot to declare will do too. */
export function attributeOf(
  { attributes, qualified, namespaces }: Element,
  namespace: string,
  name: string,
): string | undefined {
  for (const key of qualified) {
    const prefix = localOf(key) === name && prefixOf(key);
    if (prefix && prefix !== "xmlns" && (namespaces[prefix] ?? namespace) === namespace) return attributes[key];
  }
  return undefined;
}
