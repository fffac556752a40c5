// The shapes of one scene. Identical ones share a mesh, and all are counted before any is built.

import type { ShapeDescription } from "../../geometry/shapes/schema.js";
import type { KeyPath } from "../../options/validate.js";
import { type Mesh, type MeshSize, sizeOf } from "../../scene/mesh.js";
import { Tally } from "../../scene/tally.js";
import { InputError } from "../../util/errors.js";

export type Refusal = (text: string, path: KeyPath) => Promise<InputError>;

export interface SharedShape {
  readonly description: ShapeDescription;
  /** Where the scene first has it. */
  readonly path: KeyPath;
  uses: number;
  mesh?: Mesh;
}

export class ShapeList {
  private readonly shapes = new Map<string, SharedShape>();

  add(description: ShapeDescription, path: KeyPath): SharedShape {
    const key = JSON.stringify(description, Object.keys(description).sort());
    const shape = this.shapes.get(key) ?? { description, path, uses: 0 };
    this.shapes.set(key, shape);
    return shape;
  }

  /** Gives each shape its mesh. `others` is the size of the rest of the scene. */
  async build(others: MeshSize, refusal: Refusal): Promise<void> {
    if (this.shapes.size === 0) return;
    const [{ shapeSize }, { shapeMesh }] = [
      await import("../../geometry/shapes/size.js"),
      await import("../../geometry/shapes/shapes.js"),
    ];
    const excessBy = async (measure: (shape: SharedShape) => MeshSize): Promise<string | undefined> => {
      const tally = new Tally().add(others);
      for (const shape of this.shapes.values()) {
        try {
          if (tally.add(measure(shape), shape.uses).excess) break;
        } catch (error) {
          throw error instanceof InputError ? await refusal(error.message, shape.path) : error;
        }
      }
      return tally.excess;
    };
    const foreseen =
      (await excessBy(({ description }) => shapeSize(description, false))) &&
      (await excessBy(({ description }) => shapeSize(description, true)));
    // Some counts are too low, so the meshes have the last word.
    const built = (shape: SharedShape): MeshSize => {
      shape.mesh = shapeMesh(shape.description);
      return sizeOf(shape.mesh);
    };
    const excess = foreseen ?? (await excessBy(built));
    if (excess) throw await refusal(excess, ["objects"]);
  }
}
