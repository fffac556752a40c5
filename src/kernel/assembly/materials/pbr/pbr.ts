// glTF's metal-roughness model (its appendix B) and its extensions, with the energy of multiple scattering put back.

import { Lanes3 } from "../../core/lanes";
import { mul, splat } from "../../core/simd";
import { Lanes } from "../../core/types";
import { PI } from "../../core/vec3";
import { SurfaceInteraction } from "../../geometry/interaction";
import { Sky } from "../../lights/sky";
import { BsdfSample } from "../bsdf";
import { MaterialLanes } from "../material";
import { evaluateBsdf } from "./evaluate";
import { prepareBsdf } from "./prepare";
import { bsdfPdf, sampleBsdf } from "./sample";
import { addSkyLight } from "./sky";

@unmanaged
export class Pbr {
  static readonly id: i32 = 3;

  @inline get isLit(): bool {
    return true;
  }

  @inline get isPhong(): bool {
    return false;
  }

  @inline get isPrepared(): bool {
    return true;
  }

  @inline prepare(hit: SurfaceInteraction, material: MaterialLanes): void {
    prepareBsdf(hit, material);
  }

  @inline emit(hit: SurfaceInteraction, material: MaterialLanes, sky: Sky, to: Lanes3): void {
    to.setProduct(material.emission, hit.emissionTint);
    addSkyLight(hit, sky, to);
  }

  @inline evaluate(
    hit: SurfaceInteraction,
    _material: MaterialLanes,
    x: Lanes,
    y: Lanes,
    z: Lanes,
    scale: Lanes,
    isLamp: bool,
    to: Lanes3,
  ): void {
    evaluateBsdf(hit.pbr, x, y, z, to);
    to.setScaled(to, isLamp ? mul(scale, splat(PI)) : scale);
  }

  @inline pdf(hit: SurfaceInteraction, _material: MaterialLanes, direction: Lanes3, _scratch: Lanes3): Lanes {
    return bsdfPdf(hit.pbr, direction);
  }

  @inline sample(hit: SurfaceInteraction, _material: MaterialLanes, result: BsdfSample): void {
    sampleBsdf(hit, result);
  }
}
