// The warnings and notes that reading gives.

import type { Scene } from "../scene/scene.js";
import { type Place, placed } from "../util/errors.js";

const MOST_MESSAGES = 50;

/** Whether a warning tells of a file that was named, could not be opened or decoded, and was done without. */
export function tellsOfMissingFile(warning: string): boolean {
  return /(^|: )cannot read "|; (it|a texture|the texture) is left out$/.test(warning);
}

export class Messages {
  private readonly said = { warnings: new Map<string, string>(), notes: new Map<string, string>() };
  private hasToldOfMissingFile = false;

  /** The same text about one file is given once, at its first place. However many there are, a missing file is told. */
  say(kind: "warnings" | "notes", text: string, place?: Place): void {
    const [said, key] = [this.said[kind], `${place?.file}\n${text}`];
    if (said.has(key)) return;
    const isFirstMissing = kind === "warnings" && !this.hasToldOfMissingFile && tellsOfMissingFile(text);
    this.hasToldOfMissingFile ||= isFirstMissing;
    if (said.size < MOST_MESSAGES || isFirstMissing) said.set(key, placed(text, place));
    else said.set("", `more ${kind} are not shown`);
  }

  get all(): Pick<Scene, "warnings" | "notes"> {
    return { warnings: [...this.said.warnings.values()], notes: [...this.said.notes.values()] };
  }
}
