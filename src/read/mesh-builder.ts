import type { Mesh } from "../scene/mesh.js";
import { IntList, withRoom } from "../util/arrays.js";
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

/** Numbers the different points that it is given. */
export class Welder {
  private points: Float64Array = new Float64Array(3072);
  private table = new Int32Array(2048);
  private count = 0;
  private readonly key = new Float32Array(3);
  private readonly keyBits = new Int32Array(this.key.buffer);

  indexOf(x: number, y: number, z: number): number {
    const place = this.placeOf(x, y, z);
    if (this.table[place]) return this.table[place] - 1;
    this.points = withRoom(this.points, 3 * this.count + 3);
    this.points[3 * this.count] = x;
    this.points[3 * this.count + 1] = y;
    this.points[3 * this.count + 2] = z;
    this.table[place] = ++this.count;
    if (2 * this.count > this.table.length) {
      this.table = new Int32Array(4 * this.table.length);
      for (let at = 0; at < 3 * this.count; at += 3)
        this.table[this.placeOf(this.points[at], this.points[at + 1], this.points[at + 2])] = at / 3 + 1;
    }
    return this.count - 1;
  }

  positions(): Float64Array {
    return this.points.subarray(0, 3 * this.count);
  }

  private placeOf(x: number, y: number, z: number): number {
    const { table, points, key, keyBits } = this;
    // Measured from the first point, so that a model far from the origin does not hash to a few places.
    key[0] = this.count ? x - points[0] + 0 : 0;
    key[1] = this.count ? y - points[1] + 0 : 0;
    key[2] = this.count ? z - points[2] + 0 : 0;
    let hash = 0;
    for (let k = 0; k < 3; k++) hash = Math.imul(hash ^ (hash >>> 15) ^ keyBits[k] ^ (keyBits[k] >>> 17), 0x9e3779b1);
    let place = hash >>> Math.clz32(table.length - 1);
    for (; table[place]; place = (place + 1) & (table.length - 1)) {
      const at = 3 * (table[place] - 1);
      if (points[at] === x && points[at + 1] === y && points[at + 2] === z) break;
    }
    return place;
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
