// Wavefront material libraries.

import { quoted } from "../errors.js";
import { isZero } from "../math/vec3.js";
import type { LinearColor } from "../scene/color.js";
import type { Material } from "../scene/material.js";
import { type Reading, splitStatement } from "./reading.js";
import { readText, type Source } from "./source.js";

/** A material's statements, by their keyword in lower case. */
type Statements = Map<string, number[]>;

const NUMERIC = new Set(["kd", "ka", "ks", "ke", "ns", "illum"]);

export function readMtl(source: Source, reading: Reading): Map<string, Material> {
  const found = new Map<string, Statements>();
  let current: Statements = new Map();
  for (const [index, line] of readText(source)
    .split(/\r\n?|\n/)
    .entries()) {
    const [written, rest] = splitStatement(line);
    const keyword = written.toLowerCase();
    const place = { file: source.name, line: index + 1 };
    if (keyword === "newmtl") {
      current = new Map();
      found.set(rest, current);
    } else if (NUMERIC.has(keyword)) {
      const words = rest.split("#", 1)[0].trim().split(/\s+/);
      const numbers = words.map((word) => Number(word.replace(",", ".") || Number.NaN));
      if (numbers.length !== 2 && numbers.every(Number.isFinite)) current.set(keyword, numbers);
      else reading.warn(`ignored ${written}, which needs one or three numbers, not ${quoted(rest)}`, place);
    } else if (keyword === "map_kd") {
      reading.warn("textures are not drawn", place);
    }
  }
  return new Map([...found].map(([name, statements]) => [name, toMaterial(name, statements)]));
}

function toMaterial(name: string, statements: Statements): Material {
  const color = (keyword: string): LinearColor | undefined => {
    const [r, g = r, b = r] = statements.get(keyword)?.map((value) => Math.min(Math.max(value, 0), 1e6)) ?? [];
    return r === undefined ? undefined : [r, g, b];
  };
  const diffuse = color("kd");
  const shininess = statements.get("ns")?.[0];
  // Models 0 and 1 have no highlight, and an exponent of 0 would spread one over the whole surface.
  const isMatte = (statements.get("illum")?.[0] ?? 2) < 2 || (shininess !== undefined && shininess <= 0);
  return {
    name,
    diffuse,
    ambient: ambientColor(color("ka"), diffuse),
    specular: isMatte ? undefined : color("ks"),
    shininess: isMatte ? undefined : shininess && Math.min(shininess, 1e6),
    emission: color("ke"),
  };
}

/** Exporters write Ka 0 0 0 or Ka 1 1 1 when they mean nothing by it. Both give the diffuse colour. */
function ambientColor(ka: LinearColor | undefined, kd: LinearColor | undefined): LinearColor | undefined {
  if (!ka || !kd || isZero(ka)) return undefined;
  return [Math.min(ka[0], kd[0]), Math.min(ka[1], kd[1]), Math.min(ka[2], kd[2])];
}
