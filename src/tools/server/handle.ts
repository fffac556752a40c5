/// <reference lib="esnext.disposable" preserve="true" />

import type { Scene } from "../../scene/scene.js";
import { InputError } from "../../util/errors.js";

/** A scene that a renderer has read. Its memory is freed when it is released or collected, or the renderer is closed. */
export interface SceneHandle extends Pick<Scene, "name" | "warnings" | "notes"> {
  /** Pictures that have been asked for are still drawn. */
  release(): void;
  [Symbol.dispose](): void;
}

export function handleOf(
  { name, warnings, notes }: Pick<Scene, "name" | "warnings" | "notes">,
  release: () => void,
): SceneHandle {
  const handle = withAlias({ name, warnings, notes, release }, Symbol.dispose, release);
  return Object.defineProperties(handle, { objects: MISUSED, options: MISUSED }) as SceneHandle;
}

/** What the plain `render` meets if it is given a handle. */
const MISUSED: PropertyDescriptor = {
  get() {
    throw new InputError("this scene is a renderer's; draw it with renderer.render or renderer.renderFile");
  },
};

/** Node has the symbols for `using` from 20.4. */
export function withAlias<T extends object>(target: T, symbol: symbol | undefined, value: () => unknown): T {
  return symbol ? Object.defineProperty(target, symbol, { value }) : target;
}
