// The parts of a glTF document that any of its scenes can show. The rest is not read, so it cannot be at fault.

import type { GLTF } from "@gltf-transform/core";
import { entryOf, extensionOf } from "./document.js";
import { rootsOf } from "./nodes.js";

export interface Used {
  /** All of them if there are skins, since a joint need not be in a scene. */
  readonly nodes: ReadonlySet<number>;
  readonly meshes: ReadonlySet<number>;
  readonly materials: ReadonlySet<number>;
  readonly primitives: readonly GLTF.IMeshPrimitive[];
}

export interface Variants {
  readonly variants?: readonly { readonly name?: string }[];
  readonly mappings?: readonly { readonly material: number; readonly variants: readonly number[] }[];
}

export const VARIANTS = "KHR_materials_variants";

export function usedIn(json: GLTF.IGLTF): Used {
  const nodes = new Set(json.scenes?.length ? json.scenes.flatMap((scene) => scene.nodes ?? []) : rootsOf(json));
  const meshes = new Set<number>();
  // A set's loop goes on to what is added during it.
  for (const index of nodes) {
    const { children = [], mesh } = entryOf(json.nodes, index, "node");
    for (const child of children) nodes.add(child);
    if (mesh !== undefined) meshes.add(mesh);
  }
  const primitives = [...meshes].flatMap((index) => entryOf(json.meshes, index, "mesh").primitives);
  const materials = primitives.flatMap((primitive) =>
    [primitive, ...(extensionOf<Variants>(primitive, VARIANTS)?.mappings ?? [])].flatMap(({ material }) =>
      material === undefined ? [] : [material],
    ),
  );
  return {
    nodes: json.skins ? new Set(json.nodes?.keys()) : nodes,
    meshes,
    materials: new Set(materials.sort((a, b) => a - b)),
    primitives,
  };
}
