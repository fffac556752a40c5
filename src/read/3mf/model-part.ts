// One XML model of a 3MF package, as it is written: nothing that it refers to is looked up here.

import { type Affine, IDENTITY } from "../../math/affine.js";
import type { Tally } from "../../scene/tally.js";
import { Growable, IntList } from "../../util/arrays.js";
import { counted, quoted } from "../../util/errors.js";
import { LIMITS } from "../../util/limits.js";
import type { Member } from "../files/archive.js";
import { numberIn } from "../text/text-lines.js";
import { type Attributes, attributeOf, type Element, readXml, refuse } from "./xml.js";

/** A build item or a component. With the production extension, its object may be in another part. */
export interface Reference {
  readonly id: number;
  readonly path?: string;
  readonly transform: Affine;
}

export interface ObjectResource {
  readonly name?: string;
  /** The property of triangles that name none: its group, or −1, and its index. */
  readonly property: readonly [number, number];
  readonly components: Reference[];
  readonly positions: Growable<Float64Array>;
  readonly corners: IntList;
  /** For each triangle up to the last that names any: a group, or −1, and an index for each corner. */
  readonly properties: IntList;
}

/** A group of materials, colours or texture coordinates, or a texture. */
export interface PropertyResource {
  readonly kind: string;
  readonly attributes: Attributes;
  readonly items: Attributes[];
  /** In place of items, which would be too many: a colour as 0xRRGGBB or −1, or a point's u and v. */
  readonly numbers: Growable<Float32Array>;
}

/** What the parts of a package have held so far, for the limits. */
export interface Totals {
  readonly geometry: Tally;
  resources: number;
  properties: number;
  textLength: number;
}

const MILLIMETRES = new Map(
  Object.entries({ micron: 0.001, millimeter: 1, centimeter: 10, inch: 25.4, foot: 304.8, meter: 1000 }),
);
const GROUPS = /^(basematerials|colorgroup|texture2d|texture2dgroup|compositematerials|multiproperties)$/;
const ITEMS = /^(base|composite|multi|pbmetallic)$/;
const UNDRAWN = /^(beamlattice|booleanshape|displacementmesh|levelset|volumedata)$/;
const SCHEMAS = "http://schemas.microsoft.com/3dmanufacturing";
const [CORE, MATERIALS, PRODUCTION, TRIANGLE_SETS] = [
  "core/2015/02",
  "material/2015/02",
  "production/2015/06",
  "trianglesets/2021/07",
].map((name) => `${SCHEMAS}/${name}`);
const SLIC3R = "http://schemas.slic3r.org/3mf/2017/06";
/** The 3MF Consortium's own extensions. */
const RATIFIED = /^http:\/\/schemas\.(microsoft\.com|3mf\.io)\/3dmanufacturing\//;
/** A file that requires these loses nothing of its look. */
const SUPPORTED = [CORE, MATERIALS, PRODUCTION, TRIANGLE_SETS];
const MOST_PROPERTIES = 3 * LIMITS.triangles;
const MOST_TEXT = 256 << 20;

export class ModelPart {
  millimetres = 1;
  readonly objects = new Map<number, ObjectResource>();
  readonly groups = new Map<number, PropertyResource>();
  /** The metalness and roughness of each entry of the groups that name them. */
  readonly metallicDisplays = new Map<number, readonly Attributes[]>();
  readonly build: Reference[] = [];
  /** The names of elements and required extensions that are not drawn. */
  readonly undrawn = new Set<string>();
  hasSlicerPaint = false;
  /** That of the root element, which in files older than the standard is not today's. */
  private core?: string;
  private object?: ObjectResource;
  private group?: PropertyResource;
  private readonly totals: Totals;

  private constructor(totals: Totals) {
    this.totals = totals;
  }

  static async from(member: Member, name: string, totals: Totals): Promise<ModelPart> {
    const part = new ModelPart(totals);
    let isRoot = true;
    await readXml(member, name, (element) => {
      if (isRoot) part.readRoot(element);
      isRoot = false;
      return part.read(element);
    });
    return part;
  }

  /** An element of any other namespace is ignored with all that it holds, as section 2.3.3.1 of the core says. */
  private read(element: Element): boolean {
    const { name, namespace, attributes } = element;
    if (namespace !== undefined && namespace !== this.core && namespace !== CORE && namespace !== MATERIALS) {
      if (UNDRAWN.test(name) && RATIFIED.test(namespace)) this.undrawn.add(name);
      return false;
    }
    if (name === "vertex" && this.object) this.addVertex(this.object, attributes);
    else if (name === "triangle" && this.object) this.addTriangle(this.object, element);
    else if (name === "color" || name === "tex2coord") this.addNumbers(name, attributes);
    else this.addOther(name, this.kept(element));
    return true;
  }

  private addVertex({ positions }: ObjectResource, { x, y, z }: Attributes): void {
    positions.push(finite(x));
    positions.push(finite(y));
    positions.push(finite(z));
    if (++this.totals.geometry.vertices > LIMITS.vertices) refuse(`${this.totals.geometry.excess}`);
  }

