// Shapes that turn about the Y axis, and tubes. On all of them u goes round and v runs along.

import { lookAlong } from "../../math/axes.js";
import { splinePoints } from "../../math/hermite.js";
import { atan2Degrees, cosDegrees, sinDegrees } from "../../math/trig.js";
import { add, combine, cross, dot, length, normalize, scale, subtract, type Vec3 } from "../../math/vec3.js";
import { checkShapeSize, Surface, type Vertex } from "./surface.js";

/** A radius and a height, and the normal's parts along those. */
type ProfilePoint = readonly number[];

/** The outside is to the right of a profile that runs upwards. u is 0.5 at +Z. */
function revolve(surface: Surface, profile: readonly ProfilePoint[], segments: number): Surface {
  return surface.addGrid(segments, profile.length - 1, (column, row) => {
    const [radius, y, outwards, upwards] = profile[row];
    const [x, z] = [sinDegrees, cosDegrees].map((wave) => -wave((360 * column) / segments));
    return {
      point: [radius * x, y, radius * z],
      normal: [outwards * x, upwards, outwards * z],
      uv: [column / segments, row / (profile.length - 1)],
    };
  });
}

function arc(centre: number, radius: number, degrees: number, steps: number): ProfilePoint[] {
  return Array.from({ length: steps + 1 }, (_, step) => {
    const [out, up] = [sinDegrees((degrees * step) / steps), -cosDegrees((degrees * step) / steps)];
    return [centre + radius * out, radius * up, out, up];
  });
}

export function latitudeSphere(radius: number, segments: number): Surface {
  return revolve(new Surface(), arc(0, radius, 180, Math.ceil(segments / 2)), segments);
}

export function torus(radius: number, thickness: number, segments: number, sides: number): Surface {
  return revolve(new Surface(), arc(radius, thickness, 360, sides), segments);
}

/** A cylinder, a cone, or anything between. */
export function frustum(bottom: number, top: number, height: number, segments: number, hasCaps: boolean): Surface {
  const surface = revolve(
    new Surface(),
    [
      [bottom, -height / 2, height, bottom - top],
      [top, height / 2, height, bottom - top],
    ],
    segments,
  );
  for (const [radius, side] of hasCaps
    ? [
        [bottom, -1],
        [top, 1],
      ]
    : []) {
    surface.addPolygon(
      Array.from({ length: segments }, (_, step): Vertex => {
        const [x, z] = [sinDegrees, cosDegrees].map(
          (wave) => -wave((360 * (side > 0 ? step : segments - step)) / segments),
        );
        return {
          point: [radius * x, (side * height) / 2, radius * z],
          normal: [0, side, 0],
          uv: [0.5 + x / 2, 0.5 - (side * z) / 2],
        };
      }),
    );
  }
  return surface;
}

export function lathe(
  points: readonly ProfilePoint[],
  tangents: readonly ProfilePoint[] | undefined,
  steps: number,
  segments: number,
): Surface {
  checkShapeSize(points.length * steps * segments);
  const curve = splinePoints(points, tangents, steps);
  const profile = curve.map((point, at) => {
    const [before, after] = [curve[at - 1] ?? point, curve[at + 1] ?? point];
    // With one step the profile is a polyline, whose corners the crease angle decides.
    return steps > 1 ? [...point, after[1] - before[1], before[0] - after[0]] : [...point, 0, 0];
  });
  return revolve(new Surface(), profile, segments);
}

/** An octahedron whose faces are quartered again and again, and pushed out onto the sphere. */
export function octahedronSphere(radius: number, subdivisions: number): Surface {
  const surface = new Surface();
  const divide = (corners: Vec3[], depth: number): void => {
    const [a, b, c] = corners;
    if (depth > 0) {
      const [ab, bc, ca] = [add(a, b), add(b, c), add(c, a)].map(normalize);
      for (const part of [
        [a, ab, ca],
        [ab, b, bc],
        [ca, bc, c],
        [ab, bc, ca],
      ])
        divide(part, depth - 1);
      return;
    }
    // A corner on the seam or at a pole takes its longitude from its own face.
    const [middleX, , middleZ] = add(add(a, b), c);
    surface.addPolygon(
      corners.map((normal): Vertex => {
        const [x, y, z] = normal;
        const longitude =
          x === 0 && z === 0 ? atan2Degrees(middleX, middleZ) : Math.sign(middleX) * Math.abs(atan2Degrees(x, z));
        return {
          point: scale(normal, radius),
          normal,
          uv: [0.5 + longitude / 360, 0.5 + atan2Degrees(y, Math.sqrt(x * x + z * z)) / 180],
        };
      }),
    );
  };
  for (let octant = 0; octant < 8; octant++) {
    const [x, y, z] = [1, 2, 4].map((bit) => (octant & bit ? -1 : 1));
    const corners: Vec3[] = [
      [x, 0, 0],
      [0, y, 0],
      [0, 0, z],
    ];
    divide(x * y * z > 0 ? corners : corners.reverse(), subdivisions);
  }
  return surface;
}

export function tube(
  points: readonly Vec3[],
  tangents: readonly Vec3[] | undefined,
  radius: number,
  steps: number,
  sides: number,
  isClosed: boolean,
): Surface {
  checkShapeSize(points.length * steps * sides);
  const centres = splinePoints(points, tangents, steps, isClosed).map(([x, y, z]): Vec3 => [x, y, z]);
  const last = centres.length - 1;
  const aheads = centres.map((_, at) =>
    normalize(
      subtract(centres[at < last ? at + 1 : isClosed ? 1 : last], centres[at > 0 ? at - 1 : isClosed ? last - 1 : 0]),
    ),
  );
  // Each ring's frame is the last one's, turned as little as possible. A closed tube shares out the twist that is left.
  const rights = [lookAlong(aheads[0], [0, 1, 0]).right];
  for (const ahead of aheads.slice(1)) {
    const carried = subtract(rights[rights.length - 1], scale(ahead, dot(ahead, rights[rights.length - 1])));
    rights.push(length(carried) > 1e-9 ? normalize(carried) : lookAlong(ahead, [0, 1, 0]).right);
  }
  const twist = isClosed
    ? atan2Degrees(dot(cross(aheads[0], rights[last]), rights[0]), dot(rights[last], rights[0]))
    : 0;
  const ring = (column: number, row: number): Vertex => {
    const at = isClosed ? row % last : row;
    const angle = (360 * (column % sides)) / sides + (twist * at) / last;
    const normal = combine(
      [cosDegrees(angle), sinDegrees(angle), 0],
      rights[at],
      cross(aheads[at], rights[at]),
      aheads[at],
    );
    return { point: add(centres[at], scale(normal, radius)), normal, uv: [column / sides, row / last] };
  };
  const surface = new Surface().addGrid(sides, last, ring);
  for (const row of isClosed ? [] : [0, last]) {
    surface.addPolygon(
      Array.from({ length: sides }, (_, step) => ({
        ...ring(row ? step : sides - step, row),
        normal: scale(aheads[row], row ? 1 : -1),
      })),
    );
  }
  return surface;
}
