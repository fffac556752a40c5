// Lays out a grey or YCbCr JPEG file for the kernel to decode.

import type { Arena } from "../../kernel/arena.js";
import {
  BLOCK_BYTES,
  IDCT_SCRATCH_BYTES,
  JPEG_TABLE_BITS,
  JpegComponent,
  JpegDecoder,
  JpegHuffman,
  JpegScan,
  ScanComponent,
} from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { LIMITS } from "../../util/limits.js";
import { type Jpeg, readMarkers, type Scan } from "./jpeg-markers.js";
import { greyPalette, type Plan, type Prepared } from "./plan.js";

/** The picture in units, which have so many blocks of its finest component. */
interface Grid {
  readonly across: number;
  readonly down: number;
  readonly columns: number;
  readonly rows: number;
}

const SAMPLINGS = [1, 2, 4];

/** No JPEG packs more than a few thousand pixels into a byte. */
export function mostJpegPixels(bytes: Uint8Array): number {
  return Math.min(LIMITS.texturePixels, 4000 * bytes.length);
}

export function planJpeg(bytes: Uint8Array): Plan | undefined {
  const jpeg = readMarkers(bytes);
  if (!jpeg) return undefined;
  const { width, height, components, quantizers, scans } = jpeg;
  const isPlain =
    width * height > 0 &&
    width * height <= mostJpegPixels(bytes) &&
    (components.length === 1 || components.length === 3) &&
    components.every(
      ({ across, down, quantizer }) => SAMPLINGS.includes(across) && SAMPLINGS.includes(down) && quantizers[quantizer],
    ) &&
    scans.length > 0 &&
    !scans.some((scan) => overruns(jpeg, scan));
  if (!isPlain) return undefined;
  // A lone component's units are single blocks, whatever it says.
  const layout = components.length > 1 ? jpeg : { ...jpeg, components: [{ ...components[0], across: 1, down: 1 }] };
  return { width, height, prepare: (arena, scratch) => prepare(layout, bytes, arena, scratch) };
}

function gridOf({ width, height, components }: Jpeg): Grid {
  const across = Math.max(...components.map((component) => component.across));
  const down = Math.max(...components.map((component) => component.down));
  return { across, down, columns: Math.ceil(width / 8 / across), rows: Math.ceil(height / 8 / down) };
}

/** A scan of one component goes by blocks, and has none that lie wholly outside the picture. */
function sizeOfScan(jpeg: Jpeg, { parts }: Scan): { columns: number; rows: number } {
  const { across, down, columns, rows } = gridOf(jpeg);
  if (parts.length > 1) return { columns, rows };
  const own = jpeg.components[parts[0].component];
  return {
    columns: Math.ceil((jpeg.width * own.across) / 8 / across),
    rows: Math.ceil((jpeg.height * own.down) / 8 / down),
  };
}

/** jpeg-js finishes the last restart interval of such a scan in the blocks below the picture, and fails. */
function overruns(jpeg: Jpeg, scan: Scan): boolean {
  const { columns, rows } = sizeOfScan(jpeg, scan);
  const isPadded = scan.parts.length === 1 && rows < gridOf(jpeg).rows * jpeg.components[scan.parts[0].component].down;
  return isPadded && (columns * rows) % (scan.restartInterval || 1) > 0;
}

