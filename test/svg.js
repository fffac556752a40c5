/** The polylines of each named group of an SVG file that the renderer wrote, as lists of [x, y]. */
export function strokesOf(bytes) {
  const groups = String(Buffer.from(bytes)).matchAll(/<g id="([\w-]+)"[^>]*>(.*?)<\/g>/gs);
  return Object.fromEntries(
    [...groups].map(([, name, body]) => [name, [...body.matchAll(/ d="(.*?)"/g)].map((match) => pointsOf(match[1]))]),
  );
}

function pointsOf(data) {
  const numbers = data.match(/-?[\d.]+/g).map(Number);
  const points = [numbers.slice(0, 2)];
  for (let at = 2; at < numbers.length; at += 2)
    points.push([points.at(-1)[0] + numbers[at], points.at(-1)[1] + numbers[at + 1]]);
  return points;
}

export const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const lengthOf = (polylines = []) =>
  polylines.reduce((sum, line) => line.slice(1).reduce((total, point, k) => total + apart(point, line[k]), sum), 0);
