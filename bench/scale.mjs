// Cost near the limits: ten times the triangles, and the largest picture.

import { once } from "node:events";
import { createWriteStream } from "node:fs";
import { knot, objText, triangulated } from "../fixtures/meshes.mjs";
import { inTurn, milliseconds, peakMegabytes, RENDER, ratio, scratch, spread, table } from "./measure.mjs";
import { knotFile } from "./scenes.mjs";

export async function scale() {
  const { vertices, faces } = triangulated(knot(1_000_000));
  const file = createWriteStream(scratch("ten.obj"));
  for (let copy = 0; copy < 10; copy++) {
    const moved = vertices.map(([x, y, z]) => [x + 7 * (copy % 4), y + 7 * (copy >> 2), z]);
    file.write(
      objText({ vertices: moved, faces: faces.map((face) => face.map((index) => index + copy * vertices.length)) }, 6),
    );
  }
  await once(file.end(), "close");
  const jobs = {
    "1M triangles": [knotFile(1_000_000)],
    "10M triangles": [scratch("ten.obj")],
    "70,000 triangles at 16384x16384": [knotFile(70_000), "--size", "16384x16384"],
  };
  const commands = Object.values(jobs).map((words) => [...RENDER, ...words, "-o", scratch("out.png")]);
  const times = inTurn(
    commands.map((command) => () => milliseconds(command)),
    3,
  );
  const row = table("A whole command with the default options", "Job", "Milliseconds", "Times the first", "Peak MB");
  for (const [at, name] of Object.keys(jobs).entries())
    row(name, spread(times[at]), ratio(times[at], times[0]), peakMegabytes(commands[at]).toFixed(0));
}
