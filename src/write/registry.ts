import type { Drawing } from "../drawing/drawing.js";
import type { Kernel } from "../kernel/kernel.js";
import type { VectorFormat } from "../options/values.js";
import { writePdf } from "./pdf.js";
import { writePostScript } from "./postscript.js";
import { writeSvg } from "./svg.js";

export interface VectorWriter {
  write(drawing: Drawing, kernel: Kernel): Uint8Array;
  /** Whether the format blends three colours across a triangle. If not, each triangle must do as one linear gradient. */
  readonly hasMeshes: boolean;
}

export const VECTOR_WRITERS: Record<VectorFormat, VectorWriter> = {
  ps: { write: (drawing) => writePostScript(drawing, false), hasMeshes: true },
  eps: { write: (drawing) => writePostScript(drawing, true), hasMeshes: true },
  pdf: { write: writePdf, hasMeshes: true },
  svg: { write: writeSvg, hasMeshes: false },
};