function prepare(jpeg: Jpeg, bytes: Uint8Array, arena: Arena, scratch: Arena): Prepared {
  const { width, height, scans, isProgressive } = jpeg;
  const grid = gridOf(jpeg);
  const texelBytes = jpeg.components.length;
  const zigzag = zigzagOrder();
  const { components, stripBytes } = packComponents(jpeg, zigzag, scratch);
  const pitch = texelBytes * 16 * Math.ceil(width / 16);
  const isStreamed = !isProgressive && scans.length === 1 && scans[0].parts.length === texelBytes;
  // The texels of a strip must not reach the coefficients of the next.
  const texelsBytes = pitch * 8 * grid.down * grid.rows;
  const lead = Math.max(0, texelsBytes - stripBytes * grid.rows);
  const texels = arena.allocate(Uint8Array, isStreamed ? texelsBytes : lead + stripBytes * grid.rows);

  const file = scratch.copy(Uint8Array, bytes);
  const offsets = scratch.copy(
    Uint8Array,
    zigzag.map((place) => 2 * place),
  );
  const packed = scratch.records(JpegScan, scans.length);
  for (const [index, scan] of scans.entries()) {
    const { parts, from, to, ...shared } = scan;
    const own = scratch.records(ScanComponent, parts.length);
    for (const [k, { component, dc, ac }] of parts.entries())
      own.at(k).set({
        component: components.at(component),
        dc: dc && packHuffman(dc, scratch),
        ac: ac && packHuffman(ac, scratch),
      });
    packed.at(index).set({ ...shared, ...sizeOfScan(jpeg, scan), isProgressive, zigzag: offsets });
    packed
      .at(index)
      .set({ components: own, componentCount: parts.length, input: file.subarray(from), inputEnd: file.subarray(to) });
  }
  const decoder = scratch.record(JpegDecoder, {
    components,
    componentCount: texelBytes,
    scans: packed,
    scanCount: scans.length,
    height,
    stripRows: 8 * grid.down,
    stripCount: grid.rows,
    coefficients: isStreamed ? scratch.allocate(Uint8Array, stripBytes) : texels.subarray(lead),
    stripBytes,
    isStreamed,
    texels,
    pitch,
    scratch: scratch.allocate(Uint8Array, IDCT_SCRATCH_BYTES),
  });
  return {
    step: { name: "decodeJpeg", records: [decoder] },
    finish() {
      arena.shrink(texels, texelsBytes);
      return {
        texels: { data: texels, pitch, texelBytes, palette: texelBytes === 1 ? greyPalette() : undefined },
        hasAlpha: false,
      };
    },
  };
}

/** Each coefficient's place in a block that is stored column by column. The order runs to and fro along the diagonals. */
function zigzagOrder(): number[] {
  const rank = (place: number): number => {
    const [x, y] = [place >> 3, place & 7];
    return 8 * (x + y) + ((x + y) % 2 === 0 ? x : y);
  };
  return Array.from({ length: 64 }, (_, place) => place).sort((a, b) => rank(a) - rank(b));
}

function packComponents(
  jpeg: Jpeg,
  zigzag: readonly number[],
  scratch: Arena,
): { components: Struct<JpegComponent>; stripBytes: number } {
  const grid = gridOf(jpeg);
  const components = scratch.records(JpegComponent, jpeg.components.length);
  let offset = 0;
  for (const [index, { across, down, quantizer: table }] of jpeg.components.entries()) {
    const lineBlocks = grid.columns * across;
    const quantizer = scratch.allocate(Int32Array, 64);
    for (const [k, step] of (jpeg.quantizers[table] ?? []).entries()) quantizer[zigzag[k]] = step;
    const [shiftX, shiftY] = [grid.across / across, grid.down / down].map((ratio) => SAMPLINGS.indexOf(ratio));
    const samples = scratch.allocate(Uint8Array, 64 * lineBlocks * down);
    components.at(index).set({ across, down, shiftX, shiftY, offset, lineBlocks, quantizer, samples });
    offset += BLOCK_BYTES * lineBlocks * down;
  }
  return { components, stripBytes: offset };
}

function packHuffman(table: Uint8Array, scratch: Arena): Struct<JpegHuffman> {
  const symbols = scratch.copy(Uint8Array, table.subarray(16));
  const shortCodes = scratch.zeros(Int32Array, 1 << JPEG_TABLE_BITS);
  const [ends, offsets] = [scratch.allocate(Int32Array, 17), scratch.allocate(Int32Array, 17)];
  for (let length = 1, code = 0, index = 0; length <= 16; length++, code *= 2) {
    const spare = JPEG_TABLE_BITS - length;
    offsets[length] = index - code;
    for (ends[length] = code + table[length - 1]; code < ends[length]; code++, index++)
      if (spare >= 0) shortCodes.fill((length << 8) | symbols[index], code << spare, (code + 1) << spare);
  }
  return scratch.record(JpegHuffman, { shortCodes, ends, offsets, symbols });
}
