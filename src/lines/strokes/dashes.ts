import { Paths } from "../../math/paths.js";

/** The dashes of some polylines, as polylines of their own, since plotters ignore a dash pattern. */
export function dashed(paths: Paths, dash: number, gap: number): Paths {
  const dashes = new Paths();
  for (let path = 0; path < paths.count; path++) {
    const points = paths.path(path);
    const lengths = Array.from({ length: points.length / 2 - 1 }, (_, k) => {
      const [dx, dy] = [points[2 * k + 2] - points[2 * k], points[2 * k + 3] - points[2 * k + 1]];
      return Math.sqrt(dx * dx + dy * dy);
    });
    // The pattern is stretched so that the line begins and ends with a dash.
    const total = lengths.reduce((sum, length) => sum + length, 0);
    const count = Math.max(1, Math.round((total + gap) / (dash + gap)));
    const stretch = total / (count * (dash + gap) - gap);
    let [left, changes] = [dash * stretch, 0];
    dashes.addPoint(points[0], points[1]);
    for (const [k, length] of lengths.entries()) {
      for (; left < length && changes < 2 * count - 2; changes++) {
        const share = left / length;
        dashes.addPoint(
          points[2 * k] + share * (points[2 * k + 2] - points[2 * k]),
          points[2 * k + 1] + share * (points[2 * k + 3] - points[2 * k + 1]),
        );
        if (changes % 2 === 0) dashes.endPath();
        left += (changes % 2 === 0 ? gap : dash) * stretch;
      }
      left -= length;
      if (changes % 2 === 0) dashes.addPoint(points[2 * k + 2], points[2 * k + 3]);
    }
    dashes.endPath();
  }
  return dashes;
}
