// STL, and plain lists of triangles. Neither shares vertices, so equal ones are welded. STL's normals are so often
// zero or wrong that they are never used: the order of a facet's vertices says which side is its front.

import { PointStream } from "../geometry/weld.js";
import { withScratch } from "../kernel/arena.js";
import { counted, grouped, InputError, quoted } from "../util/errors.js";
import { Cursor } from "./cursor.js";
import { STL_FACET_BYTES, STL_HEADER_BYTES } from "./detect.js";
import { checkTriangles, FaceList } from "./mesh-builder.js";
import { type Model, modelOf, type Reading } from "./reading.js";
import { asUtf8, type Source } from "./source.js";

/** Adds a file's faces. Their corners are the numbers that the stream gives their points. */
type FaceReader = (source: Source, points: PointStream, faces: FaceList, reading: Reading) => void;

export function readBinaryStl(source: Source, reading: Reading): Model {
  return { ...welded(readFacets, source, reading), up: "+z" };
}

export function readTextStl(source: Source, reading: Reading): Model {
  return { ...welded(readLoops, source, reading), up: "+z" };
}

export function readTriangleList(source: Source, reading: Reading): Model {
  return welded(readTriples, source, reading);
}

function welded(read: FaceReader, source: Source, reading: Reading): Model {
  return withScratch(reading.renderer.kernel, (scratch) => {
    const [points, faces] = [new PointStream(scratch), new FaceList(source.name)];
    read(source, points, faces, reading);
    if (faces.count === 0) throw new InputError("the model has no triangles", { file: source.name });
    const { positions, indices } = points.finish();
    const { corners, ...rest } = faces.finish();
    for (let at = 0; at < corners.length; at++) corners[at] = indices[corners[at]];
    return modelOf({ positions, corners, ...rest });
  });
}

function readFacets(source: Source, points: PointStream, faces: FaceList, reading: Reading): void {
  const file = source.name;
  const cursor = new Cursor(source);
  const claimed = cursor.view.getUint32(cursor.take(STL_HEADER_BYTES) + 80, true);
  const held = Math.floor((source.size - STL_HEADER_BYTES) / STL_FACET_BYTES);
  if (claimed > held) {
    throw new InputError(
      `the header says ${counted(claimed, "triangle")}, but the file is long enough for only ${grouped(held)}`,
      { file },
    );
  }
  // A program that streams its output cannot go back to fill in the count.
  const count = claimed || held;
  if (held > claimed)
    reading.warn(
      `the header says ${counted(claimed, "triangle")}, and there is room for ${grouped(held)}; read ${grouped(count)}`,
      { file },
    );
  checkTriangles(count, file);
  const { view } = cursor;
  for (let facet = 1; facet <= count; facet++) {
    for (let at = cursor.take(STL_FACET_BYTES) + 12, end = at + 36; at < end; at += 12) {
      const x = view.getFloat32(at, true);
      const y = view.getFloat32(at + 4, true);
      const z = view.getFloat32(at + 8, true);
      if (!Number.isFinite(x + y + z))
        throw new InputError(`triangle ${facet} has a coordinate that is not a finite number`, { file });
      faces.corners.push(points.add(x, y, z));
    }
    faces.endFace();
  }
}

function readLoops(source: Source, points: PointStream, faces: FaceList, reading: Reading): void {
  const cursor = new Cursor(asUtf8(source));
  let last = "";
  for (let word = cursor.word(); word !== ""; word = cursor.word()) {
    last = word.toLowerCase();
    if (last === "vertex") faces.corners.push(points.add(cursor.number(), cursor.number(), cursor.number()));
    else if (last === "endloop") faces.endFace();
    else if (last === "normal") for (let k = 0; k < 3; k++) cursor.word();
    else if (last === "solid" || last === "endsolid" || last === "color") cursor.restOfLine();
    else if (!["facet", "outer", "loop", "endfacet", "end"].includes(last))
      throw cursor.error(`expected a keyword of STL, not ${quoted(word)}`);
  }
  if (!["endsolid", "solid", "endfacet"].includes(last)) throw cursor.error("the file is cut short");
  if (last === "endfacet") reading.warn('there is no "endsolid", so the file may be cut short', { file: source.name });
  reading.warnOfShortFaces(faces.shortFaces, source.name);
}

/** Three numbers to a vertex, and three vertices to a triangle. A line may hold one vertex or a whole triangle. */
function readTriples(source: Source, points: PointStream, faces: FaceList): void {
  const cursor = new Cursor(asUtf8(source));
  while (cursor.hasMore()) {
    const { line } = cursor;
    faces.corners.push(points.add(cursor.number(), cursor.number(), cursor.number()));
    if (cursor.line > line)
      throw new InputError("a line of a triangle list needs three numbers", { file: source.name, line });
    if (faces.corners.length % 3 === 0) faces.endFace();
  }
  if (faces.corners.length % 3 !== 0)
    throw new InputError("the last triangle of the list has fewer than three vertices", { file: source.name });
}
