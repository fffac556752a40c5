// PLY, as text or in either byte order.

import { WHITE } from "../math/color.js";
import type { Mesh } from "../scene/mesh.js";
import { textureOf } from "../scene/texture.js";
import { Growable, IntList } from "../util/arrays.js";
import { counted, InputError } from "../util/errors.js";
import { Cursor } from "./cursor.js";
import { checkVertices, everyPoint, FaceList } from "./mesh-builder.js";
import { type Element, type Property, readPlyHeader, type Scalar } from "./ply-header.js";
import { type Model, modelOf, type Reading } from "./reading.js";
import { asUtf8, type Source } from "./source.js";
import { decodeVertexColors } from "./vertex-colors.js";

const ATTRIBUTES = {
  positions: ["x", "y", "z"],
  normals: ["nx", "ny", "nz"],
  colors: ["red|r|diffuse_red", "green|g|diffuse_green", "blue|b|diffuse_blue"],
  uvs: ["s|u|texture_u", "t|v|texture_v"],
};

export async function readPly(source: Source, reading: Reading): Promise<Model> {
  const cursor = new Cursor(asUtf8(source));
  const { format, elements, textureFile } = readPlyHeader(cursor);
  const body = new PlyBody(cursor, source.name, format);
  let room = source.size - cursor.position + 1;
  for (const { name, count, properties } of elements) {
    room -=
      count *
      properties.reduce((sum, { type, lengthType }) => sum + (format === "ascii" ? 2 : (lengthType ?? type).bytes), 0);
    if (room < 0)
      throw new InputError(`the header says ${counted(count, `${name} element`)}, but the file is too short for that`, {
        file: source.name,
      });
  }
  const vertices = elements.find(({ name }) => name === "vertex");
  if (!vertices?.count) throw new InputError("the model has no vertices", { file: source.name });
  for (const element of elements) {
    if (element === vertices) body.readVertices(element);
    else body.readOthers(element, vertices.count);
  }

  const mesh = body.finish(reading);
  const image =
    textureFile !== undefined && mesh.uvs && (await reading.findImage(source.name, textureFile, { file: source.name }));
  const material = image ? { diffuse: WHITE, diffuseMap: textureOf(image) } : undefined;
  return modelOf({ ...mesh, parts: mesh.parts.map((part) => ({ ...part, material })) });
}

class PlyBody {
  private readonly cursor: Cursor;
  private readonly file: string;
  private readonly isText: boolean;
  private readonly isLittleEndian: boolean;
  private positions: Float64Array = new Float64Array(0);
  private readonly values: Partial<Record<"normals" | "colors" | "uvs", Float32Array>> = {};
  private readonly faces: FaceList;
  private readonly cornerUvs = new Growable(Float32Array);
  private readonly edges = new IntList();

  constructor(cursor: Cursor, file: string, format: string) {
    this.cursor = cursor;
    this.file = file;
    this.isText = format === "ascii";
    this.isLittleEndian = format === "binary_little_endian";
    this.faces = new FaceList(file);
  }

  readVertices({ count, properties }: Element): void {
    checkVertices(count, this.file);
    const slots = new Map<
      Property,
      { array: Float32Array | Float64Array; offset: number; size: number; full: number }
    >();
    for (const [attribute, names] of Object.entries(ATTRIBUTES)) {
      const found = names.map((choices) =>
        properties.find(({ name, lengthType }) => !lengthType && choices.split("|").includes(name)),
      );
      if (found.includes(undefined)) {
        if (attribute === "positions")
          throw new InputError("the vertices need the properties x, y and z", { file: this.file });
        continue;
      }
      const array = new (attribute === "positions" ? Float64Array : Float32Array)(count * names.length);
      if (array instanceof Float64Array) this.positions = array;
      else this.values[attribute as "uvs"] = array;
      for (const [offset, property] of (found as Property[]).entries()) {
        slots.set(property, {
          array,
          offset,
          size: names.length,
          full: attribute === "colors" ? property.type.full : 1,
        });
      }
    }
    const targets = properties.map((property) => slots.get(property));
    for (let vertex = 0; vertex < count; vertex++) {
      for (let at = 0; at < properties.length; at++) {
        const target = targets[at];
        const value = target ? this.next(properties[at].type) : this.skip(properties[at]);
        if (!target) continue;
        if (Number.isFinite(value)) target.array[vertex * target.size + target.offset] = value / target.full;
        else if (target.array === this.positions)
          throw this.error(`vertex ${vertex} has a coordinate that is not a finite number`);
      }
    }
  }

