// A line that is behind a patch of joined occluders at one place stays behind it until it crosses the patch's contour on
// the screen, or touches the patch on the stage (Appel 1967). So it is hidden up to there, however many slivers it passes.
// A bridge stops a little short, and leaves the exact ends to the faces.

import { intAt, Point, recordAt, setInt } from "../../kernel/memory.kernel";
import { Ints } from "../../kernel/types.kernel";
import { GRAZING, mix, ViewedLine } from "./line.kernel";
import { ON_SURFACE } from "./occluders.kernel";
import { Patches } from "./patches.kernel";
import { Prism } from "./prism.kernel";
import { Region } from "./search.kernel";

/** In pixels: how far short of a contour it stops. */
const CLEARANCE: f64 = 1e-3;

@unmanaged
export class Bridge {
  /** The part of the line in which nothing has been met, and a place in it that is behind the patch. */
  from: f64;
  to: f64;
  seed: f64;
  /** On the stage: a line this near a face's plane may count as on it. */
  tolerance: f64;
  /** That part's ends on the screen. */
  start: Point;
  end: Point;
  patch: i32;
  patches: Patches;
  line: ViewedLine;
  region: Region;
  stack: Ints;

  /** Stops short of the part of the line that was found last. If that holds the seed, nothing is left. */
  avoidFound(): void {
    if (this.line.from <= this.seed) this.from = max(this.from, this.line.to);
    if (this.line.to >= this.seed) this.to = min(this.to, this.line.from);
    this.focus();
  }

  focus(): void {
    mix(this.line.a, this.line.b, this.from, this.start);
    mix(this.line.a, this.line.b, this.to, this.end);
    this.region.setSegment(this.start, this.end);
  }
}

/** Finds a hidden part of the line around a place that a whole triangle hides, and returns whether there is one. */
export function findBridge(bridge: Bridge, triangle: i32, seed: f64): bool {
  const line = bridge.line;
  const patches = bridge.patches;
  const tree = patches.tree;
  bridge.patch = intAt(patches.patchOf, triangle);
  bridge.seed = seed;
  bridge.from = 0;
  bridge.to = 1;
  bridge.tolerance = (3 * ON_SURFACE) / min(line.scaleA, line.scaleB) + 10 * line.view.geometry.thickness;
  bridge.region.setDepths(-Infinity, Infinity);
  bridge.region.setStrip(line.a, line.b, line.a, line.view.width + line.view.height);
  bridge.focus();
  setInt(bridge.stack, 0, 0);
  for (let waiting = 1; waiting > 0 && bridge.from < bridge.to; ) {
    const index = intAt(bridge.stack, --waiting);
    const range = recordAt(patches.ranges, index);
    if (bridge.patch < range.least || bridge.patch > range.greatest) continue;
    const node = recordAt(tree.nodes, index);
    let met = bridge.region.childrenOf(node);
    if (!comesNear(bridge, recordAt(tree.prisms, index)))
      met &= recordAt(patches.strips, index).metBy(bridge.start, bridge.end, bridge.end);
    for (; met; met &= met - 1) {
      const k = ctz(met);
      if (node.child(k)) setInt(bridge.stack, waiting++, node.child(k));
      else for (let at = node.first(k); at < node.end(k); at++) avoidOccluder(bridge, intAt(tree.set.list, at));
    }
  }
  return bridge.from < bridge.to;
}

/** Whether what is left of the bridge may touch a face in a prism. */
function comesNear(bridge: Bridge, prism: Prism): bool {
  const line = bridge.line;
  const margin = f32x4.splat(f32(GRAZING * bridge.tolerance));
  const low = f32x4.sub(prism.low, margin);
  const high = f32x4.add(prism.high, margin);
  const p = prism.along(line.p);
  const q = prism.along(line.q);
  line.from = bridge.from;
  line.to = bridge.to;
  return (
    line.narrowByLanes(f32x4.sub(p, low), f32x4.sub(q, low)) &&
    line.narrowByLanes(f32x4.sub(high, p), f32x4.sub(high, q))
  );
}

function avoidOccluder(bridge: Bridge, occluder: i32): void {
  const patches = bridge.patches;
  if (occluder < 0 || intAt(patches.patchOf, occluder) !== bridge.patch) return;
  const set = patches.tree.set;
  if (bridge.line.findTouch(set, occluder, bridge.tolerance)) bridge.avoidFound();
  for (let sides = patches.contourOf(occluder); sides; sides &= sides - 1) {
    const k = ctz(sides);
    if (findNearSide(bridge.line, set.onScreen(occluder, k), set.onScreen(occluder, (k + 1) % 3))) bridge.avoidFound();
  }
}

/** Finds the part of a line that is in a thin rectangle around a side on the screen. */
function findNearSide(line: ViewedLine, from: Point, to: Point): bool {
  const length = sqrt((to.x - from.x) * (to.x - from.x) + (to.y - from.y) * (to.y - from.y));
  const x = length > 0 ? (to.x - from.x) / length : 1;
  const y = length > 0 ? (to.y - from.y) / length : 0;
  line.reset();
  return narrowToBand(line, from, -y, x, 0) && narrowToBand(line, from, x, y, length);
}

/** Keeps what is from 0 to `width` beyond a point in a direction, give or take the clearance. */
function narrowToBand(line: ViewedLine, origin: Point, x: f64, y: f64, width: f64): bool {
  const a = x * (line.a.x - origin.x) + y * (line.a.y - origin.y);
  const b = x * (line.b.x - origin.x) + y * (line.b.y - origin.y);
  return line.narrow(a + CLEARANCE, b + CLEARANCE) && line.narrow(width + CLEARANCE - a, width + CLEARANCE - b);
}
