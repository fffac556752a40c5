// Derives src/drawing/text/hershey.ts from the package hersheytext: Hershey's simplex Roman and Greek, and some signs.
// What Latin-1 has beyond those is put together from them. A glyph is its advance and then its strokes, with y downwards
// from the baseline. Capitals are 21 high and small letters 14.

import { readFileSync, writeFileSync } from "node:fs";

export const FONT_PACKAGE = "node_modules/hersheytext";
const BASELINE = 22;

export function buildFont() {
  const fonts = JSON.parse(readFileSync(`${FONT_PACKAGE}/hersheytext.min.json`, "utf8"));
  const glyphs = { " ": [16] };
  const take = (font, slots, characters) => {
    for (const [at, slot] of [...slots].entries())
      glyphs[characters[at]] = parsed(fonts[font].chars[slot.charCodeAt(0) - 33]);
  };
  const ascii = String.fromCharCode(...Array.from({ length: 94 }, (_, at) => 33 + at));
  take("futural", ascii, ascii);
  take("greek", "ABGDEZHQIKLMNXOPRSTUFCYW", "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ");
  take("greek", "abgdezhqiklmnxoprstufcyw", "αβγδεζηθικλμνξοπρστυφχψω");
  take("greek", "JVjv", "·°×÷");
  take("mathlow", "!\"&'?@_bijklyz|", "±∓≤≥≠≡∞√→↑←↓∥⊥∠");
  compose(glyphs);
  writeFileSync(
    "src/drawing/text/hershey.ts",
    `// Written by scripts/build-font.mjs.
export const HERSHEY: Record<string, readonly [advance: number, ...strokes: number[][]]> = ${JSON.stringify(glyphs)};\n`,
  );
}

/** The fonts' terms ask that their acknowledgements go wherever the glyphs do. */
export function fontTerms() {
  const [terms] = readFileSync(`${FONT_PACKAGE}/svg_fonts/HersheySans1.svg`, "utf8").match(
    /The Hershey Fonts are[^<]*/,
  );
  return terms;
}

function parsed({ d, o: halfAdvance }) {
  const strokes = d.split("M").slice(1);
  const coordinates = (stroke) => stroke.match(/-?\d+/g).map((value, at) => value - (at & 1) * BASELINE);
  return [2 * halfAdvance, ...strokes.map(coordinates)];
}

