// The typed face of assembly/obj-scanner.ts. Use it inside a heap scope.

import { allocate, copyIn } from "./heap.js";
import { bind, call, counter } from "./kernel.js";

const STOPS = ["done", "other statement", "bad number", "short vertex", "bad index", "index out of range"] as const;

export interface Stop {
  readonly reason: (typeof STOPS)[number];
  /** An offset into the text. */
  readonly at: number;
  readonly line: number;
}

/** What one piece of text held. An absent index is −1, and so is the red of an absent colour. */
export interface ObjPiece {
  readonly positions: Float64Array;
  /** Absent if no vertex of the piece has one. */
  readonly colors?: Float32Array;
  readonly uvs: Float32Array;
  readonly normals: Float32Array;
  readonly corners: Int32Array;
  readonly cornerUvs: Int32Array;
  readonly cornerNormals: Int32Array;
  readonly faceEnds: Int32Array;
}

export interface ObjTotals {
  /** One-based, as in the file. */
  readonly highestVertex: number;
  readonly highestVertexLine: number;
  readonly highestUv: number;
  readonly highestNormal: number;
  readonly shortFaces: number;
  readonly badNumbers: number;
}

export class ObjScanner {
  /** Where the caller puts the text. What it asks to have scanned must end in a line break. */
  text: Uint8Array = new Uint8Array(0);
  private room!: Required<ObjPiece>;

  constructor(textBytes: number) {
    this.resize(textBytes);
    bind({
      powersOfTen: copyIn(
        Float64Array,
        Array.from({ length: 19 }, (_, power) => Number(`1e${power}`)),
      ),
    });
    bind({ objHighestVertex: 0, objHighestUv: 0, objHighestNormal: 0, objShortFaces: 0, objBadNumbers: 0 });
  }

  /** Makes room for more text, and keeps what there is. */
  resize(bytes: number): void {
    const text = allocate(Uint8Array, bytes);
    text.set(this.text);
    this.text = text;
    // The shortest lines are "v 0 0 0", "vn", "vt" and "f 1 2 3", and a corner takes two bytes.
    const each = (shortest: number, numbers: number): number => Math.ceil(bytes / shortest + 1) * numbers;
    this.room = {
      positions: allocate(Float64Array, each(8, 3) + 3),
      colors: allocate(Float32Array, each(8, 3)),
      uvs: allocate(Float32Array, each(3, 2)),
      normals: allocate(Float32Array, each(3, 3)),
      corners: allocate(Int32Array, each(2, 1)),
      cornerUvs: allocate(Int32Array, each(2, 1)),
      cornerNormals: allocate(Int32Array, each(2, 1)),
      faceEnds: allocate(Int32Array, each(8, 1)),
    };
    const { positions, colors, uvs, normals, corners, cornerUvs, cornerNormals, faceEnds } = this.room;
    bind({ objPositions: positions, objColors: colors, objUvs: uvs, objNormals: normals, objCorners: corners });
    bind({ objCornerUvs: cornerUvs, objCornerNormals: cornerNormals, objFaceEnds: faceEnds });
  }

  /** Takes how many of each the earlier pieces held. */
  beginPiece(vertices: number, uvs: number, normals: number, corners: number): void {
    bind({ objVerticesBefore: vertices, objUvsBefore: uvs, objNormalsBefore: normals, objCornersBefore: corners });
    bind({ objVertexCount: 0, objColorCount: 0, objUvCount: 0, objNormalCount: 0, objCornerCount: 0, objFaceCount: 0 });
  }

  scan(from: number, to: number, line: number): Stop {
    const reason = STOPS[call("scanObj", this.text.subarray(from), this.text.subarray(to), line)];
    return { reason, at: counter("scanAt") - this.text.byteOffset, line: counter("scanLine") };
  }

  verticesInPiece(): number {
    return counter("objVertexCount");
  }

  facesInPiece(): number {
    return counter("objFaceCount");
  }

  /** The arrays are overwritten by the next piece. */
  piece(): ObjPiece {
    const { room } = this;
    const vertices = counter("objVertexCount");
    const corners = counter("objCornerCount");
    return {
      positions: room.positions.subarray(0, 3 * vertices),
      colors: counter("objColorCount") > 0 ? room.colors.subarray(0, 3 * vertices) : undefined,
      uvs: room.uvs.subarray(0, 2 * counter("objUvCount")),
      normals: room.normals.subarray(0, 3 * counter("objNormalCount")),
      corners: room.corners.subarray(0, corners),
      cornerUvs: room.cornerUvs.subarray(0, corners),
      cornerNormals: room.cornerNormals.subarray(0, corners),
      faceEnds: room.faceEnds.subarray(0, this.facesInPiece()),
    };
  }

  totals(): ObjTotals {
    return {
      highestVertex: counter("objHighestVertex"),
      highestVertexLine: counter("objHighestVertexLine"),
      highestUv: counter("objHighestUv"),
      highestNormal: counter("objHighestNormal"),
      badNumbers: counter("objBadNumbers"),
      shortFaces: counter("objShortFaces"),
    };
  }
}
