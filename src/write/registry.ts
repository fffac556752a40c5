import type { Drawing } from "../drawing/drawing.js";
import type { Kernel } from "../kernel/kernel.js";
import type { RenderOptions } from "../options/types.js";
import type { VectorFormat } from "../options/values.js";

export type WriteDrawing = (drawing: Drawing, kernel: Kernel, threads: number) => Uint8Array;

export interface VectorWriter {
  /** Loads what these options need. */
  load(options: RenderOptions): Promise<WriteDrawing>;
  /** Whether the format blends three colours across a triangle. If not, each triangle must do as one linear gradient. */
  readonly hasMeshes: boolean;
  /** Whether what lies under a picture can show through it. */
  readonly hasAlpha: boolean;
}

export const VECTOR_WRITERS: Record<VectorFormat, VectorWriter> = {
  ps: { load: () => loadPostScript(false), hasMeshes: true, hasAlpha: false },
  eps: { load: () => loadPostScript(true), hasMeshes: true, hasAlpha: false },
  pdf: { load: async () => (await import("./postscript/pdf.js")).writePdf, hasMeshes: true, hasAlpha: true },
  svg: { load: loadSvg, hasMeshes: false, hasAlpha: true },
  dxf: { load: loadDxf, hasMeshes: false, hasAlpha: false },
};

async function loadPostScript(isEncapsulated: boolean): Promise<WriteDrawing> {
  const { writePostScript } = await import("./postscript/postscript.js");
  return (drawing, kernel, threads) => writePostScript(drawing, kernel, threads, isEncapsulated);
}

async function loadSvg({ arcs }: RenderOptions): Promise<WriteDrawing> {
  const { writeSvg } = await import("./svg/svg.js");
  const curved = arcs ? (await import("./svg/svg-arcs.js")).arcPathData : undefined;
  return (drawing, kernel) => writeSvg(drawing, kernel, curved);
}

async function loadDxf({ arcs = false, crop, paper, views }: RenderOptions): Promise<WriteDrawing> {
  const { writeDxf } = await import("./dxf/dxf.js");
  return (drawing) => writeDxf(drawing, arcs, !crop && (paper ?? views) !== undefined);
}
