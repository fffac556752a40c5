// Lays out the map of the contact shadow on the ground, and has the kernel fill it.

import { upOf } from "../../camera/camera.js";
import { contactShadowMargin } from "../../camera/contact-shadow.js";
import type { View } from "../../camera/view.js";
import { support } from "../../geometry/stage.js";
import { CONTACT_BLUR, ContactMap, DIRECTION_SETS, FAN_RAYS, type Shader } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";
import { orbitAxes } from "../../math/axes.js";
import { combine, dot, scale } from "../../math/vec3.js";
import type { Settings } from "../../scene/settings.js";
import type { LitScene } from "../scene.js";
import { packDirections, spiral } from "./directions.js";

/** For each of a pixel's samples, counting from 4 up to 64. */
const TEXELS = 3072;

export function fillContactMap(
  lit: LitScene,
  view: View,
  settings: Settings,
  shaders: readonly Struct<Shader>[],
): void {
  const { arena, stage, threads } = view;
  const { perspective, eye, ray } = view.projection;
  const up = upOf(settings);
  const { right, forward } = orbitAxes([0, 0], up);
  const [lows, highs] = [-1, 1].map((sign) =>
    [right, forward, up].map((axis) => sign * support(stage, scale(axis, sign))),
  );
  const margin = contactShadowMargin(stage.radius || 1, highs[2] - lows[2]);
  const [width, depth] = [0, 1].map((k) => highs[k] - lows[k] + 2 * margin);
  // The blur counts towards the margin, and may take most of it.
  const blur = CONTACT_BLUR * Math.SQRT2;
  const texels = TEXELS * Math.min(64, Math.max(4, settings.samples));
  const texel = Math.min(Math.sqrt((width * depth) / texels), (0.6 * margin) / blur);
  const [columns, rows] = [width, depth].map((size) => Math.ceil(size / texel) + 1);
  const sky = spiral(DIRECTION_SETS * FAN_RAYS, (share) => Math.sqrt(1 - share)).map((local) =>
    combine(local, right, forward, up),
  );
  const contact = arena.record(ContactMap, {
    corner: combine([lows[0] - margin, lows[1] - margin, lows[2]], right, forward, up),
    across: scale(right, texel),
    along: scale(forward, texel),
    texelsPerArea: 1 / (texel * texel),
    columns,
    rows,
    texels: arena.zeros(Float32Array, columns * rows),
    spare: arena.zeros(Float32Array, columns * rows),
    directions: packDirections(arena, sky, DIRECTION_SETS),
    spread: margin - blur * texel,
    darkensModel: perspective ? dot(eye, up) >= lows[2] : dot(ray, up) < 1e-6,
  });
  lit.ground?.set({ contact });
  stage.kernel.call("aimContactAtSky", shaders[0]);
  stage.kernel.pool.run({ steps: [{ name: "castContactRow", records: shaders }], threads, taskCount: rows });
  stage.kernel.call("finishContactMap", contact);
}
