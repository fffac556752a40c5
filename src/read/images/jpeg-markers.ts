// Reads the markers of a baseline or progressive JPEG file (ITU-T T.81, annex B). It takes only what is strictly regular,
// since jpeg-js has its own reading of everything else.

export interface Component {
  readonly id: number;
  /** Blocks to a unit. */
  readonly across: number;
  readonly down: number;
  readonly quantizer: number;
}

export interface Frame {
  readonly width: number;
  readonly height: number;
  readonly isProgressive: boolean;
  readonly components: readonly Component[];
}

export interface Scan {
  /** An index into the frame's components, and the Huffman tables: 16 counts of codes by length, then their symbols. */
  readonly parts: readonly { readonly component: number; readonly dc?: Uint8Array; readonly ac?: Uint8Array }[];
  readonly restartInterval: number;
  /** The first and the last coefficient, whether earlier scans gave their upper bits, and the lowest bit that this gives. */
  readonly first: number;
  readonly last: number;
  readonly refines: boolean;
  readonly shift: number;
  /** Where its data is in the file. */
  readonly from: number;
  readonly to: number;
}

export interface Jpeg extends Frame {
  /** In zigzag order. */
  readonly quantizers: readonly (readonly number[] | undefined)[];
  readonly scans: readonly Scan[];
}

const MARKER = {
  baseline: 0xc0,
  progressive: 0xc2,
  huffman: 0xc4,
  arithmetic: 0xcc,
  start: 0xd8,
  end: 0xd9,
  scan: 0xda,
  quantizers: 0xdb,
  restarts: 0xdd,
  comment: 0xfe,
};
const FIRST_RESTART = 0xd0;
const FIRST_APPLICATION = 0xe0;
const MOST_SCANS = 1000;

export function readMarkers(bytes: Uint8Array): Jpeg | undefined {
  if (bytes[0] !== 0xff || bytes[1] !== MARKER.start) return undefined;
  const [quantizers, huffmans, scans]: [number[][], Uint8Array[], Scan[]] = [[], [], []];
  let frame: Frame | undefined;
  let restartInterval = 0;
  for (let at = 2; bytes[at] === 0xff && scans.length < MOST_SCANS; ) {
    const marker = bytes[at + 1];
    if (marker === MARKER.end) return frame && { ...frame, quantizers, scans };
    const length = wordAt(bytes, at + 2);
    const body = bytes.subarray(at + 4, at + 2 + length);
    if (body.length !== length - 2) break;
    at += 2 + length;
    if (marker >= MARKER.baseline && marker <= MARKER.progressive && !frame) {
      frame = readFrame(body, marker === MARKER.progressive);
      if (!frame) break;
    } else if (marker === MARKER.scan && frame) {
      const scan = readScan(body, frame, huffmans);
      if (!scan) break;
      scans.push({ ...scan, restartInterval, from: at, to: endOfData(bytes, at) });
      at = scans[scans.length - 1].to;
    } else if (marker === MARKER.restarts && body.length === 2) restartInterval = wordAt(body, 0);
    else if (
      marker === MARKER.quantizers
        ? !readQuantizers(body, quantizers)
        : marker === MARKER.huffman
          ? !readHuffmans(body, huffmans)
          : marker !== MARKER.comment && (marker & 0xf0) !== FIRST_APPLICATION
    )
      break;
  }
  return undefined;
}

/** What a file's first frame claims, even if the file is not regular. */
export function frameHeaderOf(bytes: Uint8Array): { width: number; height: number; isRare: boolean } | undefined {
  for (let at = 2; bytes[at] === 0xff && at + 9 <= bytes.length; at += 2 + wordAt(bytes, at + 2)) {
    const marker = bytes[at + 1];
    if ((marker & 0xf0) !== MARKER.baseline || marker === MARKER.huffman || marker === MARKER.arithmetic) continue;
    const isRare = marker > MARKER.progressive || bytes[at + 4] !== 8;
    return { width: wordAt(bytes, at + 7), height: wordAt(bytes, at + 5), isRare };
  }
  return undefined;
}

function wordAt(bytes: Uint8Array, at: number): number {
  return 256 * bytes[at] + bytes[at + 1];
}

function readFrame(body: Uint8Array, isProgressive: boolean): Frame | undefined {
  if (body[0] !== 8 || body.length !== 6 + 3 * body[5]) return undefined;
  const components = Array.from({ length: body[5] }, (_, k): Component => {
    const [id, sampling, quantizer] = body.subarray(6 + 3 * k, 9 + 3 * k);
    return { id, across: sampling >> 4, down: sampling & 15, quantizer };
  });
  if (new Set(components.map(({ id }) => id)).size < components.length) return undefined;
  return { width: wordAt(body, 3), height: wordAt(body, 1), isProgressive, components };
}

function readScan(
  body: Uint8Array,
  { components, isProgressive }: Frame,
  huffmans: readonly Uint8Array[],
): Omit<Scan, "restartInterval" | "from" | "to"> | undefined {
  if (body[0] === 0 || body.length !== 4 + 2 * body[0]) return undefined;
  const [first, last, bits] = isProgressive ? body.subarray(-3) : [0, 63, 0];
  const [refines, shift] = [bits >> 4 > 0, bits & 15];
  const parts = Array.from({ length: body[0] }, (_, k) => ({
    component: components.findIndex(({ id }) => id === body[1 + 2 * k]),
    dc: huffmans[body[2 + 2 * k] >> 4],
    ac: huffmans[16 + (body[2 + 2 * k] & 15)],
  }));
  const isRegular =
    (!isProgressive ||
      (shift <= 13 && (first === 0 ? last === 0 : first <= last && last <= 63 && parts.length === 1))) &&
    parts.every(
      ({ component, dc, ac }, k) =>
        component > (parts[k - 1]?.component ?? -1) && (dc || first > 0 || refines) && (ac || last === 0),
    );
  return isRegular ? { parts, first, last, refines, shift } : undefined;
}

/** The first marker that is not a restart. */
function endOfData(bytes: Uint8Array, from: number): number {
  let at = bytes.indexOf(0xff, from);
  while (at >= 0 && (bytes[at + 1] === 0 || (bytes[at + 1] & 0xf8) === FIRST_RESTART)) at = bytes.indexOf(0xff, at + 2);
  return at;
}

function readQuantizers(body: Uint8Array, tables: number[][]): boolean {
  let at = 0;
  for (; body[at] < 32; at += body[at] < 16 ? 65 : 129)
    tables[body[at] & 15] = Array.from({ length: 64 }, (_, k) =>
      body[at] < 16 ? body[at + 1 + k] : wordAt(body, at + 1 + 2 * k),
    );
  return at === body.length;
}

/** The tables for AC coefficients come 16 after those for DC. No code may be all ones. */
function readHuffmans(body: Uint8Array, tables: Uint8Array[]): boolean {
  let at = 0;
  while (body[at] < 32) {
    const counts = body.subarray(at + 1, at + 17);
    const end = counts.reduce((sum, count) => sum + count, at + 17);
    if (end === at + 17 || counts.reduce((sum, count) => 2 * sum + count, 0) >= 1 << 16) return false;
    tables[body[at]] = body.subarray(at + 1, end);
    at = end;
  }
  return at === body.length;
}
