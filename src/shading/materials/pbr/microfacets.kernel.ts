// The GGX distribution of microfacets (Walter et al. 2007), with height-correlated masking (Heitz 2014).

import { Lanes3 } from "../../../kernel/lanes/lanes.kernel";
import {
  add,
  atLeast,
  div,
  dot,
  inverseLength,
  mad,
  mix,
  mul,
  saturate,
  splat,
  sub,
  whole,
} from "../../../kernel/lanes/simd.kernel";
import { PI } from "../../../kernel/lanes/vec3.kernel";
import { Lanes } from "../../../kernel/types.kernel";
import { RandomPair } from "../../integrators/random.kernel";
import { sinTurns } from "../../integrators/sampling.kernel";

/** A smoother surface would have a highlight too narrow for single precision. */
const LEAST_ALPHA: f32 = 0.002;
const LEAST_COS: f32 = 1e-3;

/** A rough interface at four points, as one viewer sees it. */
@unmanaged
export class Microfacets {
  tangent: Lanes3;
  bitangent: Lanes3;
  normal: Lanes3;
  /** The spread of slopes along the tangent and the bitangent. */
  alphaT: Lanes;
  alphaB: Lanes;
  /** That of an isotropic surface which loses as much light to masking. */
  roughness: Lanes;
  /** The way to the viewer, along the three axes, and its length once the slopes are stretched to 1. */
  view: Lanes3;
  viewLength: Lanes;
  /** The middle of the lobe of reflected light. */
  axis: Lanes3;
  /** Left by `reflection`: the cosine of the light, and that between the light and the facets which reflect it. */
  cosLight: Lanes;
  cosFacet: Lanes;

  /** Near a silhouette a shading normal can face away from the viewer, so it is leant until it does not. */
  @inline face(normal: Lanes3, outgoing: Lanes3, roughness: Lanes): void {
    const own = this.normal;
    const cos = normal.dot(outgoing);
    const isAway = f32x4.lt(cos, splat(LEAST_COS));
    own.copy(normal);
    if (v128.any_true(isAway)) {
      own.setMoved(normal, outgoing, v128.and(sub(splat(LEAST_COS), cos), isAway));
      own.setScaled(own, v128.bitselect(inverseLength(own.x, own.y, own.z), splat(1), isAway));
    }
    this.view.z = atLeast(cos, splat(LEAST_COS));
    this.roughness = roughness;
    this.alphaT = this.alphaB = atLeast(mul(roughness, roughness), splat(LEAST_ALPHA));
  }

  /** Any two axes square to the normal (Duff et al. 2017). */
  @inline chooseTangents(): void {
    const normal = this.normal;
    const sign = v128.or(v128.and(normal.z, whole(i32.MIN_VALUE)), splat(1));
    const a = div(splat(-1), add(sign, normal.z));
    const signedX = mul(sign, normal.x);
    this.tangent.set(mad(mul(signedX, normal.x), a, splat(1)), mul(mul(signedX, normal.y), a), f32x4.neg(signedX));
  }

  /** Makes it rougher along a direction, in the lanes that have any anisotropy. `direction` is overwritten. */
  stretchAlong(direction: Lanes3, anisotropy: Lanes): void {
    direction.setMoved(direction, this.normal, f32x4.neg(direction.dot(this.normal)));
    direction.normalize();
    const lanes = v128.and(f32x4.gt(anisotropy, splat(0)), f32x4.gt(direction.dot(direction), splat(0.5)));
    this.tangent.copyWhere(lanes, direction);
    this.alphaT = mix(this.alphaB, splat(1), v128.and(mul(anisotropy, anisotropy), lanes));
    const mean = f32x4.sqrt(mul(add(this.alphaT, this.alphaB), splat(0.5)));
    this.roughness = v128.bitselect(mean, this.roughness, lanes);
  }

  /** Completes the frame, which `reflection`, `pdf` and `sampleNormal` need. */
  @inline placeViewer(outgoing: Lanes3): void {
    this.bitangent.setCross(this.normal, this.tangent);
    this.view.x = this.tangent.dot(outgoing);
    this.view.y = this.bitangent.dot(outgoing);
    this.viewLength = this.stretchedLength(this.view.x, this.view.y, this.view.z);
  }

