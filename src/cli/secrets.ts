// Passwords are taken out of the command's words before anything parses them, so no message can repeat one.

const originals = new Map<string, string>();

export function withoutPasswords(words: readonly string[]): string[] {
  return words.map((word) => {
    if (!word.includes("://")) return word;
    const shown = word.replace(/(?<=\w:\/\/)(?!\/).*@/s, "***@").replace(/(?<=:\/\/.*[?&]password=).*/is, "***");
    const value = (text: string): string => text.replace(/^--[\w-]+=/, "");
    if (shown !== word) originals.set(value(shown), value(word));
    return shown;
  });
}

/** An address as it was typed. */
export function withPassword(shown: string): string {
  return originals.get(shown) ?? shown;
}
