// biome-ignore-all lint/style/useConst: JavaScript assigns these
// The values that JavaScript binds by name before it calls the kernel. kernel/exports.ts describes each.

// Geometry
export let positions: usize = 0;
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
export let cameraLanes: usize = 0;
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
export let groupBoxes: usize = 0;
export let reaches: usize = 0;
export let binCursors: usize = 0;
export let binStarts: usize = 0;
export let binEntries: usize = 0;
export let clipped: usize = 0;

// Shading
export let shading: i32 = 0;
export let materials: usize = 0;
export let materialCount: i32 = 0;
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
export let spheres: usize = 0;
export let pathStack: usize = 0;
export let pathHits: usize = 0;
export let rowSums: usize = 0;
export let hasIds: bool = false;
export let isPathTraced: bool = false;
export let mostBounces: i32 = 0;
export let emitters: usize = 0;
export let emitterCount: i32 = 0;
export let emitterPower: f32 = 0;
export let seed: u32 = 0;

// Shading beyond the lighting equation
export let isDressed: bool = false;
export let isTinted: bool = false;
export let hasTransparency: bool = false;
export let finishes: usize = 0;
export let triangleUvs: usize = 0;
export let shadowsByRay: bool = false;
export let areaSamples: i32 = 0;
export let sky: usize = 0;
export let skyColor: usize = 0;
export let skyGlow: usize = 0;
export let showsSky: bool = false;
export let ground: usize = 0;
export let exposure: f32 = 0;
export let toneMap: i32 = 0;
export let pass: i32 = 0;

// Sampling
export let choices: i32 = 0;
export let choosesEachSample: bool = false;
export let isAdaptive: bool = false;
export let film: usize = 0;
export let filmRows: i32 = 0;
export let filter: i32 = 0;
export let filterRadius: f32 = 0;
