// What must hold of a glTF document before it is decoded, so that a false count cannot ask for memory.

import type { GLTF } from "@gltf-transform/core";
import { InputError, quoted } from "../../util/errors.js";
import { LIMITS } from "../../util/limits.js";
import { DRACO, meshoptOf } from "./compression.js";
import { ARRAY_TYPES, COMPONENTS } from "./document.js";
import { EXTENSIONS_READ } from "./extensions.js";

/** Accessors may share their bytes, or be sparse or compressed, but not so that a small file unpacks to gigabytes. */
const MOST_EXPANSION = 16;
const MOST_COMPRESSION = 128;
const FREE_BYTES = 64 << 20;
const NUMERIC =
  /Factor$|^(matrix|translation|rotation|scale|offset|weights|color|intensity|alphaCutoff|yfov|[xy]mag|znear)$/;
/** That of a texture's transform in a material's extension. */
const DEEPEST_NUMBER = 6;

export function checkGltf(json: GLTF.IGLTF, buffers: readonly Uint8Array[], file: string): void {
  const refuse = (cause: string): never => {
    throw new InputError(cause, { file });
  };
  const views = json.bufferViews ?? [];
  const isCompressed = views.some(meshoptOf) || json.extensionsUsed?.includes(DRACO);
  const stored = [...new Set(buffers)].reduce((sum, bytes) => sum + bytes.length, 0);
  let room = FREE_BYTES + (isCompressed ? MOST_COMPRESSION : MOST_EXPANSION) * stored;
  for (const [index, view] of views.entries()) {
    const packing = meshoptOf(view);
    const { buffer, byteOffset = 0, byteLength } = packing ?? view;
    if (!(byteOffset >= 0 && byteLength >= 0 && byteOffset + byteLength <= (buffers[buffer]?.length ?? 0)))
      refuse(`buffer view ${index} runs past the end of its buffer`);
    room -= packing ? packing.count * packing.byteStride : 0;
    if (packing && !(packing.count * packing.byteStride >= view.byteLength && view.byteLength >= 0 && room >= 0))
      refuse(`buffer view ${index} claims more than the file holds`);
  }
  for (const [index, { bufferView, byteOffset = 0, count, type, componentType, sparse }] of (
    json.accessors ?? []
  ).entries()) {
    const size = COMPONENTS[type] * ARRAY_TYPES[componentType]?.BYTES_PER_ELEMENT;
    if (Number.isNaN(size)) refuse(`accessor ${index} has no known type and component type`);
    const view = bufferView === undefined ? undefined : views[bufferView];
    if (bufferView !== undefined && !view) refuse(`accessor ${index} names a buffer view that does not exist`);
    room -= size * (count + Math.abs(sparse?.count ?? 0));
    const fits =
      bufferView === undefined ||
      byteOffset + (count - 1) * (view?.byteStride ?? size) + size <= (view?.byteLength ?? 0);
    if (!(Number.isInteger(count) && count >= 0 && byteOffset >= 0 && fits && room >= 0))
      refuse(`accessor ${index} claims more than the file holds`);
  }
  checkHierarchy(json.nodes ?? [], refuse);
  for (const part of ["materials", "nodes", "meshes", "cameras", "extensions"] as const)
    checkNumbers(json[part], part, refuse, 0);
}

/** An exporter that meets NaN writes null. */
function checkNumbers(value: unknown, path: string, refuse: (cause: string) => never, depth: number): void {
  if (typeof value !== "object" || value === null || depth > DEEPEST_NUMBER) return;
  for (const [key, inner] of Object.entries(value)) {
    if (key === "extras" || key === "attributes" || (key === "extensions" && path.startsWith("nodes"))) continue;
    if (path.endsWith("extensions") && !EXTENSIONS_READ.has(key)) continue;
    if (!NUMERIC.test(key)) checkNumbers(inner, `${path}.${key}`, refuse, depth + 1);
    else if (inner !== null && ![inner].flat().every(Number.isFinite))
      refuse(`${quoted(`${path}.${key}`)} holds something that is not a number`);
  }
}

function checkHierarchy(nodes: readonly GLTF.INode[], refuse: (cause: string) => never): void {
  if (nodes.length > LIMITS.objects) refuse(`the file has more than ${LIMITS.objects} nodes`);
  const nameOf = (index: number): string => (nodes[index].name ? quoted(String(nodes[index].name)) : `node ${index}`);
  const parents = new Map<number, number>();
  for (const [index, { children = [] }] of nodes.entries()) {
    for (const child of children) {
      if (!nodes[child])
        refuse(`${nameOf(index)} has a child, ${JSON.stringify(child).slice(0, 20)}, that does not exist`);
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
