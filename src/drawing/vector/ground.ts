// What lies under a shaded mesh, to fill any pinhole where a halved triangle meets a whole one. Poppler smooths the edge
// of a fill and not that of a mesh, so the ground shows along the outline, and must there be of the object's own colour.

import type { Stage } from "../../geometry/stage.js";
import { Paths } from "../../math/paths.js";
import type { Fills } from "../drawing.js";
import { meanColor } from "../ramp.js";
import { Outliner } from "./outliner.js";

/** Colours that agree in these bits share a patch. */
const PATCH_BITS = 0xc0c0c0;

export function isOneColor({ materials, objects }: Stage): boolean {
  const colors = new Set(materials.map(({ diffuse, emission }) => `${diffuse} ${emission}`));
  const isMapped = materials.some(({ diffuseMap, emissionMap }) => diffuseMap ?? emissionMap);
  return colors.size <= 1 && !isMapped && !objects.some(({ mesh }) => mesh.colors);
}

/** Under all the depth layers, in the mean colour of the top one. */
export function plainGround(layers: readonly Fills[], outliner: Outliner): Fills {
  const [paths, { colors }] = [outliner.outlineFrom(0), layers[layers.length - 1]];
  return { kind: "fills", paths, colors: new Int32Array(paths.count).fill(meanColor(colors, 0, colors.length)) };
}

/** Under one depth layer: a patch for each colour that it has. */
export function patchedGround({ paths, colors }: Fills): Fills {
  const patches = new Map<number, { pieces: Paths; shades: number[] }>();
  for (let piece = 0; piece < paths.count; piece++) {
    const patch = patches.get(colors[piece] & PATCH_BITS) ?? { pieces: new Paths(), shades: [] };
    patches.set(colors[piece] & PATCH_BITS, patch);
    patch.pieces.addPath(paths.path(piece), paths.size(piece));
    patch.shades.push(colors[piece]);
  }
  const ground = { kind: "fills", paths: new Paths(), colors: [] as number[] } as const;
  for (const { pieces, shades } of patches.values()) {
    const [loops, color] = [new Outliner([pieces]).outlineFrom(0), meanColor(shades, 0, shades.length)];
    for (let loop = 0; loop < loops.count; loop++) {
      ground.paths.addPath(loops.path(loop), loops.size(loop));
      ground.colors.push(color);
    }
  }
  return ground;
}
