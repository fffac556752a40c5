/** A built file in dist/. This module and the bundles that hold it are all one folder below the package. */
export function assetUrl(name: string): URL {
  return new URL(`../dist/${name}`, import.meta.url);
}
