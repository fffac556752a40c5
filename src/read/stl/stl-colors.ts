// The two bytes after each facet of a binary STL. They are meant to be 0, but two conventions keep a colour in them,
// five bits to a channel, and some programs leave whatever was in memory.
//
//            bit 15                      bits 0 to 4   header
//   Magics   0 if the facet has its own  red           "COLOR=" and the part's red, green, blue and alpha
//   VisCAM   1 if the facet has one      blue

import type { LinearColor } from "../../math/color.js";
import { linearFromSrgb } from "../../math/srgb.js";
import { DEFAULT_MATERIAL } from "../../scene/material.js";
import type { Mesh } from "../../scene/mesh.js";
import { UNPAINTED, withCornerColors } from "../face-styles.js";
import type { Reading } from "../reading.js";

const FLAG = 0x8000;
/** What allocators and debuggers fill memory with, besides one byte twice. */
const FILLS = [0xfeee, 0xbaad, 0xf00d, 0xdead, 0xbeef];

export function withFacetColors(mesh: Mesh, header: string, words: Uint16Array, file: string, reading: Reading): Mesh {
  const distinct = distinctOf(words);
  const colorOf = magics(header, distinct) ?? viscam(distinct);
  if (!colorOf) {
    if (distinct.some(Boolean)) reading.note("ignored the facets' attribute bytes, which hold no colours", { file });
    return mesh;
  }
  if (distinct.length === 1) {
    const material = { ...DEFAULT_MATERIAL, diffuse: colorOf(distinct[0]) };
    return { ...mesh, parts: mesh.parts.map((part) => ({ ...part, material })) };
  }
  const colors = new Float32Array(3 << 16);
  for (const word of distinct) colors.set(colorOf(word), 3 * word);
  return withCornerColors(mesh, colors, (face) => words[face], file);
}

function distinctOf(words: Uint16Array): number[] {
  const [isSeen, distinct] = [new Uint8Array(1 << 16), [] as number[]];
  for (let at = 0; at < words.length; at++) {
    if (!isSeen[words[at]]) distinct.push(words[at]);
    isSeen[words[at]] = 1;
  }
  return distinct;
}

function magics(header: string, distinct: readonly number[]): ((word: number) => LinearColor) | undefined {
  const given = /COLOR=(.{3})/s.exec(header) ?? /MATERIAL=(.{3})/s.exec(header);
  if (!given) return undefined;
  const level = (k: number): number => linearFromSrgb(given[1].charCodeAt(k) / 255);
  const whole: LinearColor = [level(0), level(1), level(2)];
  if (distinct.length === 1 && isFill(distinct[0])) return () => whole;
  // Facets that differ although every one has the flag come from a program that takes it as VisCAM does.
  const isFlagReversed = distinct.length > 1 && distinct.every((word) => word & FLAG);
  return (word) => (word & FLAG && !isFlagReversed ? whole : unpacked(word, 0, 10));
}

/** Nothing marks such a file, so every facet must fit: noise has the flag clear half the time, or is one fill. */
function viscam(distinct: readonly number[]): ((word: number) => LinearColor) | undefined {
  const fits = distinct.every((word) => word === 0 || word & FLAG) && !distinct.every(isFill);
  return fits ? (word) => (word ? unpacked(word, 10, 0) : UNPAINTED) : undefined;
}

function isFill(word: number): boolean {
  return word >> 8 === (word & 255) || FILLS.includes(word);
}

function unpacked(word: number, redShift: number, blueShift: number): LinearColor {
  const level = (shift: number): number => linearFromSrgb(((word >> shift) & 31) / 31);
  return [level(redShift), level(5), level(blueShift)];
}
