// Finishes reading what only `pbr` shading draws with, when a job first needs it. Other jobs never pay for it.

import type { Renderer } from "../kernel/renderer.js";
import { length } from "../math/vec3.js";
import type { Material } from "../scene/material.js";
import type { Mesh } from "../scene/mesh.js";
import { materialsIn, type Scene, type SceneObject } from "../scene/scene.js";
import type { DeferredImage, TextureImage } from "../scene/texture.js";
import { ImageDecoder } from "./images/decoder.js";

interface Completed {
  readonly objects: readonly SceneObject[];
  /** About maps that are missing or damaged. */
  readonly warnings: readonly string[];
}

/** An image, or why there is none. */
type Images = ReadonlyMap<DeferredImage, TextureImage | string>;

const completed = new WeakMap<readonly SceneObject[], Completed>();

/** The scene with all its maps and coordinate sets, and thickness in scene units. The same objects give the same again. */
export async function completeForPbr(
  renderer: Renderer,
  scene: Scene,
  threads: number | undefined,
): Promise<{ scene: Scene; warnings: string[] }> {
  const result = completed.get(scene.objects) ?? (await complete(renderer, scene.objects, threads));
  completed.set(scene.objects, result);
  return { scene: { ...scene, objects: result.objects }, warnings: [...result.warnings] };
}

async function complete(
  renderer: Renderer,
  objects: readonly SceneObject[],
  threads: number | undefined,
): Promise<Completed> {
  const materials = materialsIn(objects);
  const wanted = materials.flatMap(({ deferredMaps = {} }) => Object.values(deferredMaps).map(({ image }) => image));
  if (wanted.length === 0 && !materials.some(({ hasMeshThickness }) => hasMeshThickness))
    return { objects, warnings: [] };
  const decoder = new ImageDecoder(renderer, (costMs) => renderer.kernel.workers.start(threads, costMs));
  try {
    const images = await decoder.decodeDeferred(wanted);
    const warnings = [...images.values()].filter((image) => typeof image === "string");
    return { objects: objects.map(completer(images)), warnings };
  } finally {
    decoder.close();
  }
}

/** Objects that shared a mesh or a material still do, unless their glass differs in size. */
function completer(images: Images): (object: SceneObject) => SceneObject {
  const materialAt = remembering((material: Material, stretch) => completeMaterial(material, images, stretch));
  const meshAt = remembering((mesh: Mesh, stretch): Mesh => {
    if (!mesh.parts.some(({ material }) => material?.deferredMaps || material?.hasMeshThickness)) return mesh;
    return {
      ...mesh,
      moreUvs: mesh.deferredUvs ? [...(mesh.moreUvs ?? []), ...mesh.deferredUvs] : mesh.moreUvs,
      parts: mesh.parts.map((part) => ({ ...part, material: part.material && materialAt(part.material, stretch) })),
    };
  });
  return (object) => {
    const { mesh, material } = object;
    if (material) return { ...object, material: materialAt(material, 1) };
    const isSized = mesh.parts[0]?.material?.hasMeshThickness;
    return { ...object, mesh: meshAt(mesh, isSized ? stretchOf(object) : 1) };
  };
}

function completeMaterial(material: Material, images: Images, stretch: number): Material {
  const { physical = {}, deferredMaps = {} } = material;
  const maps = Object.entries(deferredMaps).flatMap(([name, { needsAlpha, ...texture }]) => {
    const image = images.get(texture.image);
    return typeof image === "object" && (image.hasAlpha || !needsAlpha) ? [[name, { ...texture, image }]] : [];
  });
  if (maps.length === 0 && stretch === 1) return material;
  const thickness = physical.thickness && physical.thickness * stretch;
  return { ...material, physical: { ...physical, ...Object.fromEntries(maps), thickness } };
}

/** The mean scale of its axes, to four digits, so that copies which are only turned have the same. */
function stretchOf({ worldFromModel: m }: SceneObject): number {
  const total = [0, 1, 2].reduce((sum, k) => sum + length([m[k], m[4 + k], m[8 + k]]), 0);
  return Number((total / 3).toPrecision(4));
}

function remembering<T>(make: (from: T, stretch: number) => T): (from: T, stretch: number) => T {
  const made = new Map<T, Map<number, T>>();
  return (from, stretch) => {
    const sizes = made.get(from) ?? new Map<number, T>();
    const result = sizes.get(stretch) ?? make(from, stretch);
    made.set(from, sizes.set(stretch, result));
    return result;
  };
}
