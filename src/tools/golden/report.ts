// A test run as one HTML file, with its pictures inside.

import { escapeMarkup } from "../../write/markup.js";
import { hasFailed, type Judgement } from "./judge.js";

export interface TestCase extends Omit<Judgement, "status"> {
  readonly status: Judgement["status"] | "error" | "stale";
  readonly name: string;
  readonly input: string;
  readonly milliseconds: number;
}

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; max-width: 80em; margin: 2em auto; padding: 0 1em; color: #1d2330 }
h2, p, li { overflow-wrap: anywhere } h2 { font-size: 1.1em; margin: 0 }
section { border-top: 1px solid #ccd; padding: 1em 0 }
button { font: inherit; padding: .2em .9em; border: 1px solid #99a; border-radius: 4px; background: white; cursor: pointer }
button[aria-pressed=true] { background: #1d2330; color: white }
.pictures { display: grid; grid-template-columns: 1fr 1fr; gap: 1em; margin-top: .8em } figure { margin: 0 }
img { display: block; width: 100%; image-rendering: pixelated; outline: 1px solid #ccd; background: repeating-conic-gradient(#eee 0 25%, white 0 50%) 0 0 / 16px 16px }
.diff, input, [data-view=diff] :is(.golden, .actual) { display: none }
:is([data-view=diff], [data-view=slider]) .pictures { grid-template-columns: minmax(0, 56em) }
[data-view=diff] .diff, [data-view=slider] input { display: block; margin: 0 }
[data-view=slider] figure { grid-area: 1 / 1 } [data-view=slider] .actual figcaption { text-align: right }
[data-view=slider] .actual img { clip-path: inset(0 0 0 var(--split, 50%)) }`;

const SCRIPT = `
for (const section of document.querySelectorAll("section")) {
  const buttons = section.querySelectorAll("button");
  for (const button of buttons) button.onclick = () => {
    section.dataset.view = button.value;
    for (const other of buttons) other.ariaPressed = other === button;
  };
  section.oninput = (event) => section.style.setProperty("--split", event.target.value + "%");
}`;

const MEDIA_TYPES: Record<string, string> = { png: "image/png", svg: "image/svg+xml" };

export function htmlReport(cases: readonly TestCase[], orphans: readonly string[]): string {
  const failed = cases.filter(hasFailed);
  const title =
    failed.length > 0
      ? `${failed.length} of ${cases.length} golden tests failed`
      : `All ${cases.length} golden tests passed`;
  const unused = orphans.map((name) => `<li>${escapeMarkup(name)}</li>`).join("");
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${title}</title>
<style>${STYLE}</style>
<h1>${title}</h1>
${failed.map(section).join("\n")}
${unused && `<section><h2>Golden files with no scene</h2><ul>${unused}</ul></section>`}
<script>${SCRIPT}</script></html>\n`;
}

/** Whether `htmlReport` wrote the file that begins so. */
export function isHtmlReport(head: string): boolean {
  return /^<!doctype html>\s+<html .*<title>(\d+ of|All) \d+ golden tests (failed|passed)<\/title>/.test(head);
}

function section(failed: TestCase): string {
  const type = MEDIA_TYPES[failed.name.replace(/.*\./s, "").toLowerCase()];
  const figures = (["golden", "actual", "diff"] as const).flatMap((role) => {
    const bytes = type && failed[role];
    const caption = `${role[0].toUpperCase()}${role.slice(1)}`;
    const source =
      bytes && `data:${role === "diff" ? MEDIA_TYPES.png : type};base64,${Buffer.from(bytes).toString("base64")}`;
    return source
      ? `<figure class="${role}"><figcaption>${caption}</figcaption><img alt="${caption}" src="${source}"></figure>`
      : [];
  });
  const views = Object.entries({ pair: "Side by side", slider: "Slider", diff: "Diff" }).slice(
    0,
    figures.length > 1 ? figures.length : 0,
  );
  return `<section data-view="pair"><h2>${escapeMarkup(failed.name)}</h2>
<p>${escapeMarkup(failed.input)}: ${escapeMarkup(failed.summary)}</p>
${views.map(([view, label]) => `<button value="${view}" aria-pressed="${view === "pair"}">${label}</button>`).join(" ")}
<div class="pictures">${figures.join("")}<input type="range" aria-label="Where the golden picture gives way to the actual one"></div></section>`;
}
