// A call's arguments as bytes, which is both their copy and the way to another thread. What the engine cannot serialise
// goes as a stand-in, so that the function that is called still accepts or refuses it in its own words.

import { types } from "node:util";
import { deserialize, serialize } from "node:v8";
import { classOf } from "../../read/files/memory.js";
import { InputError, messageOf } from "../../util/errors.js";

export type Serialized = Uint8Array<ArrayBuffer>;

const STAND_IN = "\0stand-in";
/** Marks a key that is a getter of the object's class, as an ImageData's are. It can be read but is not listed. */
const GETTER = "\0get ";

export function pack(values: readonly unknown[]): Serialized {
  try {
    return serialize(mapped(values, standInFor)) as Serialized;
  } catch (error) {
    throw new InputError(`the arguments cannot be copied: ${messageOf(error)}`);
  }
}

function standInFor(value: unknown): unknown {
  if (classOf(value) === "URL") return { [STAND_IN]: "URL", href: (value as URL).href };
  if (typeof value === "function" || typeof value === "symbol") return { [STAND_IN]: typeof value };
  return types.isSharedArrayBuffer(value) ? new Uint8Array(value).slice().buffer : undefined;
}

/** Typed arrays may be windows on the serialized bytes. */
export function unpack(serialized: Serialized): unknown[] {
  return mapped(deserialize(serialized), (value) => {
    const { [STAND_IN]: kind, href } = value as Record<string, string>;
    if (kind === "URL") return new URL(href);
    if (kind === "symbol") return Symbol();
    return kind === "function" ? () => {} : undefined;
  }) as unknown[];
}

/** A copy of the objects, arrays and maps in a value. What was one object in several places stays one. */
function mapped(root: unknown, replace: (value: unknown) => unknown): unknown {
  const copies = new Map<unknown, unknown>();
  const copy = (value: unknown): unknown => {
    if (isSimple(value)) return value;
    if (Array.isArray(value) && !types.isProxy(value) && value.every(isSimple)) return value;
    const known = copies.get(value) ?? replace(value);
    if (known) return known;
    if (ArrayBuffer.isView(value) || types.isArrayBuffer(value) || types.isDate(value)) return value;
    if (types.isMap(value)) {
      const map = new Map();
      copies.set(value, map);
      for (const [key, item] of value) map.set(copy(key), copy(item));
      return map;
    }
    if (Array.isArray(value)) {
      const array: unknown[] = [];
      copies.set(value, array);
      for (const item of value) array.push(copy(item));
      return array;
    }
    const object = {};
    copies.set(value, object);
    const fields = value as Record<string, unknown>;
    for (const key in fields) define(object, key, copy(fields[key]));
    for (const key of gettersOf(fields)) if (!(key in object)) Reflect.set(object, GETTER + key, copy(fields[key]));
    return object;
  };
  return copy(root);
}

function isSimple(value: unknown): boolean {
  return value === null || (typeof value !== "object" && typeof value !== "function" && typeof value !== "symbol");
}

/** Assignment would take a file or a material named "__proto__" for the prototype. */
function define(object: object, key: string, value: unknown): void {
  const enumerable = !key.startsWith(GETTER);
  const name = enumerable ? key : key.slice(GETTER.length);
  Object.defineProperty(object, name, { value, enumerable, writable: true, configurable: true });
}

function gettersOf(object: object): string[] {
  const prototype = Object.getPrototypeOf(object);
  if (!prototype || !Object.getPrototypeOf(prototype)) return [];
  const members = Object.entries(Object.getOwnPropertyDescriptors(prototype));
  return [...members.flatMap(([key, { get }]) => (get ? key : [])), ...gettersOf(prototype)];
}
