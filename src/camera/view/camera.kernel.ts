import { Lanes3 } from "../../kernel/lanes/lanes.kernel";
import { Point } from "../../kernel/memory.kernel";

/** A Projection, which camera/view/projection.ts explains. */
@unmanaged
export class Camera {
  /** Some of the rest as floats in all four lanes. The engine would convert and spread them anew in each turn of a loop. */
  eyeLanes: Lanes3;
  rayLanes: Lanes3;
  rightLanes: Lanes3;
  downLanes: Lanes3;
  eye: Point;
  clipX: Point;
  clipY: Point;
  depth: Point;
  ray: Point;
  rightStep: Point;
  downStep: Point;
  /** A sphere around the stage. */
  centre: Point;
  radius: f64;
  near: f64;
  nearnessBase: f64;
  guardBand: f64;
  isPerspective: bool;
}
