// The options as a program may write them, and the copy that a call takes before it waits for anything.

import type { Color as CheckedColor } from "../math/color.js";
import type { Camera as CheckedCamera } from "../options/camera.js";
import { cameraEntries } from "../options/schemas.js";
import type * as checked from "../options/types.js";
import type { Shading } from "../shading/shadings.js";
import type { AlgorithmName } from "../visibility/registry.js";

/** TypeScript takes `const eye = [1, 2, 3]` for a list of any length, so lengths are checked only when the call runs. */
type Loose<T> = T extends readonly number[]
  ? readonly number[]
  : T extends string | number | boolean | undefined | readonly unknown[] | ((...parameters: never[]) => unknown)
    ? T
    : { readonly [Key in keyof T]: Loose<T[Key]> };

export type Color = Loose<CheckedColor>;
export interface Camera extends Loose<CheckedCamera> {}
/** Whatever names it has. */
export type AnyRequest = Loose<checked.RenderRequest>;

interface Names {
  readonly algo?: AlgorithmName;
  readonly shading?: Shading;
}
export interface RenderOptions extends Omit<Loose<checked.RenderOptions>, keyof Names>, Names {}
export interface RenderRequest extends Omit<AnyRequest, keyof Names>, Names {}

/** No valid option is deeper, and an invalid one may hold itself. */
const DEEPEST = 4;

/** A copy that shares no list or record with the caller's. It has yet to be checked. */
export function copyOfRequest(request: AnyRequest): checked.RenderRequest {
  if (!isRecord(request)) return request as checked.RenderRequest;
  return Object.fromEntries(Object.entries(request).map(([name, value]) => [name, copyOf(value, 1)]));
}

function copyOf(value: unknown, depth: number): unknown {
  if (depth > DEEPEST) return value;
  if (Array.isArray(value)) return value.map((item) => copyOf(item, depth + 1));
  if (!isRecord(value)) return value;
  return Object.fromEntries(keysOf(value).map((key) => [key, copyOf(value[key], depth + 1)]));
}

/** A camera may inherit its values, or be of a class with getters. */
function keysOf(record: object): string[] {
  const inherited = Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(record) ?? {}));
  const keys = inherited.flatMap(([key, { get }]) => (get && Object.hasOwn(cameraEntries, key) ? key : []));
  for (const key in record) keys.push(key);
  return keys;
}

/** Of any realm. */
function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}
