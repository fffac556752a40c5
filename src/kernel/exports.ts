// The types of what assembly/index.ts exports. An array must come from the heap; the kernel receives its address.

type Ints = Int32Array;
type Floats = Float32Array;
type Doubles = Float64Array;
type Bytes = Uint8Array;

/** Values that the kernel reads by name. They keep their value until bound again. */
export interface Bindings {
  /** x, y, z of each vertex in stage space. */
  positions: Doubles;
  /** The same in single precision. This and the next two have four floats to an element. */
  points: Floats;
  normals: Floats;
  /** A tint for each vertex, if any mesh has colours. */
  colors: Floats | undefined;
  /** Three vertices and a material for each triangle. */
  triangles: Ints;
  /** Three normals and a face for each triangle. */
  triangleNormals: Ints;
  /** Centre, normal and tint of each face. */
  facets: Floats;
  vertexCount: number;
  triangleCount: number;

  /** A packed Projection. */
  camera: Doubles;
  perspective: boolean;
  width: number;
  height: number;
  /** 1 drops back faces, −1 front faces, 0 neither. */
  culled: number;
  /** x, y, outcode and nearness (a float) of each vertex. */
  screenVertices: Ints;

  samples: number;
  /** x, y of each sample within its pixel, from 0 to 255. */
  sampleOffsets: Ints;
  /** A band has 2^bandShift rows. */
  bandShift: number;
  bandCount: number;
  /** The length of a line of ids or depths. */
  pitch: number;

  /** Triangles to a binning task. */
  chunkSize: number;
  reaches: Ints;
  binCursors: Ints;
  binStarts: Ints;
  binEntries: Ints;
  clipped: Ints;

  shading: number;
  materials: Floats;
  lights: Floats;
  lightCount: number;
  surround: Floats;
  backgroundPixel: number;
  srgbTable: Bytes;

  bandIds: Ints;
  bandDepths: Floats;
  bandPixels: Bytes;
  quads: Bytes;

  objPositions: Doubles;
  objColors: Floats;
  objUvs: Floats;
  objNormals: Floats;
  objCorners: Ints;
  objCornerUvs: Ints;
  objCornerNormals: Ints;
  objFaceEnds: Ints;
}

/** Numbers that both sides read and write. */
export type Counter =
  | "scanAt"
  | "scanLine"
  | `obj${"Vertex" | "Color" | "Uv" | "Normal" | "Corner" | "Face"}Count`
  | `obj${"Vertices" | "Uvs" | "Normals" | "Corners"}Before`
  | `objHighest${"Vertex" | "VertexLine" | "Uv" | "Normal"}`
  | "objShortFaces";

/** Functions of (task, taskCount) that any thread may run. One that returns 0 ends its task. */
export type Step = "projectVertices" | "countBins" | "fillBins" | "fillDepthBand" | "shadeBand";

/** Functions that the main thread calls. Each is described where it is defined. */
export interface Functions {
  scanObj(from: Bytes, to: Bytes, line: number): number;
  placeVertices(
    first: number,
    count: number,
    matrix: Doubles,
    corners: Ints,
    cornerCount: number,
    used: Bytes,
    bounds: Doubles,
  ): void;
  settleVertices(originX: number, originY: number, originZ: number, scale: number): void;
  placeNormals(
    given: Floats,
    count: number,
    matrix: Doubles,
    first: number,
    cornerNormals: Ints,
    cornerCount: number,
  ): number;
  computeNormals(
    firstVertex: number,
    vertexCount: number,
    corners: Ints,
    faceStarts: Ints,
    faceGroups: Ints,
    faceCount: number,
    side: number,
    cosCrease: number,
    first: number,
    cornerNormals: Ints,
    faceNormals: Floats,
    states: Ints,
    ringEnds: Ints,
    rings: Ints,
  ): number;
  addTriangles(
    first: number,
    firstVertex: number,
    firstFace: number,
    corners: Ints,
    cornerNormals: Ints,
    faceStarts: Ints,
    faceMaterials: Ints,
    faceCount: number,
    triangulation: Ints | undefined,
    mirrored: boolean,
  ): void;
  addFacets(firstFace: number, firstVertex: number, corners: Ints, faceStarts: Ints, faces: number, side: number): void;
  support(x: number, y: number, z: number): number;
  binClipped(index: number): void;
  layOutBins(chunks: number): number;
  filterRows(from: Bytes, to: Bytes, rowBytes: number, rows: number, adler: number): number;
}