  private addTriangle({ positions, corners, properties, property }: ObjectResource, element: Element): void {
    const { attributes } = element;
    const { v1, v2, v3, pid, p1, p2 = p1, p3 = p1 } = attributes;
    if (p1 !== undefined || pid !== undefined) {
      properties.padTo((4 * corners.length) / 3, -1);
      properties.push(pid === undefined ? property[0] : whole(pid));
      for (const index of [p1, p2, p3]) properties.push(index === undefined ? property[1] : whole(index));
    }
    for (const vertex of [whole(v1), whole(v2), whole(v3)]) {
      if (3 * vertex >= positions.length)
        refuse(`a triangle names vertex ${vertex} of ${counted(positions.length / 3, "vertex", "vertices")}`);
      corners.push(vertex);
    }
    this.hasSlicerPaint ||=
      "paint_color" in attributes || attributeOf(element, SLIC3R, "mmu_segmentation") !== undefined;
    if (++this.totals.geometry.triangles > LIMITS.triangles) refuse(`${this.totals.geometry.excess}`);
  }

  private addNumbers(element: string, { color, u, v }: Attributes): void {
    for (const number of element === "color" ? [packedIn(color)] : [numberIn(u) || 0, numberIn(v) || 0])
      this.group?.numbers.push(number);
    if (++this.totals.properties > MOST_PROPERTIES)
      refuse(`there are more than ${counted(MOST_PROPERTIES, "colour")} and texture coordinates`);
  }

  /**
   * An element's attributes, with those of the extensions under their plain names. They are a copy, since the parser's
   * strings would keep all the text around them in memory.
   */
  private kept(element: Element): Attributes {
    const { path, displaypropertiesid } = element.attributes;
    const text = JSON.stringify({
      ...element.attributes,
      path: element.name === "texture2d" ? path : attributeOf(element, PRODUCTION, "path"),
      displaypropertiesid: displaypropertiesid ?? attributeOf(element, MATERIALS, "displaypropertiesid"),
    });
    this.totals.textLength += text.length;
    if (this.totals.textLength > MOST_TEXT) refuse(`besides its meshes the model has over ${MOST_TEXT >> 20} MB`);
    return JSON.parse(text);
  }

  private addOther(element: string, attributes: Attributes): void {
    if (ITEMS.test(element)) this.group?.items.push(attributes);
    else if (element === "object") this.addObject(attributes);
    else if (element === "component") this.object?.components.push(referenceOf(attributes));
    else if (element === "item") this.build.push(referenceOf(attributes));
    else if (GROUPS.test(element) || element === "pbmetallicdisplayproperties") {
      this.group = { kind: element, attributes, items: [], numbers: new Growable(Float32Array, 0) };
      if (GROUPS.test(element)) this.groups.set(whole(attributes.id), this.group);
      else this.metallicDisplays.set(numberIn(attributes.id), this.group.items);
    } else return;
    if (++this.totals.resources > LIMITS.objects)
      refuse(`there are more than ${counted(LIMITS.objects, "object")}, components and materials`);
  }

  private readRoot({ namespace, namespaces, attributes }: Element): void {
    this.core = namespace;
    const { unit = "millimeter", requiredextensions = "" } = attributes;
    this.millimetres = MILLIMETRES.get(unit.toLowerCase()) ?? refuse(`the unit ${quoted(unit)} is unknown`);
    for (const prefix of requiredextensions.match(/\S+/g) ?? []) {
      const uri = namespaces[prefix] ?? prefix;
      if (!SUPPORTED.includes(uri)) this.undrawn.add(/([a-z]+)\/\d{4}/i.exec(uri.slice(-200))?.[1] ?? uri);
    }
  }

  private addObject({ id, name, pid, pindex = "0" }: Attributes): void {
    this.object = {
      name,
      property: [pid === undefined ? -1 : whole(pid), whole(pindex)],
      components: [],
      // There may be a million objects, and many have no mesh.
      positions: new Growable(Float64Array, 0),
      corners: new IntList(0),
      properties: new IntList(0),
    };
    this.objects.set(whole(id), this.object);
  }
}

/** 3MF multiplies a row by its matrix, so the file has our columns one after another. */
function referenceOf(attributes: Attributes): Reference {
  const numbers = attributes.transform?.match(/\S+/g)?.map(finite);
  if (numbers && numbers.length !== 12) refuse("a transform needs twelve numbers");
  return {
    id: whole(attributes.objectid),
    path: attributes.path,
    transform: numbers ? IDENTITY.map((_, at) => numbers[3 * (at & 3) + (at >> 2)]) : IDENTITY,
  };
}

/** "#RRGGBB", with or without an alpha, as a number; or −1. */
export function packedIn(text = ""): number {
  return /^#[\da-f]{6}/i.test(text) ? Number.parseInt(text.slice(1, 7), 16) : -1;
}

function finite(text = ""): number {
  const value = numberIn(text);
  return Number.isFinite(value) ? value : refuse(`expected a finite number, not ${quoted(text)}`);
}

function whole(text = ""): number {
  const value = numberIn(text);
  return value >= 0 && value === (value | 0) ? value : refuse(`expected an index, not ${quoted(text)}`);
}
