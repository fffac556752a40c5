/** The build sets this in its bundles, which lie in dist/. */
declare const IS_BUNDLED: true | undefined;

/** A built file in dist/. */
export function assetUrl(name: string): URL {
  return new URL(typeof IS_BUNDLED === "undefined" ? `../../dist/${name}` : name, import.meta.url);
}
