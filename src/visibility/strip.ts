import type { ScreenTriangles } from "../camera/screen-triangles.js";
import type { View } from "../camera/view.js";
import { SUBPIXELS } from "../kernel/records.js";

/** Columns from `left` up to `right`, and rows from `top` up to `bottom`. */
export interface Window {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Narrows `span`, which is a first column and the one after the last, on the line at height y. */
export type SpanLimit = (span: Float64Array, y: number, firstX: number) => void;

/** Some rows of the visibility buffer: a surface id for each sample. */
export class Strip implements Window {
  readonly left = 0;
  readonly right: number;
  top = 0;
  bottom = 0;
  readonly ids: Int32Array;
  /** Where each sample of the top left pixel of the picture is, from the picture's centre. */
  readonly firstX: Float64Array;
  readonly firstY: Float64Array;
  readonly pitch: number;
  private readonly span = new Float64Array(2);

  constructor({ width, height, pitch, samples, sampleOffsets }: View, ids: Int32Array) {
    const along = (axis: number, size: number): Float64Array =>
      Float64Array.from({ length: samples }, (_, sample) => sampleOffsets[2 * sample + axis] / SUBPIXELS - size / 2);
    this.firstX = along(0, width);
    this.firstY = along(1, height);
    this.right = width;
    this.pitch = pitch;
    this.ids = ids;
  }

  /** The index in `ids` of one sample of a row's first pixel. */
  lineStart(row: number, sample: number): number {
    return ((row - this.top) * this.firstX.length + sample) * this.pitch;
  }

  fillSpan(line: number, left: number, right: number, id: number): void {
    if (right - left > 32) this.ids.fill(id, line + left, line + right);
    else for (let at = line + left; at < line + right; at++) this.ids[at] = id;
  }

  /** Scan-converts a triangle by the top-left rule, with no regard to depth. */
  fillTriangle(triangles: ScreenTriangles, index: number, id: number, window: Window, limit?: SpanLimit): void {
    const { span } = this;
    for (let sample = 0; sample < this.firstX.length; sample++) {
      const firstX = this.firstX[sample];
      const firstY = this.firstY[sample];
      const bottom = Math.min(window.bottom, Math.ceil(triangles.high(index, 1) - firstY));
      for (let row = Math.max(window.top, Math.ceil(triangles.low(index, 1) - firstY)) | 0; row < bottom; row++) {
        const y = row + firstY;
        span[0] = window.left;
        span[1] = window.right;
        for (let edge = 0; edge < 3; edge++) {
          const isUpwards = triangles.cornerY(index, edge) > y;
          if (isUpwards === triangles.cornerY(index, edge + 1) > y) continue;
          const column = triangles.edgeColumn(index, edge, y, firstX);
          if (isUpwards) span[0] = Math.max(span[0], column);
          else span[1] = Math.min(span[1], column);
        }
        if (span[0] < span[1]) limit?.(span, y, firstX);
        if (span[0] < span[1]) this.fillSpan(this.lineStart(row, sample), span[0] | 0, span[1] | 0, id);
      }
    }
  }
}
