import { Lanes3 } from "../core/lanes";
import { splat } from "../core/simd";
import { Lanes } from "../core/types";
import { SurfaceInteraction } from "../geometry/interaction";
import { Sky } from "../lights/sky";
import { BsdfSample } from "./bsdf";
import { MaterialLanes } from "./material";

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
