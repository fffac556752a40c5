// The patch of a texture that a shaded point stands for. A mipmap's texels are square, so trilinear filtering takes a
// square as wide as the patch is long. Anisotropic filtering takes a row of probes along the patch, each as wide as the
// patch is narrow (Schilling, Knittel and Strasser 1996).

import { add, atLeast, atMost, div, mad, mul, splat, sub, where } from "../../kernel/lanes/simd.kernel";
import { Lanes, Mask } from "../../kernel/types.kernel";

const MOST_PROBES: f32 = 16;
/** In a probe's widths. Interpolation spreads a probe over nearly twice its width, so this leaves no gap. */
const PROBE_SPACING: f32 = 1.5;
const MOST_ASPECT: f32 = MOST_PROBES * PROBE_SPACING;

/** How u and v change from one shaded point to the next, across and down. Its methods take the texels to a unit of each. */
@unmanaged
export class Footprint {
  uAcross: Lanes;
  vAcross: Lanes;
  uDown: Lanes;
  vDown: Lanes;
  /** How many probes it takes, and the step between them in texels. The step is found only if some lane has several. */
  probes: Lanes;
  stepU: Lanes;
  stepV: Lanes;

  /** The square of its longer side. */
  @inline squaredSide(perU: Lanes, perV: Lanes): Lanes {
    return f32x4.pmax(
      add(squareOf(this.uAcross, perU), squareOf(this.vAcross, perV)),
      add(squareOf(this.uDown, perU), squareOf(this.vDown, perV)),
    );
  }

  /** The square of its extent along u or v. */
  @inline squaredExtent(ofV: bool, texels: Lanes): Lanes {
    return add(squareOf(ofV ? this.vAcross : this.uAcross, texels), squareOf(ofV ? this.vDown : this.uDown, texels));
  }

  @inline get hasSeveralProbes(): bool {
    return v128.any_true(f32x4.gt(this.probes, splat(1)));
  }
}

/**
 * Lays probes along the major axis of the ellipse that the two steps span, and returns the square of their width. The
 * squares of its axes are the eigenvalues of [uu uv; uv vv].
 */
export function placeProbes(footprint: Footprint, perU: Lanes, perV: Lanes, wanted: Mask): Lanes {
  const uAcross = inTexels(footprint.uAcross, perU);
  const vAcross = inTexels(footprint.vAcross, perV);
  const uDown = inTexels(footprint.uDown, perU);
  const vDown = inTexels(footprint.vDown, perV);
  const uu = mad(uAcross, uAcross, mul(uDown, uDown));
  const uv = mad(uAcross, vAcross, mul(uDown, vDown));
  const vv = mad(vAcross, vAcross, mul(vDown, vDown));
  const mean = mul(add(uu, vv), splat(0.5));
  const excess = sub(uu, mean);
  const spread = f32x4.sqrt(mad(excess, excess, mul(uv, uv)));
  const major = v128.and(add(mean, spread), wanted);
  const minor = v128.and(sub(mean, spread), wanted);
  const width = atLeast(atLeast(minor, mul(major, splat(1 / (MOST_ASPECT * MOST_ASPECT)))), splat(1));
  const reach = mul(width, splat(PROBE_SPACING * PROBE_SPACING));
  footprint.probes = splat(1);
  if (!v128.any_true(f32x4.gt(major, reach))) return width;

  const probes = atLeast(atMost(f32x4.ceil(f32x4.sqrt(div(major, reach))), splat(MOST_PROBES)), splat(1));
  // Of the two ways to write the eigenvector, this is the one in which nothing cancels.
  const isAlongU = f32x4.gt(excess, splat(0));
  const larger = add(spread, f32x4.abs(excess));
  const scale = div(f32x4.sqrt(div(major, atLeast(mad(larger, larger, mul(uv, uv)), splat(1e-9)))), probes);
  footprint.probes = probes;
  footprint.stepU = mul(where(isAlongU, larger, uv), scale);
  footprint.stepV = mul(where(isAlongU, uv, larger), scale);
  return width;
}

/** Bounded, since a surface seen edge on has steps that are infinite or no number, and fourth powers must be finite. @inline */
function inTexels(step: Lanes, texels: Lanes): Lanes {
  return atMost(atLeast(mul(step, texels), splat(-1e9)), splat(1e9));
}

/** @inline */
function squareOf(step: Lanes, texels: Lanes): Lanes {
  const length = mul(step, texels);
  return atMost(mul(length, length), splat(1e30));
}
