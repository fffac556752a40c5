// Visibility by testing a ray against every triangle, with none of the renderer's code.
import { cross, unit } from "../fixtures/meshes.mjs";

export const minus = (a, b) => a.map((x, k) => x - b[k]);
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Turns a point of the picture, in pixels from its top left, into a ray. */
export function raysOf({ eye, target, fov, height: span }, [width, height]) {
  const forward = unit(minus(target, eye));
  const right = unit(cross(forward, [0, 1, 0]));
  const up = cross(right, forward);
  const pixel = (span ?? 2 * Math.tan((fov * Math.PI) / 360)) / height;
  return (x, y) => {
    const stepped = (from) =>
      from.map((value, k) => value + pixel * (right[k] * (x - width / 2) + up[k] * (height / 2 - y)));
    return span ? [stepped(eye), forward] : [eye, stepped(forward)];
  };
}

/** The first triangle that a ray hits. Ties go to a front face, and then to the earlier one. */
export function firstHit(triangles, [origin, direction]) {
  let best = { index: -1, distance: Number.POSITIVE_INFINITY };
  for (let index = 0; index < triangles.length; index++) {
    const corners = triangles[index];
    const isBack = sideOf(corners[0], corners[1], origin, direction) > 0;
    let inside = 0;
    while (
      inside < 3 &&
      (isBack ? 1 : -1) * sideOf(corners[inside], corners[(inside + 1) % 3], origin, direction) > 1e-13
    )
      inside++;
    if (inside < 3) continue;
    const [a, b, c] = corners.map((corner) => minus(corner, origin));
    const normal = cross(minus(b, a), minus(c, a));
    const distance = dot(normal, a) / dot(normal, direction);
    const isTie = Math.abs(distance - best.distance) < 1e-9;
    if (distance > 0 && (isTie ? best.isBack && !isBack : distance < best.distance)) best = { index, distance, isBack };
  }
  return best;
}

/** Which side of an edge a ray passes: a triple product, written out because millions are needed. */
function sideOf(from, to, origin, direction) {
  const ax = from[0] - origin[0];
  const ay = from[1] - origin[1];
  const az = from[2] - origin[2];
  const bx = to[0] - origin[0];
  const by = to[1] - origin[1];
  const bz = to[2] - origin[2];
  return (ay * bz - az * by) * direction[0] + (az * bx - ax * bz) * direction[1] + (ax * by - ay * bx) * direction[2];
}