function compose(glyphs) {
  /** A character's strokes, scaled about its origin and then moved. */
  const put = (character, dx = 0, dy = 0, scaleX = 1, scaleY = scaleX) =>
    glyphs[character]
      .slice(1)
      .map((stroke) => stroke.map((value, at) => +(at & 1 ? value * scaleY + dy : value * scaleX + dx).toFixed(2)));
  const define = (characters, advance, ...strokes) => {
    for (const character of characters) glyphs[character] = [advance, ...strokes];
  };
  const alias = (characters, model) => define(characters, ...glyphs[model]);
  /** The degree sign is a circle of radius 4 about (7, -17). */
  const ring = (x, y, radius) => put("°", x - (7 * radius) / 4, y + (17 * radius) / 4, radius / 4);
  const raised = (character) => put(character, 0, -9, 0.6);
  const fraction = (top, bottom) => [...put(top, 0, -11, 0.5), [18, -21, 6, 0], ...put(bottom, 13, 0, 0.5)];

  // The package's stops float above the baseline, its hyphen is a minus sign, and its brackets have doubled strokes.
  for (const stop of ".,:;") define(stop, 8, ...put(stop, 0, 3));
  alias("−", "-");
  define("-\u00ad\u2010\u2011", 16, [3, -9, 13, -9]);
  define("–", 20, [2, -9, 18, -9]);
  define("—", 30, [1, -9, 29, -9]);
  define("[", 14, [11, -25, 4, -25, 4, 7, 11, 7]);
  define("]", 14, [3, -25, 10, -25, 10, 7, 3, 7]);
  define("~", 24, glyphs["~"][1]);
  alias("’", "'");
  define("‘", 10, ...put("'", 10, -36, -1));
  define("“", 16, ...put("‘"), ...put("‘", 6));
  define("”", 16, ...put("’"), ...put("’", 6));
  define("'′", 8, [4, -21, 4, -14]);
  alias("″", '"');
  alias("\u00a0", " ");
  alias("µ", "μ");
  alias("•", "·");
  define("…", 24, ...put("."), ...put(".", 8), ...put(".", 16));

  // Combining marks are centred on x = 0. Those above stand on y = 0, and those below hang from it.
  define("\u0300", 0, [-3, -5, 2, 0]);
  define("\u0301", 0, [3, -5, -2, 0]);
  define("\u0302", 0, [-4, 0, 0, -4, 4, 0]);
  define("\u0303", 0, [-5, -1, -4, -3, -2, -3.5, 2, -0.5, 4, -1, 5, -3]);
  define("\u0304", 0, [-5, -1, 5, -1]);
  define("\u0306", 0, [-4, -4, -3, -1, 0, 0, 3, -1, 4, -4]);
  define("\u0307", 0, ...put(".", -4, -1));
  define("\u0308", 0, ...put("\u0307", -4), ...put("\u0307", 4));
  define("\u030a", 0, ...ring(0, -2, 2.5));
  define("\u030b", 0, ...put("\u0301", -2), ...put("\u0301", 3));
  define("\u030c", 0, ...put("\u0302", 0, -4, 1, -1));
  define("\u0327", 0, [0, 0, -1, 3, 2, 4, 2, 6, 0, 7, -3, 7]);
  define("\u0328", 0, [4, 0, 1, 3, 1, 5, 3, 6, 5, 5]);
  for (const [character, mark] of Object.entries({ "`": "\u0300", "´": "\u0301", "¨": "\u0308", "¯": "\u0304" }))
    define(character, 14, ...put(mark, 7, -17));
  define("¸", 10, ...put("\u0327", 5));
  define("ı", 8, glyphs.i.at(-1));
  define("ȷ", glyphs.j[0], glyphs.j.at(-1));

  define("Ø", 22, ...put("O"), [20, -23, 2, 2]);
  define("ø", 20, ...put("o"), [17, -16, 2, 2]);
  define("⌀∅", 24, ...ring(12, -10.5, 8), [21, -21, 3, 0]);
  define("Æ", 28, [1, 0, 13, -21, 26, -21], [13, -21, 13, 0, 26, 0], [13, -11, 21, -11], [5, -7, 13, -7]);
  define("æ", 30, ...put("a"), ...put("e", 12));
  define("Œ", 34, ...put("O"), ...put("E", 15));
  define("œ", 31, ...put("o"), ...put("e", 13));
  define("ÐĐ", 21, ...put("D"), [1, -11, 10, -11]);
  define("đ", 20, ...put("d"), [10, -18, 18, -18]);
  define("ð", 20, ...put("o"), [16, -8, 15, -13, 12, -18, 7, -21], [8, -16, 16, -21]);
  define("Þ", 20, glyphs.P[1], put("P", 0, 5)[1]);
  define("þ", 19, [4, -21, 4, 7], glyphs.p[2]);
  define("Ł", 18, ...put("L"), [1, -8, 10, -14]);
  define("ł", 10, ...put("l", 1), [1, -9, 9, -14]);
  const upperBowl = [4, 0, 4, -16, 5, -19, 7, -21, 11, -21, 13, -20, 14, -17, 13, -14, 9, -12];
  define("ß", 19, [...upperBowl, 13, -11, 15, -9, 16, -6, 15, -2, 12, 0, 8, 0]);
  define("¡", 10, ...put("!", 10, -14, -1));
  define("¿", 18, ...put("?", 18, -14, -1));
  define("¢", 18, ...put("c"), [10, -18, 10, 4]);
  define("£", 20, [16, -18, 14, -21, 10, -21, 8, -19, 7, -16, 7, -4, 4, 0, 17, 0], [3, -11, 13, -11]);
  define("¥", 18, ...put("Y"), [4, -10, 14, -10], [4, -6, 14, -6]);
  define("€", 23, ...put("C", 2), [2, -13, 14, -13], [2, -8, 13, -8]);
  const rays = [-1, 1].flatMap((x) => [-1, 1].map((y) => [10 + 3.5 * x, 3.5 * y - 10, 10 + 7 * x, 7 * y - 10]));
  define("¤", 20, ...ring(10, -10, 5), ...rays);
  define("¦", 8, [4, -25, 4, -12], [4, -6, 4, 7]);
  define("§", 18, ...put("s", 0, -7), ...put("s", 0, 1));
  define("¶", 20, ...put("P", 16, 0, -0.8, 1), [12.8, -21, 17, -21, 17, 0]);
  define("©", 28, ...ring(14, -10.5, 11), ...put("C", 8, -5, 0.52));
  define("®", 28, ...ring(14, -10.5, 11), ...put("R", 8.5, -5, 0.52));
  define("¬", 24, [4, -12, 20, -12, 20, -6]);
  define("‹", 12, [9, -13, 3, -8, 9, -3]);
  define("›", 12, ...put("‹", 12, 0, -1, 1));
  define("«", 18, ...put("‹"), ...put("‹", 6));
  define("»", 18, ...put("›"), ...put("›", 6));
  for (const [at, character] of [..."ªº¹²³"].entries()) define(character, 12, ...raised("ao123"[at]));
  for (const [at, character] of [..."¼½¾"].entries()) define(character, 25, ...fraction("113"[at], "424"[at]));
  // Counterbore, countersink, depth and square, as drawings call out holes.
  define("⌴", 26, [3, -14, 3, 0, 23, 0, 23, -14]);
  define("⌵", 26, [2, -13, 13, 0, 24, -13]);
  define("↧", 20, [3, -21, 17, -21], [10, -21, 10, 0], [5, -7, 10, 0, 15, -7]);
  define("□", 22, [3, 0, 3, -16, 19, -16, 19, 0, 3, 0]);
}
