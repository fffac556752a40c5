// biome-ignore-all lint/style/useConst: JavaScript assigns these
// The values that JavaScript binds by name before it calls the kernel. kernel/exports.ts describes each.

// Geometry
export let positions: usize = 0;
export let points: usize = 0;
export let normals: usize = 0;
export let colors: usize = 0;
export let triangles: usize = 0;
export let triangleNormals: usize = 0;
export let facets: usize = 0;
export let usedVertices: usize = 0;
export let isWelded: bool = false;
export let vertexCount: i32 = 0;
export let triangleCount: i32 = 0;

// Camera
export let camera: usize = 0;
export let perspective: bool = false;
export let width: i32 = 0;
export let height: i32 = 0;
export let culled: i32 = 0;
export let screenVertices: usize = 0;

// Samples and bands
export let samples: i32 = 0;
export let sampleOffsets: usize = 0;
export let bandShift: i32 = 0;
export let bandCount: i32 = 0;
export let pitch: i32 = 0;

// Bins
export let chunkSize: i32 = 0;
export let reaches: usize = 0;
export let binCursors: usize = 0;
export let binStarts: usize = 0;
export let binEntries: usize = 0;
export let clipped: usize = 0;

// Shading
export let shading: i32 = 0;
export let materials: usize = 0;
export let lights: usize = 0;
export let lightCount: i32 = 0;
export let surround: usize = 0;
export let backgroundPixel: i32 = 0;
export let srgbTable: usize = 0;

// The memory that one band's task works in
export let bandIds: usize = 0;
export let bandDepths: usize = 0;
export let bandPixels: usize = 0;
export let quads: usize = 0;

// PNG
export let packed: usize = 0;
export let packingTables: usize = 0;
export let crcTable: usize = 0;

// Text
export let powersOfTen: usize = 0;

// Memory to map ahead of its use
export let touchFrom: usize = 0;
export let touchBytes: usize = 0;

// Rays
export let bvhNodes: usize = 0;
export let bvhLeaves: usize = 0;
export let bvhBoxes: usize = 0;
export let bvhScratch: usize = 0;
export let rays: usize = 0;
export let rayStack: usize = 0;
export let rayCosts: usize = 0;
export let bandTallies: usize = 0;
