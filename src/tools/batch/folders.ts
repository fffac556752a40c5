import { readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { systemCause } from "../../util/errors.js";

export interface Listing {
  /** Paths within the folder, with forward slashes, sorted by code unit so that every machine agrees on the order. */
  readonly names: string[];
  /** What could not be looked into, each with the cause. */
  readonly faults: string[];
}

/** The files under a folder at any depth, apart from hidden ones and node_modules. */
export function listFolder(top: string, links: "follow links" | "keep to the folder"): Listing {
  const listing: Listing = { names: [], faults: [] };
  const visit = (name: string, above: readonly string[]): void => {
    const path = join(top, name);
    try {
      // A link that leads nowhere is listed, so that whoever wants it finds it unreadable.
      const stat = statSync(path, { throwIfNoEntry: name === "" });
      if (!stat || stat.isFile()) listing.names.push(name);
      const real = stat?.isDirectory() && realpathSync(path);
      if (!real || above.includes(real)) return;
      for (const entry of readdirSync(path, { withFileTypes: true })) {
        const inner = name ? `${name}/${entry.name}` : entry.name;
        if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
        if (entry.isFile()) listing.names.push(inner);
        else if (entry.isDirectory() || links === "follow links") visit(inner, [...above, real]);
        else if (statSync(join(top, inner), { throwIfNoEntry: false })?.isFile()) listing.names.push(inner);
      }
    } catch (error) {
      listing.faults.push(`${path}: ${systemCause(error)}`);
    }
  };
  visit("", []);
  listing.names.sort();
  return listing;
}
