// PDF 1.4, one page; or 1.6, if it has layers or is too large for that.

import type { Drawing } from "../../drawing/drawing.js";
import { decimal } from "../numbers.js";
import { deflate } from "./deflate.js";
import { deflatedChannels, pageMarks } from "./page-marks.js";

const LONGEST_SIDE = 14400;

export function writePdf(drawing: Drawing): Uint8Array {
  const objects: Buffer[] = [];
  /** Returns a reference. */
  const add = (entries: string, deflated?: Uint8Array): string => {
    const head = `${objects.length + 1} 0 obj\n<< ${entries}`;
    const parts = deflated
      ? [`${head} /Filter /FlateDecode /Length ${deflated.length} >>\nstream\n`, deflated, "\nendstream"]
      : [`${head} >>`];
    return `${objects.push(Buffer.concat([...parts, "\nendobj\n"].map((part) => Buffer.from(part))))} 0 R`;
  };

  const resources = { Shading: "", XObject: "", Properties: "" };
  const groups: string[] = [];
  const named = (kind: keyof typeof resources, reference: string): string => {
    resources[kind] += ` /R${objects.length} ${reference}`;
    return `/R${objects.length}`;
  };
  const marks = pageMarks(drawing, {
    shading: (entries, data) => `${named("Shading", add(entries, data))} sh`,
    optionalContent(name) {
      groups.push(add(`/Type /OCG /Name ${textString(name)}`));
      return named("Properties", groups[groups.length - 1]);
    },
    picture(image) {
      const plane = (space: string, first: number, count: number, more = ""): string => {
        const { data, parameters } = deflatedChannels(image, first, count);
        const layout = `/Width ${image.width} /Height ${image.height} /BitsPerComponent 8 /ColorSpace /${space}`;
        return add(`/Subtype /Image ${layout} /DecodeParms ${parameters}${more}`, data);
      };
      const isOpaque = image.data.every((value, at) => (at & 3) < 3 || value === 255);
      return `${named("XObject", plane("DeviceRGB", 0, 3, isOpaque ? "" : ` /SMask ${plane("DeviceGray", 3, 1)}`))} Do`;
    },
  });

  // The inverse of a power of two is written exactly.
  let unit = 1;
  while (Math.max(drawing.width, drawing.height) > LONGEST_SIDE * unit) unit *= 2;
  const scaled = unit > 1 ? Buffer.concat([Buffer.from(`${1 / unit} 0 0 ${1 / unit} 0 0 cm\n`), marks]) : marks;
  const contents = add("", deflate(scaled));
  const size = `/MediaBox [0 0 ${decimal(drawing.width / unit)} ${decimal(drawing.height / unit)}]${unit > 1 ? ` /UserUnit ${unit}` : ""}`;
  const uses = `/Resources << /Shading <<${resources.Shading} >> /XObject <<${resources.XObject} >>${groups.length > 0 ? ` /Properties <<${resources.Properties} >>` : ""} >>`;
  const layers =
    groups.length > 0 ? ` /OCProperties << /OCGs [${groups.join(" ")}] /D << /Order [${groups.join(" ")}] >> >>` : "";
  const page = add(`/Type /Page /Parent ${objects.length + 2} 0 R ${size} ${uses} /Contents ${contents}`);
  const root = add(`/Type /Catalog /Pages ${add(`/Type /Pages /Kids [${page}] /Count 1`)}${layers}`);
  const title = drawing.title === undefined ? "" : ` /Title ${textString(drawing.title)}`;
  const info = add(`/Producer (Frontmost)${title}`);

  const header = Buffer.from(`%PDF-1.${unit > 1 || layers ? 6 : 4}\n%\xe2\xe3\xcf\xd3\n`, "latin1");
  let offset = header.length;
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const object of objects) {
    table += `${String(offset).padStart(10, "0")} 00000 n \n`;
    offset += object.length;
  }
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root ${root} /Info ${info} >>\nstartxref\n${offset}\n%%EOF\n`;
  return Buffer.concat([header, ...objects, Buffer.from(table + trailer)]);
}

function textString(text: string): string {
  return `<feff${Buffer.from(text, "utf16le").swap16().toString("hex")}>`;
}
