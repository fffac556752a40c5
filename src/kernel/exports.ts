// The types of what assembly/index.ts exports. An array must come from the heap; the kernel receives its address.

type Ints = Int32Array;
type Floats = Float32Array;
type Doubles = Float64Array;
type Bytes = Uint8Array;

/** Values that the kernel reads by name. They keep their value until bound again. */
export interface Bindings {
  /** x, y, z of each vertex in stage space. */
  positions: Doubles;
  /** This and the next have four floats to an element. */
  normals: Floats;
  /** A tint for each vertex, if any mesh has colours. */
  colors: Floats | undefined;
  /** Three vertices, and a material with flags, for each triangle. */
  triangles: Ints;
  /** Three normals and a spare number, for the triangles that are flagged as having them. */
  triangleNormals: Ints;
  /** Centre, normal and tint of each triangle's face. */
  facets: Floats;
  /** 1 for each vertex that a face has. */
  usedVertices: Bytes;
  /** Whether vertices at one place share their normal. */
  isWelded: boolean;
  vertexCount: number;
  triangleCount: number;

  /** A packed Projection. */
  camera: Doubles;
  /** Its eye, ray and steps, each number four times. */
  cameraLanes: Floats;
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
  /** The least and the greatest screen vertex of each group of triangles. */
  groupBoxes: Ints;
  reaches: Ints;
  binCursors: Ints;
  binStarts: Ints;
  binEntries: Ints;
  clipped: Ints;

  shading: number;
  materials: Floats;
  materialCount: number;
  lights: Floats;
  lightCount: number;
  surround: Floats;
  backgroundPixel: number;
  srgbTable: Bytes;

  bandIds: Ints;
  bandDepths: Floats;
  bandPixels: Bytes;
  quads: Bytes;

  /** Where a band's compressed pixels go. */
  packed: Bytes;
  packingTables: Ints;
  crcTable: Ints;

  bvhNodes: Bytes;
  bvhLeaves: Bytes;
  bvhBoxes: Floats;
  bvhScratch: Bytes;
  /** One thread's rays, and its stack for following them. */
  rays: Bytes;
  rayStack: Bytes;
  /** If given, it receives the nodes that each pixel's ray visited. */
  rayCosts: Ints | undefined;
  /** A count for each band. */
  bandTallies: Ints;

  spheres: Doubles;
  pathStack: Bytes;
  pathHits: Bytes;
  rowSums: Bytes;
  /** Whether a hidden-surface algorithm has filled `bandIds`, or paths must find their first surface. */
  hasIds: boolean;
  isPathTraced: boolean;
  /** −1 if rays go straight. */
  mostBounces: number;
  emitters: Ints;
  emitterCount: number;
  emitterPower: number;
  seed: number;

  /** The rest apply only if this is set. */
  isDressed: boolean;
  isTinted: boolean;
  hasTransparency: boolean;
  finishes: Floats;
  triangleUvs: Floats;
  shadowsByRay: boolean;
  areaSamples: number;
  /** The addresses of a cube map's textures, the colour that multiplies them, and one that is added for paths. */
  sky: Ints | undefined;
  skyColor: Floats;
  skyGlow: Floats;
  showsSky: boolean;
  ground: Floats | undefined;
  exposure: number;
  toneMap: number;
  /** 0 for colour, 1 to record positions and 2 normals. */
  pass: number;

  /** How many of the view's samples each sample of a pixel is chosen from, and whether each chooses by itself. */
  choices: number;
  choosesEachSample: boolean;
  isAdaptive: boolean;
  film: BigInt64Array | undefined;
  filmRows: number;
  filter: number;
  filterRadius: number;

  touchFrom: number;
  touchBytes: number;

  /** From 10^0 to 10^18. */
  powersOfTen: Doubles;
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
  | `bvh${"NodeCount" | "LeafCount" | "Depth"}`
  | `obj${"Vertex" | "Color" | "Uv" | "Normal" | "Corner" | "Face"}Count`
  | `obj${"Vertices" | "Uvs" | "Normals" | "Corners"}Before`
  | `objHighest${"Vertex" | "VertexLine" | "Uv" | "Normal"}`
  | "objShortFaces"
  | "objBadNumbers";

/** Functions of (task, taskCount, the result of the task's previous step) that any thread may run. */
export type Step =
  | "touchPages"
  | "projectVertices"
  | "countBins"
  | "fillBins"
  | "fillDepthBand"
  | "castBand"
  | "shadeBand"
  | "composeBand"
  | "developBand"
  | "packBand";

/** Functions that the main thread calls. Each is described where it is defined. */
export interface Functions {
  scanObj(from: Bytes, to: Bytes, line: number): number;
  addTriangles(run: Ints, triangulation: Ints | undefined, material: number): void;
  addFacets(run: Ints): void;
  placeVertices(from: number, to: number, matrix: Doubles, bounds: Doubles): void;
  settleVertices(from: number, to: number, origin: Doubles, scale: number, standIn: Doubles): void;
  findTwins(from: number, to: number, table: Ints, mask: number): void;
  placeNormals(given: Floats, count: number, matrix: Doubles, to: Floats): void;
  adoptNormals(indices: Ints, count: number, placed: Floats): number;
  sumFaceNormals(run: Ints, scratch: Floats): void;
  markGroups(run: Ints): void;
  averageNormals(from: number, to: number): number;
  markCreases(run: Ints, cosHalfCrease: number): number;
  sizeRings(run: Ints): void;
  layOutRings(from: number, to: number, next: number): number;
  fillRings(run: Ints, rings: Floats): void;
  chooseNormals(run: Ints, indices: Ints, rings: Floats, cosCrease: number, extras: Floats): number;
  assignNormals(run: Ints, triangulation: Ints | undefined, indices: Ints): void;
  support(x: number, y: number, z: number): number;
  listTriangles(from: number, to: number, isBack: boolean, records: Floats): number;
  boxTriangles(from: number, to: number, firstBox: number): number;
  buildBvh(boxCount: number): void;
  fillLeaves(): void;
  shadePoints(id: number, xs: Floats, ys: Floats, count: number, colors: Ints): void;
  binClipped(index: number): void;
  layOutBins(chunks: number): number;
  packRows(pixels: ArrayBufferView, columns: number, rows: number, to: Bytes): number;
  fillCrcTable(): void;
  crc32(from: Bytes, bytes: number): number;
}
