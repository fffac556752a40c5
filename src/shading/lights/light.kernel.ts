import { Lanes3 } from "../../kernel/lanes/lanes.kernel";
import { add, atLeast, div, mad, mul, saturate, splat, sub } from "../../kernel/lanes/simd.kernel";
import { Lanes } from "../../kernel/types.kernel";
import { RandomPair } from "../integrators/random.kernel";
import { ShadowMapLink } from "./shadows/shadow-map.kernel";

/** The one light, with each value in all four lanes. It is asked where it is, and how much of it goes some way. */
@unmanaged
export class Light {
  /** For a directional light, which is at infinity, this is the unit vector towards it. */
  position: Lanes3;
  color: Lanes3;
  /** c, l and q of the falloff 1/(c + l·d + q·d²). */
  attenuation: Lanes3;
  /** 1 over the distance at which it has faded to nothing, or 0. */
  perRange: Lanes;
  /** The share of the beam is L·cone + coneOffset: as it is for an area's cosine, and otherwise squared or smoothed. */
  cone: Lanes3;
  coneOffset: Lanes;
  /** The two sides of an area light. */
  across: Lanes3;
  along: Lanes3;
  area: Lanes;
  isLocal: bool;
  isArea: bool;
  isBeamSquared: bool;
  /** Whether it shows in mirrors, which leaves it to the path tracer. */
  isSeen: bool;
  castsShadows: bool;
  /** Whether ambient occlusion dims it. */
  isOccluded: bool;
  /** Finest first. There are none where rays find the shadows. */
  shadowMaps: ShadowMapLink;

  /** A point of an area light. */
  @inline samplePosition(pair: RandomPair, to: Lanes3): void {
    to.setMoved(this.position, this.across, sub(pair.first, splat(0.5)));
    to.setMoved(to, this.along, sub(pair.second, splat(0.5)));
  }

  /** The falloff times the share of the beam, at a point from which a local light lies along the unit vector (x, y, z). */
  @inline strength(x: Lanes, y: Lanes, z: Lanes, distance: Lanes): Lanes {
    const beam = saturate(add(this.cone.dotWith(x, y, z), this.coneOffset));
    const falloff = mad(mad(this.attenuation.z, distance, this.attenuation.y), distance, this.attenuation.x);
    const squared = mul(beam, beam);
    const share = this.isArea ? beam : this.isBeamSquared ? squared : mul(squared, sub(splat(3), add(beam, beam)));
    return div(mul(share, this.withinRange(distance)), atLeast(falloff, splat(1e-30)));
  }

  /** 1 − (d / range)⁴, as KHR_lights_punctual gives it. */
  @inline withinRange(distance: Lanes): Lanes {
    const part = mul(distance, this.perRange);
    const squared = mul(part, part);
    return saturate(sub(splat(1), mul(squared, squared)));
  }
}
