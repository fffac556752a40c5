// Writes the example models. Run it with node from any folder.
import { writeFileSync } from "node:fs";
import { housing } from "../../fixtures/housing.mjs";
import { box, knot, objText, sphere, sticks } from "../../fixtures/meshes.mjs";

const models = {
  knot: knot(5000),
  ball: sphere(20),
  sticks: sticks(),
  housing: housing(),
  block: box([-0.5, -0.5, -0.5], [0.5, 0.5, 0.5]),
};
for (const [name, mesh] of Object.entries(models))
  writeFileSync(new URL(`${name}.obj`, import.meta.url), objText(mesh, 4));
