// The light that comes from far away.

import { Lanes3 } from "../core/lanes";
import { intLane, recordAt } from "../core/memory";
import { add, div, mul, splat, where, whole } from "../core/simd";
import { Mask } from "../core/types";
import { sampleTexture, Texture, TextureLookup } from "../materials/texture";

@unmanaged
export class Environment {
  /** It multiplies the cube map, if there is one. */
  color: Lanes3;
  /** The ambient light, which a path tracer finds by its paths. */
  glow: Lanes3;
  /** A cube's faces +x, −x, +y, −y, +z and −z, seen from inside. */
  faces: Texture;
  /** Whether it is the picture's background. */
  isShown: bool;

  radiance(direction: Lanes3, lanes: Mask, lookup: TextureLookup, to: Lanes3): void {
    if (!changetype<usize>(this.faces)) {
      to.copy(this.color);
      return;
    }
    const x = direction.x;
    const y = direction.y;
    const z = direction.z;
    const ahead = f32x4.pmax(f32x4.abs(x), f32x4.pmax(f32x4.abs(y), f32x4.abs(z)));
    const isX = f32x4.eq(ahead, f32x4.abs(x));
    const isY = v128.andnot(f32x4.eq(ahead, f32x4.abs(y)), isX);
    const isNegative = f32x4.lt(where(isX, x, where(isY, y, z)), splat(0));
    const faces = i32x4.sub(where(isX, whole(0), where(isY, whole(2), whole(4))), isNegative);
    const signedZ = where(isNegative, f32x4.neg(z), z);
    const right = where(isX, signedZ, where(v128.or(isY, isNegative), x, f32x4.neg(x)));
    const side = mul(splat(2), ahead);
    lookup.setPoint(add(splat(0.5), div(right, side)), add(splat(0.5), div(where(isY, signedZ, y), side)));
    for (let rest = i32x4.bitmask(lanes); rest; ) {
      const face = intLane(faces, ctz(rest));
      const same = i32x4.eq(faces, whole(face));
      sampleTexture(recordAt<Texture>(this.faces, face), lookup, lookup.u, lookup.v, same);
      to.setWhere(
        same,
        mul(this.color.x, lookup.color.x),
        mul(this.color.y, lookup.color.y),
        mul(this.color.z, lookup.color.z),
      );
      rest &= ~i32x4.bitmask(same);
    }
  }
}
