/** A name whose percent signs are not valid escapes is taken as it is written. */
export function percentDecoded(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}
