// What an animation can change, by its JSON pointer, and a document with such changes made.

import type { GLTF } from "@gltf-transform/core";
import { extensionOf } from "./document.js";
import { EXTENSIONS_READ } from "./extensions.js";

/** A property that an animation changes. */
export interface Target {
  readonly keys: readonly string[];
  /** How many numbers it has. Morph weights have as many as their mesh has targets. */
  readonly size: number | undefined;
  /** The node, mesh, material, camera or light that has it. */
  readonly owner: string;
}

type Json = Readonly<Record<string, unknown>>;

const OWNER = /^\/(nodes|meshes|materials|cameras|extensions\/KHR_lights_punctual\/lights)\/\d+(?=\/)/;
/** By the owner's kind and the rest of the pointer. The first row that fits counts. */
const SIZES: [property: RegExp, size: number | undefined][] = [
  [/^nodes\/(translation|scale)$/, 3],
  [/^nodes\/rotation$/, 4],
  [/^(nodes|meshes)\/weights$/, undefined],
  [/^nodes\/(weights\/\d+|extensions\/KHR_node_visibility\/visible)$/, 1],
  [/^cameras\/(perspective|orthographic)\/(yfov|aspectRatio|xmag|ymag|znear|zfar)$/, 1],
  [/^extensions.*lights\/color$/, 3],
  [/^extensions.*lights\/(intensity|range|spot\/(inner|outer)ConeAngle)$/, 1],
  [/^materials\/.*\/(baseColor|diffuse)Factor$/, 4],
  [/^materials\/.*(emissiveFactor|ColorFactor|attenuationColor|Glossiness\/specularFactor)$/, 3],
  [/^materials\/.*\/KHR_texture_transform\/(offset|scale)$/, 2],
  [/^materials\/.*(factor|strength|scale|rotation|cutoff|ior|distance|minimum|maximum)$/i, 1],
];
/** That of a texture's transform in a material's extension has eight. */
const MOST_KEYS = 8;

export function pointerOf({ target }: GLTF.IAnimationChannel): string | undefined {
  if (target.node !== undefined && String(target.path) !== "pointer") return `/nodes/${target.node}/${target.path}`;
  const pointer = extensionOf<{ pointer?: unknown }>(target, "KHR_animation_pointer")?.pointer;
  return typeof pointer === "string" ? pointer : undefined;
}

/** Nothing if the property is not one that is drawn, or if what should have it is not in the file. */
export function targetOf(json: GLTF.IGLTF, pointer: string): Target | undefined {
  const [owner, kind] = OWNER.exec(pointer) ?? [];
  const keys = pointer.split("/").slice(1);
  const isForeign = keys.some(
    (key, at) => key === "extras" || (keys[at - 1] === "extensions" && !EXTENSIONS_READ.has(key)),
  );
  if (!owner || keys.length > MOST_KEYS || isForeign) return undefined;
  const row = SIZES.find(([property]) => property.test(kind + pointer.slice(owner.length)));
  const isWeight = keys[2] === "weights" && keys.length === 4;
  const holder = keys.slice(0, isWeight ? 2 : -1).reduce(ownPart, json);
  const isThere = isWeight ? Number(keys[3]) < weightsOf(json, holder ?? {}).length : typeof holder === "object";
  return row && holder && isThere ? { keys, size: row[1], owner } : undefined;
}

function ownPart(outer: unknown, key: string): unknown {
  return Object.hasOwn(Object(outer), key) ? (outer as Json)[key] : undefined;
}

/** One for each morph target. */
function weightsOf({ meshes }: GLTF.IGLTF, { weights, mesh = -1 }: GLTF.INode): number[] {
  const own = meshes?.[mesh];
  return (own?.primitives[0]?.targets ?? []).map((_, at) => (weights ?? own?.weights)?.[at] ?? 0);
}

/** Only what is changed, and what holds it, is copied, so the rest keeps its identity. */
export function withValues(json: GLTF.IGLTF, changes: readonly (readonly [Target, number[]])[]): GLTF.IGLTF {
  const posed = { ...json };
  const copies = new Set<unknown>();
  for (const [{ keys, size }, values] of changes) {
    let holder = posed as Record<string, unknown>;
    for (const key of keys.slice(0, -1)) {
      const part = holder[key];
      if (key === "weights") holder[key] = weightsOf(posed, holder);
      else if (!copies.has(part)) holder[key] = Array.isArray(part) ? [...part] : { ...(part as Json) };
      holder = holder[key] as Record<string, unknown>;
      copies.add(holder);
    }
    const key = keys[keys.length - 1];
    holder[key] = key === "visible" ? values[0] !== 0 : size === 1 ? values[0] : values;
  }
  return posed;
}
