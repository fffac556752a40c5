// Everything that the command prints goes through here.

import { writeSync } from "node:fs";
import { loadChalk } from "../host/packages.js";

export interface Messages {
  readonly warnings?: readonly string[];
  readonly notes?: readonly string[];
}

const COLORS = { error: "red", warning: "yellow", note: "cyan" } as const;
/** What a stream gives once its reader, or its terminal, has gone away. */
const CLOSED = ["EPIPE", "ECONNRESET", "EIO", "EOF", "ERR_STREAM_DESTROYED"];

const watched = new Set<NodeJS.WriteStream>();
const closed = new Set<NodeJS.WriteStream>();

/** Shows control characters as escapes, so that text from a file cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export async function complain(kind: keyof typeof COLORS, text: string): Promise<void> {
  // Left to itself, chalk would take our --color as an order to paint into a pipe.
  const isPainted = !process.env.NO_COLOR && (process.stderr.isTTY || process.env.FORCE_COLOR !== undefined);
  const paint = isPainted ? (await loadChalk()).chalkStderr[COLORS[kind]].bold : String;
  await send(process.stderr, `${paint(`${kind}:`)} ${printable(text)}\n`);
}

/** JSON with no raw control character, of which JSON.stringify leaves some. */
export function asJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2).split("\n").map(printable).join("\n")}\n`;
}

/** Under GitHub Actions, marks a file with an error. */
export async function annotate(file: string, title: string, text: string): Promise<void> {
  if (process.env.GITHUB_ACTIONS !== "true") return;
  const [where, what] = [file, title].map((property) => printable(property).replace(/[%:,]/g, encodeURIComponent));
  await send(process.stderr, `::error file=${where},title=${what}::${printable(text).replaceAll("%", "%25")}\n`);
}

export async function tell({ warnings = [], notes = [] }: Messages): Promise<void> {
  for (const warning of warnings) await complain("warning", warning);
  for (const note of notes) await complain("note", note);
}

/**
 * Resolves when the data has been handed over. A stream that has closed stops the printing and not the work. Standard
 * output holds results, so any other failure there counts; one on standard error has nowhere to be told.
 */
export function send(stream: NodeJS.WriteStream, data: string | Uint8Array): Promise<void> {
  if (closed.has(stream)) return Promise.resolve();
  if (!watched.has(stream)) watched.add(stream.on("error", () => {}));
  return new Promise((resolve, reject) => {
    stream.write(data, (error?: NodeJS.ErrnoException | null) => {
      if (error && stream !== process.stderr && !CLOSED.includes(error.code ?? "")) return reject(error);
      if (error) closed.add(stream);
      resolve();
    });
  });
}

/** Writes to standard error at once, even while the thread is too busy for `send`. */
export function flash(text: string): void {
  try {
    writeSync(2, text);
  } catch {
    // The terminal has gone, or is full; the next flash replaces this one.
  }
}
