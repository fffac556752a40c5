// The frame of a DXF file of AutoCAD 2000, the first version with units and line weights. AutoCAD refuses a file that
// lacks any of these tables, blocks and objects, or a handle on each.

import { AsciiWriter } from "../../write/ascii.js";

/** Group codes and their values, by turns. */
export type Tags = readonly (string | number)[];

export interface DxfLayer {
  readonly name: string;
  /** An index of AutoCAD's palette. */
  readonly color: number;
  /** In hundredths of a millimetre. */
  readonly weight: number;
  /** A dash and a gap, in millimetres. */
  readonly dashes?: readonly number[];
}

export interface Entity {
  readonly type: string;
  readonly tags: Tags;
}

/** The handles that others point to. The rest are counted from FIRST_FREE. */
const [MODEL_SPACE, PAPER_SPACE, ROOT, GROUPS, PLOT_STYLES, NORMAL_STYLE] = ["1", "2", "3", "4", "5", "6"];
const FIRST_FREE = 0x10;
const SPACES = [
  ["*Model_Space", MODEL_SPACE],
  ["*Paper_Space", PAPER_SPACE],
];
const MILLIMETRES = 4;
/** LibreCAD draws a pattern of its own for each name that it knows, and this is its nearest to ours. */
export const DASHED = "DASHEDTINY";

/** `size` is the drawing's width and height, from the origin. */
export function dxfDocument(
  size: readonly number[],
  layers: readonly DxfLayer[],
  entities: readonly Entity[],
): Uint8Array {
  let handles = FIRST_FREE;
  const newHandle = (): string => (handles++).toString(16).toUpperCase();
  const body = new AsciiWriter();
  const section = (text: AsciiWriter, name: string, items: readonly Tags[]): void => {
    for (const tags of [[0, "SECTION", 2, name], ...items, [0, "ENDSEC"]]) writeTags(text, tags);
  };
  const entity = ({ type, tags }: Entity, owner = MODEL_SPACE): Tags => [
    ...[0, type, 5, newHandle(), 330, owner, 100, "AcDbEntity"],
    ...tags,
  ];
  const blocks = SPACES.flatMap(([name, owner]) => {
    const begin = [8, "0", 100, "AcDbBlockBegin", 2, name, 70, 0, 10, 0, 20, 0, 30, 0, 3, name, 1, ""];
    const end = [8, "0", 100, "AcDbBlockEnd"];
    return [entity({ type: "BLOCK", tags: begin }, owner), entity({ type: "ENDBLK", tags: end }, owner)];
  });
  const drawn = entities.map((each) => entity(each));
  section(body, "CLASSES", []);
  section(body, "TABLES", tables(size, layers, newHandle));
  section(body, "BLOCKS", blocks);
  section(body, "ENTITIES", drawn);
  section(body, "OBJECTS", OBJECTS);
  writeTags(body, [0, "EOF"]);

  const header = new AsciiWriter();
  section(header, "HEADER", [
    [9, "$ACADVER", 1, "AC1015", 9, "$DWGCODEPAGE", 3, "ANSI_1252", 9, "$HANDSEED", 5, newHandle()],
    [9, "$INSUNITS", 70, MILLIMETRES, 9, "$MEASUREMENT", 70, 1, 9, "$LWDISPLAY", 290, 1],
    [9, "$EXTMIN", 10, 0, 20, 0, 30, 0, 9, "$EXTMAX", 10, size[0], 20, size[1], 30, 0],
    [9, "$LIMMIN", 10, 0, 20, 0, 9, "$LIMMAX", 10, size[0], 20, size[1]],
  ]);
  return Buffer.concat([header.finish(), body.finish()]);
}

