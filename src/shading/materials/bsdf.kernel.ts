// What every material model answers, for four points at once. A model is a class with no fields and these members.
// registry.ts compiles each integrator's loop once for each model, so the compiler checks them and no call is indirect.
//
//   static readonly id: i32
//   isLit: bool                                        whether light reaches it at all
//   isPhong: bool                                      whether a lamp gets the classic equation, which has a quicker route
//   isPrepared: bool                                   whether `prepare` does anything
//   prepare(hit, material)                             whatever the rest share, once the normal faces the viewer
//   emit(hit, material, sky, to)                       its own light, and its answer to the sky
//   evaluate(hit, material, x, y, z, scale, isLamp, to)   scale·f·cos for light from the unit direction (x, y, z)
//   pdf(hit, material, direction, scratch)             the density with which `sample` gives a direction
//   sample(hit, material, result)                      chooses a direction for a path to go on in
//
// A lamp's brightness includes a factor of π, so `isLamp` asks for π times as much.

import { Lanes3 } from "../../kernel/lanes/lanes.kernel";
import { Lanes, Mask } from "../../kernel/types.kernel";
import { RandomPair } from "../integrators/random.kernel";

@unmanaged
export class BsdfSample {
  /** Given: a number from 0 to 1 that chooses among the lobes, and two that choose within one. */
  choice: Lanes;
  pair: RandomPair;
  /** Given as what the path carries, and multiplied by f·cos/pdf. */
  throughput: Lanes3;
  direction: Lanes3;
  /** 0 for a mirror or glass, whose direction light sampling cannot find. */
  pdf: Lanes;
  /** The lanes that go on at all, and those of them that go through the surface. */
  isScattered: Mask;
  isTransmitted: Mask;
  /** Scratch. */
  first: Lanes3;
  second: Lanes3;
}
