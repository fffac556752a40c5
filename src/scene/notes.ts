// Notes on what a job was asked for and will not do.

import type { JobFacts } from "../options/conditions.js";
import { flagOf, OPTIONS } from "../options/table.js";
import type { RenderOptions, RenderRequest } from "../options/types.js";
import { isPerspective } from "../options/views.js";
import { counted } from "../util/errors.js";
import type { Scene } from "./scene.js";
import { frameCount, type Settings, withDefaults } from "./settings.js";

type Name = keyof RenderOptions;

export function notesOn(scene: Scene, request: RenderRequest, settings: Settings): string[] {
  const givenIn = (options: RenderOptions): Name[] =>
    (Object.keys(OPTIONS) as Name[]).filter((name) => options[name] !== undefined);
  const job = factsOf(scene, settings, { ...scene.options, ...request });
  const notes = givenIn(request).flatMap((name) => {
    const reason = OPTIONS[name].needs?.(job);
    return reason ? `${flagOf(name, request[name])} has no effect: ${reason}` : [];
  });
  // A scene's option that a flag has made idle was overruled, not dropped.
  const own = { ...scene.options, format: settings.format };
  for (const name of givenIn(scene.options).filter((key) => request[key] === undefined)) {
    const reason = OPTIONS[name].needs?.(job);
    if (reason && OPTIONS[name].needs?.(factsOf(scene, withDefaults(scene, own, {}), own)))
      notes.push(`the scene's render.${name} has no effect: ${reason}`);
  }
  const frames = frameCount(settings.turntable, scene.keyframes);
  if (frames > 1 && settings.frame === undefined) {
    notes.push(
      `this is the first of ${counted(frames, "frame")}; --frame chooses one, and in a batch or a test --all-frames draws all`,
    );
  }
  if (frames > 0 && (settings.frame ?? 0) >= frames) {
    const shown = settings.turntable ? "the turn starts again" : "the camera stays at the last";
    notes.push(`frame ${settings.frame} is past the last, ${frames - 1}, so ${shown}`);
  }
  return notes;
}

/** `given` has the values that were asked for, where the settings may have had to choose others. */
function factsOf({ objects, lights, keyframes }: Scene, settings: Settings, given: RenderOptions): JobFacts {
  return {
    ...settings,
    shading: given.shading,
    isPerspective: isPerspective(settings),
    hasKeyframes: keyframes !== undefined,
    hasAreaLights: lights?.some(({ type }) => type === "area") ?? false,
    get hasMarks() {
      return objects.some(({ mesh }) => mesh.marks);
    },
    get hasBareFaces() {
      return objects.some(
        ({ mesh, material }) => !material && !mesh.colors && mesh.parts.some((part) => !part.material),
      );
    },
  };
}