  /** A rough lobe's middle leans from the mirror direction to the normal (Lagarde and de Rousiers 2014). */
  @inline findAxis(outgoing: Lanes3): void {
    const axis = this.axis;
    const smooth = saturate(sub(splat(1), this.alphaT));
    const share = mul(smooth, add(f32x4.sqrt(smooth), this.alphaT));
    axis.setScaled(this.normal, mad(share, sub(add(this.view.z, this.view.z), splat(1)), splat(1)));
    axis.setMoved(axis, outgoing, f32x4.neg(share));
    axis.setScaled(axis, inverseLength(axis.x, axis.y, axis.z));
  }

  /** f·cos of facets that reflect everything, for light from a unit direction. */
  reflection(x: Lanes, y: Lanes, z: Lanes): Lanes {
    const along = this.tangent.dotWith(x, y, z);
    const across = this.bitangent.dotWith(x, y, z);
    const cos = atLeast(this.normal.dotWith(x, y, z), splat(0));
    this.cosLight = cos;
    const masking = mad(cos, this.viewLength, mul(this.view.z, this.stretchedLength(along, across, cos)));
    return div(mul(this.distribution(along, across, cos), cos), atLeast(add(masking, masking), splat(1e-12)));
  }

  /** The density of the viewer's mirror image in a facet from `sampleNormal`. */
  pdf(direction: Lanes3): Lanes {
    const share = this.distribution(
      this.tangent.dot(direction),
      this.bitangent.dot(direction),
      this.normal.dot(direction),
    );
    return div(share, mul(splat(2), add(this.view.z, this.viewLength)));
  }

  /** Chooses a facet by how much of it the viewer sees, from a spherical cap (Dupuy and Benyoub 2023). */
  sampleNormal(pair: RandomPair, to: Lanes3): void {
    const inverse = div(splat(1), this.viewLength);
    const viewZ = mul(this.view.z, inverse);
    const height = mul(sub(splat(1), pair.first), add(splat(1), viewZ));
    const capZ = sub(height, viewZ);
    const radius = f32x4.sqrt(atLeast(sub(splat(1), mul(capZ, capZ)), splat(0)));
    const x = mad(radius, sinTurns(add(pair.second, splat(0.25))), mul(mul(this.view.x, this.alphaT), inverse));
    const y = mad(radius, sinTurns(pair.second), mul(mul(this.view.y, this.alphaB), inverse));
    to.setScaled(this.normal, height);
    to.setMoved(to, this.tangent, mul(x, this.alphaT));
    to.setMoved(to, this.bitangent, mul(y, this.alphaB));
    to.setScaled(to, inverseLength(to.x, to.y, to.z));
  }

  /** The density of the facets halfway between the viewer and a direction. */
  @inline private distribution(along: Lanes, across: Lanes, cos: Lanes): Lanes {
    const x = add(along, this.view.x);
    const y = add(across, this.view.y);
    const z = add(cos, this.view.z);
    const squared = dot(x, y, z, x, y, z);
    this.cosFacet = mul(f32x4.sqrt(squared), splat(0.5));
    const slopeX = div(x, this.alphaT);
    const slopeY = div(y, this.alphaB);
    const ratio = div(squared, atLeast(dot(slopeX, slopeY, z, slopeX, slopeY, z), splat(1e-20)));
    return div(mul(ratio, ratio), mul(splat(PI), mul(this.alphaT, this.alphaB)));
  }

  @inline private stretchedLength(along: Lanes, across: Lanes, cos: Lanes): Lanes {
    const x = mul(along, this.alphaT);
    const y = mul(across, this.alphaB);
    return f32x4.sqrt(dot(x, y, cos, x, y, cos));
  }
}

/** (1 − cos)⁵: how far Schlick's reflectance has gone from its value head on to that at a grazing angle. @inline */
export function grazing(cos: Lanes): Lanes {
  const rest = atLeast(sub(splat(1), cos), splat(0));
  const square = mul(rest, rest);
  return mul(mul(square, square), rest);
}
