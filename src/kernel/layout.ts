// Sizes and markers that the kernel and JavaScript must agree on.

/** Screen coordinates are whole multiples of 1/256 pixel. */
export const SUBPIXELS = 256;

/** A clipped polygon: triangle, corner count, two spare numbers, then up to eight screen vertices. */
export const CLIPPED_INTS = 36;

/** Triangles that follow one another share a box on the screen, this many to a group. */
export const GROUP = 16;

/** The reach of a triangle that crosses the near plane or the guard band. */
export const TO_CLIP = -0x8000_0000;

/** The shader's scratch: one spare quad, a batch, and the four quads of corners that Gouraud may add for each. */
export function quadBytes(samples: number): number {
  return 39 * 16 * (1 + 5 * (32 + samples));
}

/** A triangle's fourth number holds its material, and says if it is of the same face as the triangle before. */
export const MATERIAL_BITS = 0xffffff;
export const CONTINUES_FACE = 1 << 30;

/** The tables for compressing one band. */
export const PACKING_INTS = 6 * 288;

/** A Huffman code is at worst a bit longer than a byte. The rest is for the block's header. */
export function packedBytes(width: number, rows: number): number {
  return 5 * (width + 1) * rows + 512;
}

export const RAY_BYTES = 160;
export const PATH_STACK_BYTES = 4096 * RAY_BYTES;
/** A batch of paths that have hit something, or the sums and samples of as many pixels. */
export const PATH_BATCH_BYTES = 32 * RAY_BYTES;
/** Three entries for each level of the deepest hierarchy, and some scratch. */
export const RAY_STACK_BYTES = 2048;
