/** Text for XML or HTML, in an element or a quoted attribute. What XML cannot hold becomes U+FFFD. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function unescapeMarkup(markup: string): string {
  return markup.replace(/&#(\d{1,3});/g, (_, code: string) => String.fromCharCode(Number(code)));
}
