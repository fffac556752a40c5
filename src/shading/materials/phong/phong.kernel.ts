// Phong's model (1975): the highlight is brightest where the viewer looks along the lamp's mirror direction R.

import { add, mul, sub } from "../../../kernel/lanes/simd.kernel";
import { Lanes } from "../../../kernel/types.kernel";
import { LitPoint } from "../../interaction.kernel";
import { Light } from "../../lights/light.kernel";
import { Shader } from "../../scene.kernel";
import { reflectWithHighlight } from "./lamp.kernel";
import { PhongLobes } from "./lobes.kernel";

@unmanaged
export class Phong extends PhongLobes {
  /** R·V, from the cosines between the normal N, the way to the lamp L and the way to the viewer V. */
  @inline alignment(nl: Lanes, nv: Lanes, lv: Lanes): Lanes {
    return sub(mul(add(nl, nl), nv), lv);
  }

  @inline reflectLamp(shader: Shader, light: Light, first: LitPoint, end: LitPoint): void {
    reflectWithHighlight<Phong>(shader, light, first, end);
  }
}