  readOthers({ name, count, properties }: Element, vertexCount: number): void {
    const isStrips = name === "tristrips";
    const list =
      name === "face" || isStrips
        ? properties.find((property) => property.lengthType && /^vertex_ind(ex|ices)$/.test(property.name))
        : undefined;
    if (name === "face" && count > 0 && !list)
      throw new InputError("the faces need a list named vertex_indices", { file: this.file });
    const index = (type: Scalar): number => {
      const value = this.next(type);
      if ((Number.isInteger(value) && value >= 0 && value < vertexCount) || (isStrips && value === -1)) return value;
      throw this.error(
        `a ${name} names vertex ${value}, but the file has ${counted(vertexCount, "vertex", "vertices")}, counted from 0`,
      );
    };
    for (let item = 0; item < count && properties.length > 0; item++) {
      for (const property of properties) {
        if (property === list) this.readCorners(this.lengthOf(property), () => index(property.type), isStrips);
        else if (name === "edge" && !property.lengthType && /^vertex[12]$/.test(property.name))
          this.edges.push(index(property.type));
        else if (name === "face" && property.lengthType && property.name === "texcoord") {
          for (let left = this.lengthOf(property); left > 0; left--)
            this.cornerUvs.append([this.next(property.type) || 0]);
        } else this.skip(property);
      }
    }
  }

  finish(reading: Reading): Mesh {
    const { positions, edges, values } = this;
    const faces = this.faces.finish();
    const { corners } = faces;
    reading.warnOfShortFaces(this.faces.shortFaces, this.file);
    const hasCornerUvs = corners.length > 0 && this.cornerUvs.length === 2 * corners.length;
    const ends =
      edges.length > 1
        ? edges.items.subarray(0, edges.length & ~1)
        : corners.length === 0 && everyPoint(positions.length / 3);
    return {
      ...faces,
      positions,
      colors: values.colors && decodeVertexColors(values.colors),
      normals: values.normals && { values: values.normals, indices: corners },
      uvs: hasCornerUvs
        ? { values: this.cornerUvs.finish(), indices: corners.map((_, at) => at) }
        : values.uvs && { values: values.uvs, indices: corners },
      marks: ends ? [{ ends }] : undefined,
    };
  }

  /** In a strip each vertex makes a triangle with the two before it, turned the other way each time, and −1 starts anew. */
  private readCorners(length: number, next: () => number, isStrip: boolean): void {
    const { faces } = this;
    for (let k = 0, a = -1, b = -1, isOdd = false; k < length; k++) {
      const c = next();
      if (!isStrip) faces.corners.push(c);
      else if (a >= 0 && b >= 0 && c >= 0) {
        for (const corner of isOdd ? [b, a, c] : [a, b, c]) faces.corners.push(corner);
        faces.endFace();
      }
      isOdd = c >= 0 && !isOdd;
      a = b;
      b = c;
    }
    if (!isStrip) faces.endFace();
  }

  private next(type: Scalar): number {
    const { cursor } = this;
    return this.isText ? cursor.number(true) : type.get(cursor.view, cursor.take(type.bytes), this.isLittleEndian);
  }

  private lengthOf({ lengthType }: Property): number {
    const length = lengthType ? this.next(lengthType) : 1;
    if (!Number.isInteger(length) || length < 0) throw this.error(`a list cannot have the length ${length}`);
    return length;
  }

  private skip(property: Property): number {
    for (let left = this.lengthOf(property); left > 0; left--) this.next(property.type);
    return 0;
  }

  private error(cause: string): InputError {
    return this.isText ? this.cursor.error(cause) : new InputError(cause, { file: this.file });
  }
}