const OBJECTS: Tags[] = [
  [0, "DICTIONARY", 5, ROOT, 330, "0", 100, "AcDbDictionary", 281, 1],
  [3, "ACAD_GROUP", 350, GROUPS, 3, "ACAD_PLOTSTYLENAME", 350, PLOT_STYLES],
  [0, "DICTIONARY", 5, GROUPS, 330, ROOT, 100, "AcDbDictionary", 281, 1],
  [0, "ACDBDICTIONARYWDFLT", 5, PLOT_STYLES, 330, ROOT, 100, "AcDbDictionary", 281, 1, 3, "Normal", 350, NORMAL_STYLE],
  [100, "AcDbDictionaryWithDefault", 340, NORMAL_STYLE],
  [0, "ACDBPLACEHOLDER", 5, NORMAL_STYLE, 330, PLOT_STYLES],
];

function tables([width, height]: readonly number[], layers: readonly DxfLayer[], newHandle: () => string): Tags[] {
  /** A record is its name and its own tags. */
  const table = (type: string, subclass: string, records: readonly Tags[], handles: string[] = []): Tags => {
    const owner = newHandle();
    const isDimStyle = type === "DIMSTYLE";
    return [
      ...[0, "TABLE", 2, type, 5, owner, 330, "0", 100, "AcDbSymbolTable", 70, records.length],
      ...(isDimStyle ? [100, "AcDbDimStyleTable"] : []),
      ...records.flatMap(([name, ...tags], at) => [
        ...[0, type, isDimStyle ? 105 : 5, handles[at] ?? newHandle(), 330, owner],
        ...[100, "AcDbSymbolTableRecord", 100, `AcDb${subclass}TableRecord`, 2, name, ...tags],
      ]),
      ...[0, "ENDTAB"],
    ];
  };
  const solid = ["ByBlock", "ByLayer", "Continuous"].map((name) => [name, 70, 0, 3, "", 72, 65, 73, 0, 40, 0]);
  const [dash, gap] = layers.find(({ dashes }) => dashes)?.dashes ?? [];
  const dashed = [DASHED, 70, 0, 3, "__ __ __", 72, 65, 73, 2, 40, dash + gap, 49, dash, 74, 0, 49, -gap, 74, 0];
  const layerRecords = [{ name: "0", color: 7, weight: -3 }, ...layers].map(
    ({ name, color, weight, dashes }: DxfLayer) => [
      ...[name, 70, 0, 62, color, 6, dashes ? DASHED : "Continuous"],
      ...[370, weight, 390, NORMAL_STYLE],
    ],
  );
  const viewHeight = 1.1 * Math.max(height, width / 1.5) || 1;
  const wholeView = [10, 0, 20, 0, 11, 1, 21, 1, 12, width / 2, 22, height / 2, 40, viewHeight, 41, 1.5];
  return [
    table("VPORT", "Viewport", [["*Active", 70, 0, ...wholeView]]),
    table("LTYPE", "Linetype", dash ? [...solid, dashed] : solid),
    table("LAYER", "Layer", layerRecords),
    table("STYLE", "TextStyle", [["Standard", 70, 0, 40, 0, 41, 1, 50, 0, 71, 0, 42, 2.5, 3, "txt", 4, ""]]),
    table("VIEW", "View", []),
    table("UCS", "UCS", []),
    table("APPID", "RegApp", [["ACAD", 70, 0]]),
    table("DIMSTYLE", "DimStyle", [["Standard", 70, 0]]),
    table(
      "BLOCK_RECORD",
      "Block",
      SPACES.map(([name]) => [name]),
      SPACES.map(([, handle]) => handle),
    ),
  ];
}

function writeTags(text: AsciiWriter, tags: Tags): void {
  for (let at = 0; at < tags.length; at += 2) {
    const value = tags[at + 1];
    text.text(`${String(tags[at]).padStart(3)}\n${typeof value === "number" ? plainNumber(value) : value}\n`);
  }
}

/** To nine places, and with no exponent, which some readers do not take. */
function plainNumber(value: number): string {
  const rounded = Math.round(value * 1e9) / 1e9;
  return rounded !== 0 && Math.abs(rounded) < 1e-6 ? rounded.toFixed(9) : String(rounded);
}
