import { escapeMarkup } from "../write/markup.js";
import type { TestCase } from "./report.js";

export function junitXml(cases: readonly TestCase[]): string {
  const tags = { passed: "", updated: "", missing: "failure", differs: "failure", error: "error" };
  const count = (tag: string): number => cases.filter(({ status }) => tags[status] === tag).length;
  const lines = cases.map(({ name, input, status, summary, milliseconds }) => {
    const head = `  <testcase classname="render" name="${escapeMarkup(name)}" file="${escapeMarkup(input)}" time="${(milliseconds / 1000).toFixed(3)}"`;
    return tags[status] ? `${head}><${tags[status]} message="${escapeMarkup(summary)}"/></testcase>` : `${head}/>`;
  });
  const totals = `tests="${cases.length}" failures="${count("failure")}" errors="${count("error")}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}><testsuite name="render test" ${totals}>`,
    ...lines,
    "</testsuite></testsuites>\n",
  ].join("\n");
}
