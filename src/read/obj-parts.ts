// The OBJ statements that divide faces into parts: objects, groups, smoothing groups and materials.

import { existsSync } from "node:fs";
import { type Place, quoted } from "../errors.js";
import type { Material } from "../scene/material.js";
import type { MeshPart } from "../scene/mesh.js";
import { readMtl } from "./mtl.js";
import { beside, type Reading, splitStatement } from "./reading.js";
import { UnreadableFile } from "./source.js";

type Part = Omit<MeshPart, "material"> & { readonly material?: { readonly name: string; readonly place: Place } };

/** Statements that change nothing in a picture, or that only qualify one that is warned about. */
const IGNORED = new Set(
  "vp vw mg cstype deg bmat step parm trim hole scrv sp end con bevel c_interp d_interp lod maplib usemap shadow_obj trace_obj ctech stech".split(
    " ",
  ),
);

export class ObjParts {
  /** A file with no `s` statement is one smoothing group. */
  private readonly parts: Part[] = [{ firstFace: 0, smoothingGroup: 1 }];
  private readonly smoothingGroups = new Map<string, number>();
  private readonly materials = new Map<string, Material>();
  private readonly libraries = new Set<string>();
  private isLibraryMissing = false;
  private readonly file: string;
  private readonly reading: Reading;

  constructor(file: string, reading: Reading) {
    this.file = file;
    this.reading = reading;
  }

  /** `face` is the index that the next face will have. */
  read(statement: string, line: number, face: number): void {
    const [keyword, rest] = splitStatement(statement);
    const place = { file: this.file, line };
    if (keyword === "o") this.change(face, { object: rest });
    else if (keyword === "g") this.change(face, { groups: rest ? rest.split(/\s+/) : undefined });
    else if (keyword === "s") this.change(face, { smoothingGroup: this.smoothingGroup(rest) });
    else if (keyword === "usemtl") this.change(face, { material: rest ? { name: rest, place } : undefined });
    else if (keyword === "mtllib") this.readLibraries(rest, place);
    else if (keyword === "l" || keyword === "p") this.reading.warn("points and polylines are not drawn", place);
    else if (/^(curv2?|surf)$/.test(keyword)) this.reading.warn("free-form curves and surfaces are not drawn", place);
    else if (!IGNORED.has(keyword)) this.reading.warn(`ignored the unknown statement ${quoted(keyword)}`, place);
  }

  finish(faceCount: number): MeshPart[] {
    return this.parts
      .filter((part) => part.firstFace < faceCount)
      .map(({ material: used, ...part }) => {
        const material = used && this.materials.get(used.name);
        if (used && !material && !this.isLibraryMissing) {
          this.reading.warn(`no material library defines ${quoted(used.name)}`, used.place);
        }
        return { ...part, material };
      });
  }

  private change(firstFace: number, change: Partial<Part>): void {
    const last = this.parts[this.parts.length - 1];
    if (last.firstFace === firstFace) this.parts.pop();
    this.parts.push({ ...last, ...change, firstFace });
  }

  private smoothingGroup(text: string): number {
    const name = text.split(/[\s#]/, 1)[0].toLowerCase();
    if (name === "off" || Number(name) === 0) return 0;
    if (!this.smoothingGroups.has(name)) this.smoothingGroups.set(name, this.smoothingGroups.size + 2);
    return this.smoothingGroups.get(name) ?? 0;
  }

  /** The rest of the line is one name with spaces in it, or several names. */
  private readLibraries(text: string, place: Place): void {
    const names = existsSync(beside(this.file, text)) ? [text] : text.split(/(?<=\.mtl)\s+/i);
    for (const path of names.map((name) => beside(this.file, name))) {
      if (this.libraries.has(path)) continue;
      this.libraries.add(path);
      try {
        for (const [name, material] of this.reading.open(path, (source) => readMtl(source, this.reading))) {
          if (!this.materials.has(name)) this.materials.set(name, material);
        }
      } catch (error) {
        if (!(error instanceof UnreadableFile)) throw error;
        this.isLibraryMissing = true;
        this.reading.warn(error.asReference, place);
      }
    }
  }
}
