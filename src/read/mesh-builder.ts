import type { Mesh } from "../scene/mesh.js";
import { IntList } from "../util/arrays.js";
import { counted, InputError } from "../util/errors.js";
import { LIMITS } from "../util/limits.js";

/** Collects polygons corner by corner. */
export class FaceList {
  readonly corners = new IntList();
  shortFaces = 0;
  private readonly starts = new IntList();
  private readonly file: string;

  constructor(file: string) {
    this.file = file;
    this.starts.push(0);
  }

  get count(): number {
    return this.starts.length - 1;
  }

  /** Makes a face of the corners since the last one, and returns true, or drops them if they are too few. */
  endFace(): boolean {
    const { corners, starts } = this;
    if (corners.length - starts.items[this.count] < 3) {
      corners.length = starts.items[this.count];
      this.shortFaces++;
      return false;
    }
    starts.push(corners.length);
    checkTriangles(corners.length - 2 * this.count, this.file);
    return true;
  }

  finish(): Pick<Mesh, "corners" | "faceStarts" | "parts"> {
    const { corners, starts, count } = this;
    return {
      corners: corners.items.subarray(0, starts.items[count]),
      faceStarts: starts.items[count] > 3 * count ? starts.items.subarray(0, starts.length) : undefined,
      parts: count > 0 ? [{ firstFace: 0, smoothingGroup: 1 }] : [],
    };
  }
}

export function checkTriangles(count: number, file: string): void {
  if (count > LIMITS.triangles)
    throw new InputError(`the model has more than ${counted(LIMITS.triangles, "triangle")}`, { file });
}

export function checkVertices(count: number, file: string): void {
  if (count > LIMITS.vertices)
    throw new InputError(`the model has more than ${counted(LIMITS.vertices, "vertex", "vertices")}`, { file });
}

/** Marks that make every vertex a point. */
export function everyPoint(vertices: number): Int32Array {
  return new Int32Array(2 * vertices).map((_, at) => at >> 1);
}
