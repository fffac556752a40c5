/** The page with the part between its markers made anew from the groups of flags in the command's help. */
export function withOptionTables(page, help) {
  const groups = help.split("\n\n").filter((group) => /^(?!Options).*:\n {2}--/.test(group));
  const tables = groups.map((group) => {
    const [title, ...flags] = group
      .replace(/\n {3,}/g, " ")
      .trim()
      .split("\n");
    const rows = flags.map((line) =>
      line
        .trim()
        .replaceAll("|", "\\|")
        .replace(/^(.*?) {2,}(.*)/, "| `$1` | $2 |"),
    );
    return [`## ${title.slice(0, -1)}`, "", "| Flag | Meaning |", "| --- | --- |", ...rows].join("\n");
  });
  return page.replace(
    /(<!-- options -->\n)[\s\S]*(<!-- \/options -->)/,
    (_, open, close) => `${open}${tables.join("\n\n")}\n${close}`,
  );
}
