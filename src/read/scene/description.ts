// What `createScene` takes: all that a scene file may hold, with typed arrays and pictures in place of lists and names.

import type { Bytes } from "../files/memory.js";
import type { WrittenScene } from "./schema.js";

export type Floats = Float32Array | Float64Array;
export type Integers =
  | Uint8Array
  | Uint8ClampedArray
  | Uint16Array
  | Uint32Array
  | BigUint64Array
  | Int8Array
  | Int16Array
  | Int32Array
  | BigInt64Array;

/** sRGB red, green, blue and straight alpha, a byte each, top row first. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array | Uint8ClampedArray;
}

/** A picture's pixels, or the bytes of its file. */
export type Picture = Pixels | Bytes;

/** Any list may be read-only, and a tuple's length is checked only when the scene is built. */
type Loose<T> = T extends readonly (infer Item)[]
  ? readonly Loose<Item>[]
  : T extends object
    ? { [Key in keyof T]: Loose<T[Key]> }
    : T;

type Written = Loose<WrittenScene>;
type WrittenObject = Written["objects"][number];
type WrittenMesh = Exclude<WrittenObject["mesh"], string | undefined>;
type WrittenMaterial = NonNullable<Written["materials"]>[string];
type WrittenEnvironment = NonNullable<Written["environment"]>;
type WrittenTexture = NonNullable<WrittenMaterial["diffuseMap"]>;
type Placing = Omit<Extract<WrittenTexture, { file: string }>, "file">;

interface MeshDescription {
  vertices: WrittenMesh["vertices"] | Floats;
  /** A typed array has three vertices for each triangle. */
  faces: WrittenMesh["faces"] | Integers;
  normals?: WrittenMesh["normals"] | Floats;
  uvs?: WrittenMesh["uvs"] | Floats;
  /** Floats are linear, and bytes are sRGB. */
  colors?: WrittenMesh["colors"] | Floats | Uint8Array | Uint8ClampedArray;
}

interface ObjectDescription extends Omit<WrittenObject, "mesh" | "children"> {
  readonly mesh?: string | MeshDescription;
  readonly children?: readonly ObjectDescription[];
}

type TextureDescription = WrittenTexture | Bytes | (Pixels & Placing) | ({ file: Picture } & Placing);

type MaterialDescription = {
  [Key in keyof WrittenMaterial]: Key extends `${string}Map` ? TextureDescription | undefined : WrittenMaterial[Key];
};

export interface SceneDescription extends Omit<Written, "objects" | "definitions" | "materials" | "environment"> {
  objects: readonly ObjectDescription[];
  definitions?: Record<string, ObjectDescription>;
  materials?: Record<string, MaterialDescription>;
  environment?: Omit<WrittenEnvironment, "map"> & {
    map?: Record<keyof NonNullable<WrittenEnvironment["map"]>, string | Picture>;
  };
}
