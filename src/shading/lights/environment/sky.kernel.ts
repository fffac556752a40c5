// All the light that comes from no one direction: the ambient lights and the environment, as a rasteriser takes them.

import { Lanes3 } from "../../../kernel/lanes/lanes.kernel";
import { Lanes } from "../../../kernel/types.kernel";
import { Environment } from "./environment.kernel";

/** Each thread has one. */
@unmanaged
export class Sky {
  ambient: Lanes3;
  /** Scratch for a material model. */
  first: Lanes3;
  environment: Environment;

  /** The mean radiance over a hemisphere, weighed by the cosine, and over a glossy lobe. `matt` may be `normal`. */
  @inline gather(normal: Lanes3, direction: Lanes3, roughness: Lanes, matt: Lanes3, glossy: Lanes3): void {
    if (this.environment.isLighting) {
      this.environment.gather(normal, direction, roughness, matt, glossy);
      matt.setSum(matt, this.ambient);
      glossy.setSum(glossy, this.ambient);
    } else {
      matt.copy(this.ambient);
      glossy.copy(this.ambient);
    }
  }

  /** The mean radiance over a glossy lobe. */
  @inline prefiltered(direction: Lanes3, roughness: Lanes, to: Lanes3): void {
    if (this.environment.isLighting) {
      this.environment.prefiltered(direction, roughness, to);
      to.setSum(to, this.ambient);
    } else to.copy(this.ambient);
  }
}
