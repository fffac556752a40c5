/** Splits a line of an OBJ or MTL file into its keyword and the rest, less any comment. */
export function splitStatement(line: string): [keyword: string, rest: string] {
  // A name may hold a hash, as in "Material #25", so a comment must have a blank after its hash too.
  const text = line.split(/\s#(?:\s|$)/, 1)[0].trim();
  const gap = text.search(/\s/);
  return gap < 0 ? [text, ""] : [text.slice(0, gap), text.slice(gap).trim()];
}
