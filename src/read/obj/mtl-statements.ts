// The statements of a material library, and the options that its maps take.

import type { Placing } from "../../scene/texture.js";
import type { Place } from "../../util/errors.js";
import { parseNumber } from "../text/cursor.js";

export interface Statement {
  readonly text: string;
  readonly place: Place;
}

/** A material's statements, by their keyword in lower case. */
export type Statements = Map<string, Statement>;

/** The most words that each option of a texture takes. */
const MAP_OPTIONS: Record<string, number> = {
  o: 3,
  s: 3,
  t: 3,
  mm: 2,
  bm: 1,
  boost: 1,
  texres: 1,
  clamp: 1,
  blendu: 1,
  blendv: 1,
  cc: 1,
  imfchan: 1,
  type: 1,
  colorspace: 1,
};

/** Options may come before or after the name, which may have spaces. */
export function splitMap(text: string): { name: string; options: Map<string, string[]> } {
  const words = text.split(/(?<=\s)(?=\S)/);
  const options = new Map<string, string[]>();
  let name = "";
  for (let at = 0; at < words.length; ) {
    const option = words[at].trim().slice(1).toLowerCase();
    if (!words[at++].startsWith("-") || !Object.hasOwn(MAP_OPTIONS, option)) {
      name += words[at - 1];
      continue;
    }
    const values: string[] = [];
    while (
      at < words.length &&
      values.length < MAP_OPTIONS[option] &&
      (values.length === 0 || !Number.isNaN(parseNumber(words[at].trim())))
    )
      values.push(words[at++].trim());
    options.set(option, values);
  }
  return { name: name.trim(), options };
}

export function placingOf(options: Map<string, string[]>): Partial<Placing> {
  const wrap = options.get("clamp")?.[0] === "on" ? "clamp" : "repeat";
  return { wrap: [wrap, wrap], repeat: pairOf(options.get("s"), 1), offset: pairOf(options.get("o"), 0) };
}

export function pairOf(words: readonly string[] | undefined, otherwise: number): [number, number] {
  const [u, v] = [0, 1]
    .map((k) => parseNumber(words?.[k] ?? ""))
    .map((value) => (Math.abs(value) < 1e9 ? value : otherwise));
  return [u, v];
}
