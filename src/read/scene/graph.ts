// Flattens the scene graph into objects. A definition's geometry is built once, however often it is used.

import type { InlineMesh } from "../../geometry/shapes/schema.js";
import { type Affine, IDENTITY, inOrder } from "../../math/affine.js";
import { linearColor } from "../../math/color.js";
import { length } from "../../math/vec3.js";
import { didYouMean } from "../../options/suggest.js";
import type { KeyPath } from "../../options/validate.js";
import type { Material } from "../../scene/material.js";
import { type Mesh, sizeOf } from "../../scene/mesh.js";
import { precisionOf } from "../../scene/precision.js";
import type { SceneObject } from "../../scene/scene.js";
import { Tally } from "../../scene/tally.js";
import type { Choice, Offers } from "../../scene/variation.js";
import { counted, InputError, quoted } from "../../util/errors.js";
import { LIMITS } from "../../util/limits.js";
import { UnreadableFile } from "../files/source.js";
import type { Model } from "../reading.js";
import type { ObjectDescription, WrittenScene } from "./schema.js";
import { type Refusal, ShapeList, type SharedShape } from "./shapes.js";
import { transformOf } from "./transforms.js";

export interface GraphContext {
  readonly materials: ReadonlyMap<string, Material>;
  readModel(name: string): Promise<Model>;
  readonly refusal: Refusal;
  /** Whether to stop once every model file has been read. */
  readonly isSurvey?: boolean;
}

/** A checked node. Those of a definition are shared by all its uses. */
interface Node extends Pick<SceneObject, "name" | "material" | "crease"> {
  readonly transform: Affine;
  readonly parts: readonly SceneObject[];
  readonly variation?: Model["variation"];
  /** The length of its model's unit, if that has one. */
  readonly millimetres?: number;
  readonly shape?: SharedShape;
  readonly children: readonly Node[];
  /** How many nodes and parts it expands to, and how deeply. */
  readonly size: number;
  readonly depth: number;
}

export interface Graph {
  /** What each of its models has to choose from. */
  readonly offers: readonly Offers[];
  /** The length of a unit, if its models say. */
  readonly millimetres?: number;
  objects(choice?: Choice): SceneObject[];
}

export async function flatten(
  { objects, definitions = {} }: WrittenScene,
  { materials, readModel, refusal, isSurvey }: GraphContext,
): Promise<Graph> {
  const defined = new Map<string, Node>();
  const open: string[] = [];
  const shapes = new ShapeList();
  const offers = new Set<Offers>();
  // Every file is used at least once, so there is no need to read on once they pass a limit.
  const [files, read] = [new Set<readonly SceneObject[]>(), new Tally()];

  const definition = async (name: string, path: KeyPath): Promise<Node> => {
    if (!Object.hasOwn(definitions, name))
      throw await refusal(`no definition is named ${quoted(name)}${didYouMean(name, Object.keys(definitions))}`, path);
    if (open.includes(name))
      throw await refusal(
        `definitions use each other: ${[...open.slice(open.indexOf(name)), name].map(quoted).join(" → ")}`,
        path,
      );
    if (open.push(name) > LIMITS.nesting) throw await refusal(`objects are nested over ${LIMITS.nesting} deep`, path);
    const node = defined.get(name) ?? (await build(definitions[name], ["definitions", name]));
    defined.set(open.pop() ?? name, node);
    return node;
  };

  const geometry = async ({ mesh }: ObjectDescription, path: KeyPath): Promise<Model> => {
    try {
      if (typeof mesh !== "string") return { objects: mesh ? [{ mesh: meshOf(mesh), worldFromModel: IDENTITY }] : [] };
      const { objects: parts, variation, millimetres } = await readModel(mesh);
      if (variation) offers.add(variation.offers);
      for (const part of files.has(parts) ? [] : parts) read.add(sizeOf(part.mesh));
      files.add(parts);
      if (read.excess) throw new InputError(read.excess);
      return { objects: parts, variation, millimetres };
    } catch (error) {
      if (!(error instanceof UnreadableFile || (error instanceof InputError && !error.place))) throw error;
      throw await refusal(error instanceof UnreadableFile ? error.asReference : error.message, [...path, "mesh"]);
    }
  };

  const build = async (written: ObjectDescription, path: KeyPath): Promise<Node> => {
    const contents = (["mesh", "shape", "use"] as const).filter((key) => written[key] !== undefined);
    if (contents.length > 1 || !(contents.length || written.children))
      throw await refusal('an object needs one of "mesh", "shape" and "use", or "children"', path);
    const material = written.material === undefined ? undefined : materials.get(written.material.normalize());
    if (written.material !== undefined && !material) {
      throw await refusal(
        `no material is named ${quoted(written.material)}${didYouMean(written.material, [...materials.keys()])}`,
        [...path, "material"],
      );
    }
    const { objects: parts, variation, millimetres } = await geometry(written, path);
    const children = written.use === undefined ? [] : [await definition(written.use, [...path, "use"])];
    for (const [index, child] of (written.children ?? []).entries())
      children.push(await build(child, [...path, "children", index]));
    const size = children.reduce((sum, child) => sum + child.size, Math.max(1, parts.length));
    const depth = children.reduce((most, child) => Math.max(most, child.depth + 1), 1);
    if (depth > LIMITS.nesting) throw await refusal(`objects are nested over ${LIMITS.nesting} deep`, path);
    return {
      transform: [written, ...(written.transform ?? [])].map(transformOf).reduce((a, b) => inOrder(a, b)),
      name: written.name,
      material,
      crease: written.crease,
      parts,
      variation,
      millimetres,
      shape: written.shape && shapes.add(written.shape, [...path, "shape"]),
      children,
      size,
      depth,
    };
  };

  const roots: Node[] = [];
  for (const [index, written] of objects.entries()) roots.push(await build(written, ["objects", index]));
  if (roots.reduce((sum, { size }) => sum + size, 0) > LIMITS.objects)
    throw await refusal(`the scene expands to over ${counted(LIMITS.objects, "object")}`, ["objects"]);
  if (isSurvey) return { offers: [], objects: () => [] };

  const meshes = new Tally();
  const count = ({ parts, shape, children }: Node): void => {
    for (const { mesh } of parts) meshes.add(sizeOf(mesh));
    if (shape) shape.uses++;
    children.forEach(count);
  };
  roots.forEach(count);
  if (meshes.excess) throw await refusal(meshes.excess, ["objects"]);
  await shapes.build(meshes, refusal);
  return { offers: [...offers], millimetres: sharedUnit(roots), objects: (choice) => expandAll(roots, choice) };
}

