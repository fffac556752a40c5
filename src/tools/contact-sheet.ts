import type { Image } from "../util/image.js";

/** Capitals of 5×7 dots, for the letters of the algorithms' names. Each row is a digit in base 32. */
const GLYPHS: Record<string, string> = {
  a: "ehhvhhh",
  b: "uhhuhhu",
  c: "ehggghe",
  e: "vgguggv",
  f: "vgguggg",
  i: "e44444e",
  k: "hikokih",
  l: "ggggggv",
  n: "hpljhhh",
  o: "ehhhhhe",
  p: "uhhuggg",
  r: "uhhukih",
  s: "fgge11u",
  t: "v444444",
  u: "hhhhhhe",
  w: "hhhllla",
  y: "hha4444",
  z: "v1248gv",
  "-": "000e000",
};

/** Pictures of one size in rows, each under its label. */
export function contactSheet(pictures: readonly [label: string, image: Image][], columns: number): Image {
  const tile = pictures[0][1];
  const dot = Math.max(1, Math.floor(tile.width / 200));
  const captionRows = 13 * dot;
  const width = columns * tile.width;
  const height = Math.ceil(pictures.length / columns) * (tile.height + captionRows);
  const data = new Uint8Array(4 * width * height).fill(255);
  for (const [index, [label, image]] of pictures.entries()) {
    const left = (index % columns) * tile.width;
    const top = Math.floor(index / columns) * (tile.height + captionRows);
    for (let row = 0; row < tile.height; row++) {
      const line = image.data.subarray(4 * row * tile.width, 4 * (row + 1) * tile.width);
      data.set(line, 4 * ((top + captionRows + row) * width + left));
    }
    const indent = Math.max(0, (tile.width - 6 * dot * label.length) >> 1);
    for (let y = 0; y < 7 * dot; y++) {
      for (let x = 0; x < Math.min(6 * dot * label.length, tile.width); x++) {
        const column = Math.floor(x / dot);
        const dots = Number.parseInt(GLYPHS[label[Math.floor(column / 6)]]?.[Math.floor(y / dot)] ?? "0", 32);
        const at = 4 * ((top + 4 * dot + y) * width + left + indent + x);
        if (dots & (16 >> (column % 6))) data.fill(40, at, at + 3);
      }
    }
  }
  return { width, height, data };
}
