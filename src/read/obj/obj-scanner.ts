// The typed face of the kernel's scanner of OBJ text.

import type { Arena } from "../../kernel/arena.js";
import { loops, ObjScan, ObjStop } from "../../kernel/records.js";
import type { Struct } from "../../kernel/struct.js";

const STOPS = Object.keys(ObjStop) as (keyof typeof ObjStop)[];

export interface Stop {
  readonly reason: keyof typeof ObjStop;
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
  private readonly arena: Arena;
  private readonly state: Struct<ObjScan>;

  constructor(arena: Arena, textBytes: number) {
    const powers = Array.from({ length: 19 }, (_, power) => Number(`1e${power}`));
    this.arena = arena;
    this.state = arena.record(ObjScan, { powersOfTen: arena.copy(Float64Array, powers) });
    this.resize(textBytes);
  }

  /** Makes room for more text, and keeps what there is. */
  resize(bytes: number): void {
    const { arena } = this;
    const text = arena.allocate(Uint8Array, bytes);
    text.set(this.text);
    this.text = text;
    // The shortest lines are "v 0 0 0", "vn", "vt" and "f 1 2 3", and a corner takes two bytes.
    const each = (shortest: number, numbers: number): number => Math.ceil(bytes / shortest + 1) * numbers;
    this.room = {
      positions: arena.allocate(Float64Array, each(8, 3) + 3),
      colors: arena.allocate(Float32Array, each(8, 3)),
      uvs: arena.allocate(Float32Array, each(3, 2)),
      normals: arena.allocate(Float32Array, each(3, 3)),
      corners: arena.allocate(Int32Array, each(2, 1)),
      cornerUvs: arena.allocate(Int32Array, each(2, 1)),
      cornerNormals: arena.allocate(Int32Array, each(2, 1)),
      faceEnds: arena.allocate(Int32Array, each(8, 1)),
    };
    this.state.set(this.room);
  }

  /** Takes how many of each the earlier pieces held. */
  beginPiece(verticesBefore: number, uvsBefore: number, normalsBefore: number, cornersBefore: number): void {
    this.state.set({ verticesBefore, uvsBefore, normalsBefore, cornersBefore });
    this.state.set({ vertexCount: 0, colorCount: 0, uvCount: 0, normalCount: 0, cornerCount: 0, faceCount: 0 });
  }

  scan(from: number, to: number, line: number): Stop {
    const { state, text } = this;
    const reason = STOPS[this.arena.kernel.call(loops.scanObj, state, text.subarray(from), text.subarray(to), line)];
    return { reason, at: state.get("at") - text.byteOffset, line: state.get("line") };
  }

  verticesInPiece(): number {
    return this.state.get("vertexCount");
  }

  facesInPiece(): number {
    return this.state.get("faceCount");
  }

  /** The arrays are overwritten by the next piece. */
  piece(): ObjPiece {
    const { room } = this;
    const vertices = this.state.get("vertexCount");
    const corners = this.state.get("cornerCount");
    return {
      positions: room.positions.subarray(0, 3 * vertices),
      colors: this.state.get("colorCount") > 0 ? room.colors.subarray(0, 3 * vertices) : undefined,
      uvs: room.uvs.subarray(0, 2 * this.state.get("uvCount")),
      normals: room.normals.subarray(0, 3 * this.state.get("normalCount")),
      corners: room.corners.subarray(0, corners),
      cornerUvs: room.cornerUvs.subarray(0, corners),
      cornerNormals: room.cornerNormals.subarray(0, corners),
      faceEnds: room.faceEnds.subarray(0, this.facesInPiece()),
    };
  }

  totals(): ObjTotals {
    return {
      highestVertex: this.state.get("highestVertex"),
      highestVertexLine: this.state.get("highestVertexLine"),
      highestUv: this.state.get("highestUv"),
      highestNormal: this.state.get("highestNormal"),
      badNumbers: this.state.get("badNumbers"),
      shortFaces: this.state.get("shortFaces"),
    };
  }
}