/** The unit of the models that have one and are placed at their own size, if they agree. */
function sharedUnit(roots: readonly Node[]): number | undefined {
  const units = new Set<number>();
  const visit = ({ transform, millimetres, children }: Node, worldFromParent: Affine): void => {
    if (!millimetres && children.length === 0) return;
    const worldFromNode = inOrder(transform, worldFromParent);
    if (millimetres && keepsSize(worldFromNode)) units.add(millimetres);
    for (const child of children) visit(child, worldFromNode);
  };
  for (const root of roots) visit(root, IDENTITY);
  return units.size === 1 ? [...units][0] : undefined;
}

/** A rotation that is written to three or four digits changes a length a little. */
function keepsSize(m: Affine): boolean {
  return [0, 1, 2].every((axis) => Math.abs(length([m[axis], m[axis + 4], m[axis + 8]]) - 1) < 1e-3);
}

function expandAll(roots: readonly Node[], choice: Choice | undefined): SceneObject[] {
  const flat: SceneObject[] = [];
  const expand = (node: Node, parent: Omit<SceneObject, "mesh">): void => {
    const own = {
      name: node.name ?? parent.name,
      material: node.material ?? parent.material,
      crease: node.crease ?? parent.crease,
      worldFromModel: inOrder(node.transform, parent.worldFromModel),
    };
    const built = node.shape?.mesh;
    const parts = (choice && node.variation?.choose(choice).objects) ?? node.parts;
    const placed: readonly SceneObject[] = built ? [{ mesh: built, worldFromModel: IDENTITY }] : parts;
    for (const { name, mesh, worldFromModel } of placed)
      flat.push({ ...own, name: own.name ?? name, mesh, worldFromModel: inOrder(worldFromModel, own.worldFromModel) });
    for (const child of node.children) expand(child, own);
  };
  for (const root of roots) expand(root, { worldFromModel: IDENTITY });
  return flat;
}

function meshOf({ vertices, faces, normals, uvs, colors }: InlineMesh): Mesh {
  const corners = Int32Array.from(faces.flat());
  const stray = corners.find((vertex) => vertex >= vertices.length);
  if (stray !== undefined)
    throw new InputError(`a face names vertex ${stray}, but there are ${vertices.length}, counted from 0`);
  if ([normals, uvs, colors].some((list) => list && list.length !== vertices.length))
    throw new InputError("normals, uvs and colors need one entry for each vertex");
  let end = 0;
  const positions = Float64Array.from(vertices.flat());
  return {
    positions,
    precision: precisionOf(positions),
    corners,
    faceStarts: Int32Array.from([0, ...faces.map((face) => (end += face.length))]),
    normals: normals && { values: Float32Array.from(normals.flat()), indices: corners },
    uvs: uvs && { values: Float32Array.from(uvs.flat()), indices: corners },
    colors: colors && Float32Array.from(colors.flatMap(linearColor)),
    parts: [{ firstFace: 0, smoothingGroup: 1 }],
  };
}
