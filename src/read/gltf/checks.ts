// What must hold of a glTF document before it is decoded, so that a false count cannot ask for memory.

import type { GLTF } from "@gltf-transform/core";
import { InputError, quoted } from "../../util/errors.js";
import { LIMITS } from "../../util/limits.js";

const EXTENSIONS = [
  "KHR_mesh_quantization",
  "KHR_texture_transform",
  "KHR_materials_unlit",
  "KHR_materials_emissive_strength",
];
const COMPONENTS: Record<string, number> = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 };
const COMPONENT_BYTES: Record<number, number> = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 };
/** Accessors may share their bytes, or be sparse, but not so that a small file unpacks to gigabytes. */
const MOST_EXPANSION = 16;
const FREE_BYTES = 64 << 20;

export function checkGltf(
  json: GLTF.IGLTF,
  resources: Record<string, Uint8Array>,
  binaryName: string,
  file: string,
): void {
  const refuse = (cause: string): never => {
    throw new InputError(cause, { file });
  };
  if (!String(json.asset.version).startsWith("2."))
    refuse(`this is glTF ${json.asset.version}; only version 2 is read`);
  const unknown = json.extensionsRequired?.filter((name) => !EXTENSIONS.includes(name)) ?? [];
  if (unknown.length > 0)
    refuse(`the file requires ${unknown.map(quoted).join(" and ")}, which this renderer does not read`);

  const views = json.bufferViews ?? [];
  for (const [index, { buffer, byteOffset = 0, byteLength }] of views.entries()) {
    const held = resources[json.buffers?.[buffer]?.uri ?? binaryName]?.length ?? 0;
    if (!(byteOffset >= 0 && byteLength >= 0 && byteOffset + byteLength <= held))
      refuse(`buffer view ${index} runs past the end of its buffer`);
  }
  let room = FREE_BYTES + MOST_EXPANSION * Object.values(resources).reduce((sum, bytes) => sum + bytes.length, 0);
  for (const [index, { bufferView, byteOffset = 0, count, type, componentType, sparse }] of (
    json.accessors ?? []
  ).entries()) {
    const size = COMPONENTS[type] * COMPONENT_BYTES[componentType];
    const view = bufferView === undefined ? undefined : views[bufferView];
    room -= size * (count + (sparse?.count ?? 0));
    const fits =
      bufferView === undefined ||
      byteOffset + (count - 1) * (view?.byteStride ?? size) + size <= (view?.byteLength ?? 0);
    if (!(Number.isInteger(count) && count >= 0 && byteOffset >= 0 && fits && room >= 0))
      refuse(`accessor ${index} claims more than the file holds`);
  }
  checkHierarchy(json.nodes ?? [], refuse);
}

function checkHierarchy(nodes: readonly GLTF.INode[], refuse: (cause: string) => never): void {
  if (nodes.length > LIMITS.objects) refuse(`the file has more than ${LIMITS.objects} nodes`);
  const nameOf = (index: number): string => (nodes[index].name ? quoted(String(nodes[index].name)) : `node ${index}`);
  const parents = new Map<number, number>();
  for (const [index, { children = [] }] of nodes.entries()) {
    for (const child of children) {
      if (!nodes[child]) refuse(`${nameOf(index)} has a child, ${child}, that does not exist`);
      if (parents.has(child)) refuse(`${nameOf(child)} has two parents`);
      parents.set(child, index);
    }
  }
  const visitors = new Map<number, number>();
  for (const start of nodes.keys()) {
    let node: number | undefined = start;
    for (; node !== undefined && !visitors.has(node); node = parents.get(node)) visitors.set(node, start);
    if (node === undefined || visitors.get(node) !== start) continue;
    const cycle = [node];
    do cycle.push(parents.get(cycle[cycle.length - 1]) ?? node);
    while (cycle.at(-1) !== node && cycle.length < 20);
    refuse(`nodes contain each other: ${cycle.reverse().map(nameOf).join(" → ")}`);
  }
}
