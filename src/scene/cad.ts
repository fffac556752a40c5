// What a DXF file means for the other options.

import type { RenderOptions, RenderRequest } from "../options/types.js";
import { isPerspective, namedView } from "../options/views.js";
import { InputError } from "../util/errors.js";

/** A sheet on a given paper finds the scale that fits, and prints it. */
export function withCadDefaults(given: RenderRequest): RenderRequest {
  if (given.format !== "dxf") return given;
  const { style = "hidden-line", scale = given.views && given.paper ? undefined : "1:1" } = given;
  const projection = given.projection ?? namedView(given.view)?.projection;
  return { ...given, ...(projection && { projection }), style, scale, background: "transparent" };
}

export function checkCad(settings: RenderOptions): void {
  if (settings.format !== "dxf") return;
  if (settings.style?.startsWith("shaded"))
    throw new InputError(`a DXF file holds lines, not the style ${settings.style}; choose hidden-line or wireframe`);
  if (isPerspective(settings))
    throw new InputError(
      "a DXF file is at true scale, which a perspective view has not; choose a parallel view or --projection orthographic",
    );
}
