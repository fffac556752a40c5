// All the light that comes from no one direction: the ambient lights and the environment, as a rasteriser takes them.

import { Lanes3 } from "../core/lanes";
import { Lanes } from "../core/types";
import { Environment } from "./environment";

/** Each thread has one. */
@unmanaged
export class Sky {
  ambient: Lanes3;
  /** Scratch for a material model. */
  first: Lanes3;
  environment: Environment;

  /** The mean radiance over a hemisphere, weighed by the cosine. */
  @inline irradiance(normal: Lanes3, to: Lanes3): void {
    if (this.environment.isLighting) {
      this.environment.irradiance(normal, to);
      to.setSum(to, this.ambient);
    } else to.copy(this.ambient);
  }

  /** The mean radiance over a glossy lobe. */
  @inline prefiltered(direction: Lanes3, roughness: Lanes, to: Lanes3): void {
    if (this.environment.isLighting) {
      this.environment.prefiltered(direction, roughness, to);
      to.setSum(to, this.ambient);
    } else to.copy(this.ambient);
  }
}
