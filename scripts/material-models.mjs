// Lists the material models for the kernel: each folder `name` of src/shading/materials/ has the class `Name` in
// name.kernel.ts. The kernel makes no indirect calls, so the choice among them has to be written out.

import { readdirSync, writeFileSync } from "node:fs";

const MATERIALS = "src/shading/materials";

export function writeMaterialModels() {
  const folders = readdirSync(MATERIALS, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  const names = folders.map(({ name }) => name).sort();
  const each = (line) => names.map((name) => line(name, name[0].toUpperCase() + name.slice(1))).join("\n");
  writeFileSync(
    `${MATERIALS}/models.kernel.ts`,
    `// The build writes this file from the folders beside it, with scripts/material-models.mjs.

${each((name, type) => `import { ${type} } from "./${name}/${name}.kernel";`)}

export enum ModelId {
${each((name) => `  ${name},`)}
}

/** Does some \`Work\` on its subject, compiled for the material model that has this id. @inline */
export function withModel<Work, Subject>(id: i32, subject: Subject): void {
  const work = changetype<Work>(0);
${each((name, type) => `  if (id === ModelId.${name}) work.run<${type}>(subject);`)}
}
`,
  );
}
