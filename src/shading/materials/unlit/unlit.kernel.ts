import { Lanes3 } from "../../../kernel/lanes/lanes.kernel";
import { splat } from "../../../kernel/lanes/simd.kernel";
import { Lanes } from "../../../kernel/types.kernel";
import { LitPoint, SurfaceInteraction } from "../../interaction.kernel";
import { Sky } from "../../lights/environment/sky.kernel";
import { Light } from "../../lights/light.kernel";
import { Shader } from "../../scene.kernel";
import { BsdfSample } from "../bsdf.kernel";
import { ClassicModel } from "../classic.kernel";
import { MaterialLanes } from "../material.kernel";

/** Shows the diffuse colour as it is. */
@unmanaged
export class Unlit extends ClassicModel {
  @inline emit(hit: SurfaceInteraction, material: MaterialLanes, _sky: Sky, to: Lanes3): void {
    to.setProduct(material.diffuse, hit.tint);
  }

  @inline emitsEvenly(_sky: Sky): bool {
    return true;
  }

  @inline reflectLamp(_shader: Shader, _light: Light, _first: LitPoint, _end: LitPoint): void {}

  @inline evaluate(
    _hit: SurfaceInteraction,
    _material: MaterialLanes,
    _direction: Lanes3,
    _scale: Lanes,
    to: Lanes3,
  ): void {
    to.fill(splat(0));
  }

  @inline pdf(_hit: SurfaceInteraction, _material: MaterialLanes, _direction: Lanes3, _scratch: Lanes3): Lanes {
    return splat(0);
  }

  @inline sample(_hit: SurfaceInteraction, _material: MaterialLanes, result: BsdfSample): void {
    result.isScattered = splat(0);
  }
}
