// Everything that the command prints goes through here.

/** Shows control characters as escapes, so that text from a file cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export async function complain(kind: "error" | "warning", text: string): Promise<void> {
  // Left to itself, chalk would take our --color as an order to paint into a pipe.
  const isPainted = !process.env.NO_COLOR && (process.stderr.isTTY || process.env.FORCE_COLOR !== undefined);
  const paint = isPainted ? (await import("chalk")).chalkStderr[kind === "error" ? "red" : "yellow"].bold : String;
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

export async function warnAll(warnings: readonly string[]): Promise<void> {
  for (const warning of warnings) await complain("warning", warning);
}

/** Resolves when the data has been handed over. A reader that has gone away, as `head` does, is no failure. */
export function send(stream: NodeJS.WriteStream, data: string | Uint8Array): Promise<void> {
  if (stream.listenerCount("error") === 0) stream.on("error", () => {});
  return new Promise((resolve, reject) => {
    stream.write(data, (error?: NodeJS.ErrnoException | null) =>
      error && error.code !== "EPIPE" ? reject(error) : resolve(),
    );
  });
}
