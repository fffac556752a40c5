// Never run: scripts/check-package.mjs compiles this against the packed package, as an ES module and as CommonJS.
import { createScene, encodePng, InputError, loadScene, type RenderRequest, render, renderFile } from "frontmost";
import { assertGolden } from "frontmost/testing";

export async function responses(): Promise<Response[]> {
  const scene = await loadScene("part.obj");
  const picture = await render(scene);
  const { bytes } = await renderFile(scene, { format: "svg" });
  await assertGolden(picture, new URL("file:///goldens/part.png"), { update: false });
  return [new Response(bytes), new Response(await encodePng(picture)), new Response(picture.data)];
}

export async function readonlyTuples(): Promise<void> {
  const scene = await createScene({
    camera: { eye: [4, 3, 5], target: [0, 0, 0] },
    materials: { paint: { diffuse: [1, 0, 0] } },
    objects: [{ shape: { type: "box", size: [1, 2, 3] }, translate: [0, 1, 0], material: "paint" }],
  } as const);
  const options = { size: [64, 48], eye: [1, 2, 3], color: [1, 0.5, 0] } as const;
  await render(scene, options);
}

export async function plainArrays(vertices: number[][], faces: number[][]): Promise<void> {
  await createScene({ objects: [{ mesh: { vertices, faces } }] });
}

export function mistakes(error: unknown): RenderRequest[] {
  // @ts-expect-error: the message is a string
  if (error instanceof InputError) error.message satisfies number;
  // @ts-expect-error: there is no such algorithm
  return [{ algo: "guess" }];
}
