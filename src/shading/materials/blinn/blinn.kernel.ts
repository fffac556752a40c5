// Blinn's change to Phong's model (1977): the highlight is brightest where the normal is H, halfway from lamp to viewer.

import { add, atLeast, div, mad, splat } from "../../../kernel/lanes/simd.kernel";
import { Lanes } from "../../../kernel/types.kernel";
import { LitPoint } from "../../interaction.kernel";
import { Light } from "../../lights/light.kernel";
import { Shader } from "../../scene.kernel";
import { reflectWithHighlight } from "../phong/lamp.kernel";
import { PhongLobes } from "../phong/lobes.kernel";

@unmanaged
export class Blinn extends PhongLobes {
  /** N·H, from the cosines between the normal N, the way to the lamp L and the way to the viewer V. */
  @inline alignment(nl: Lanes, nv: Lanes, lv: Lanes): Lanes {
    return div(add(nl, nv), f32x4.sqrt(atLeast(mad(lv, splat(2), splat(2)), splat(1e-12))));
  }

  @inline reflectLamp(shader: Shader, light: Light, first: LitPoint, end: LitPoint): void {
    reflectWithHighlight<Blinn>(shader, light, first, end);
  }
}
