import { Lanes3 } from "../../../kernel/lanes/lanes.kernel";
import { splat } from "../../../kernel/lanes/simd.kernel";
import { Lanes } from "../../../kernel/types.kernel";
import { SurfaceInteraction } from "../../interaction.kernel";
import { Sky } from "../../lights/environment/sky.kernel";
import { BsdfSample } from "../bsdf.kernel";
import { MaterialLanes } from "../material.kernel";

/** Shows the diffuse colour as it is. */
@unmanaged
export class Unlit {
  static readonly id: i32 = 2;

  @inline get isLit(): bool {
    return false;
  }

  @inline get isPhong(): bool {
    return false;
  }

  @inline get isPrepared(): bool {
    return false;
  }

  @inline prepare(_hit: SurfaceInteraction, _material: MaterialLanes): void {}

  @inline emit(hit: SurfaceInteraction, material: MaterialLanes, _sky: Sky, to: Lanes3): void {
    to.setProduct(material.diffuse, hit.tint);
  }

  @inline evaluate(
    _hit: SurfaceInteraction,
    _material: MaterialLanes,
    _x: Lanes,
    _y: Lanes,
    _z: Lanes,
    _scale: Lanes,
    _isLamp: bool,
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
