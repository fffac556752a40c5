// Never run: scripts/check-package.mjs compiles this against the packed package, as an ES module and as CommonJS.
import {
  createRenderer,
  createScene,
  encodePng,
  InputError,
  loadScene,
  type RenderRequest,
  render,
  renderFile,
} from "frontmost";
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

export async function numbersFromElsewhere(point: number[], size: number[]): Promise<void> {
  const scene = await createScene({ objects: [{ shape: { type: "box" }, translate: point }] });
  await render(scene, { eye: point, size, camera: { eye: point, target: point } });
}

export async function fromMemory(bytes: Uint8Array, vertices: Float32Array, faces: Uint32Array): Promise<number> {
  await createScene({ objects: [{ mesh: { vertices, faces } }] });
  const { camera } = await render(await loadScene(bytes, { name: "part.obj", files: { "part.mtl": bytes } }));
  return camera?.pixelFromWorld[2][3] ?? 0;
}

export async function inAServer(upload: ArrayBuffer, eye: number[], signal: AbortSignal): Promise<Response> {
  const renderer = await createRenderer({ threads: 2 });
  const scene = await renderer.loadScene(upload, { signal });
  await renderer.render(scene, { size: [64, 48], color: [1, 0, 0] } as const);
  return new Response((await renderer.renderFile(scene, { eye, signal })).bytes);
}

export function mistakes(error: unknown): RenderRequest[] {
  // @ts-expect-error: the message is a string
  if (error instanceof InputError) error.message satisfies number;
  // @ts-expect-error: there is no such algorithm
  return [{ algo: "guess" }];
}
