// glTF's metal-roughness model (its appendix B) and its extensions, with the energy of multiple scattering put back.

import { Lanes3 } from "../../../kernel/lanes/lanes.kernel";
import { mul, splat } from "../../../kernel/lanes/simd.kernel";
import { PI } from "../../../kernel/lanes/vec3.kernel";
import { Lanes } from "../../../kernel/types.kernel";
import { SurfaceInteraction } from "../../interaction.kernel";
import { Sky } from "../../lights/environment/sky.kernel";
import { BsdfSample } from "../bsdf.kernel";
import { MaterialLanes } from "../material.kernel";
import { evaluateBsdf } from "./evaluate.kernel";
import { prepareBsdf } from "./prepare.kernel";
import { bsdfPdf, sampleBsdf } from "./sample.kernel";
import { addSkyLight } from "./sky.kernel";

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
