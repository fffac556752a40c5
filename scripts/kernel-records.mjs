// Writes src/kernel/records.js from the compiled kernel: each record's layout, the enums, the whole-number constants
// and the exported functions' types. So the two sides cannot disagree.

import { ClassPrototype, CommonFlags, Enum, FunctionPrototype, Global } from "assemblyscript";
import binaryen from "assemblyscript/binaryen";
import { GeneratedModule } from "./generated-module.mjs";

/** For each type that JavaScript may give: its TypeScript type, and how kernel/struct.ts stores it. */
const TYPES = {
  i32: ["number", "int"],
  u32: ["number", "int"],
  usize: ["number", "address"],
  f32: ["number", "float"],
  f64: ["number", "double"],
  bool: ["boolean", "flag"],
  Bytes: ["ArrayBufferView | undefined", "address"],
  Ints: ["Int32Array | undefined", "address"],
  Floats: ["Float32Array | undefined", "address"],
  Doubles: ["Float64Array | undefined", "address"],
  Lanes: ["number", "lanes"],
  Vector: ["readonly number[]", "floats"],
  Lanes3: ["readonly number[]", "lanes"],
  Point: ["readonly number[]", "doubles"],
};

/** The name and the declaration of each function that JavaScript may call. */
function loopsOf(program) {
  return [...program.filesByName.values()]
    .filter(({ internalName }) => internalName.endsWith("/index.kernel"))
    .flatMap(({ exports }) => [...exports].filter(([, element]) => element instanceof FunctionPrototype));
}

export function writeRecords(program) {
  const own = [...program.elementsByName.values()].filter(({ internalName }) =>
    /^src\/.*\.kernel\/\w+$/.test(internalName),
  );
  const declared = [...new Set(own)].filter((element) => element.is(CommonFlags.Export));
  const classes = declared.filter((element) => element instanceof ClassPrototype);
  const enums = declared.filter((element) => element instanceof Enum);
  const typeOf = (node) => {
    const name = node.name.identifier.text;
    if (Object.hasOwn(TYPES, name)) return TYPES[name];
    if (enums.some((element) => element.name === name)) return TYPES.i32;
    return classes.some((element) => element.name === name) ? [`Struct<${name}> | undefined`, "address"] : undefined;
  };
  const constants = declared.filter((element) => element instanceof Global && element.type.isIntegerValue);
  const functions = loopsOf(program);
  const twice = functions.find(([name], at) => functions.findIndex(([other]) => other === name) < at);
  if (twice) throw new Error(`the kernel exports two functions named ${twice[0]}`);

  const out = new GeneratedModule("src/kernel/records");
  const notice =
    "// Derived by scripts/kernel-records.mjs from the .kernel.ts files, where each of these is explained.";
  out.define(`${notice}\nimport { Layout } from "./struct.js";`);
  out.declare(notice);
  out.declare('import type { Layout, Struct } from "./struct.js";');
  for (const element of constants) {
    out.define(`export const ${element.name} = ${integerOf(element)};`);
    out.declare("export declare const ", element.name, ` = ${integerOf(element)};`, element.identifierNode);
  }
  for (const { name, identifierNode, declaration } of enums)
    addTable(
      out,
      name,
      declaration.values.map((value, at) => [value.name.text, at, value.name]),
      identifierNode,
    );
  for (const element of classes) addRecord(out, program, element, typeOf);
  addTable(
    out,
    "loops",
    functions.map(([name, element]) => [name, `"${name}"`, element.identifierNode]),
  );
  out.declare("export interface Functions {");
  for (const [name, element] of functions)
    out.declare("  ", name, signatureOf(element, typeOf), element.identifierNode);
  out.declare("}");
  out.write();
}

function addRecord(out, program, prototype, typeOf) {
  const record = program.resolver.resolveClass(prototype, null);
  const properties = new Map(
    [...(record.members?.values() ?? [])].filter((member) => member.instance).map((member) => [member.name, member]),
  );
  const fields = [...properties.values()].flatMap(({ name, instance, fieldDeclaration }) => {
    const [whole, part] = name.split("$");
    if (!instance.isField || (part && part !== "x")) return [];
    const type = typeOf(
      part ? properties.get(whole).getterPrototype.functionTypeNode.returnType : fieldDeclaration.type,
    );
    return type && !(part && properties.has(`${whole}$w`))
      ? [[whole, instance.memoryOffset, ...type, fieldDeclaration.name]]
      : [];
  });
  const { name, identifierNode } = prototype;
  const places = JSON.stringify(Object.fromEntries(fields.map(([field, offset, , kind]) => [field, [offset, kind]])));
  const size = (record.nextMemoryOffset + 15) & ~15;
  out.define(`export const ${name} = /* @__PURE__ */ new Layout(${size}, '${places}');`);
  out.declare("export declare const ", name, `: Layout<${name}>;`, identifierNode);
  out.declare("export interface ", name, ` { readonly "record of"?: "${name}";`, identifierNode);
  for (const [field, , type, , origin] of fields) out.declare("  ", field, `: ${type};`, origin);
  out.declare("}");
}

function signatureOf({ functionTypeNode: { parameters, returnType } }, typeOf) {
  const list = parameters.map((parameter) => `${parameter.name.text}: ${typeOf(parameter.type)[0]}`);
  return `(${list.join(", ")}): ${returnType.name.identifier.text === "void" ? "void" : "number"};`;
}

/** Each entry is a key, a value and the key's identifier in the source. */
function addTable(out, name, entries, origin) {
  out.define(`export const ${name} = { ${entries.map(([key, value]) => `${key}: ${value}`).join(", ")} };`);
  out.declare("export declare const ", name, ": {", origin);
  for (const [key, value, keyOrigin] of entries) out.declare("  readonly ", key, `: ${value};`, keyOrigin);
  out.declare("};");
}

/** The compiler folds a constant into the code that uses it, or else keeps it as a global's first value. */
function integerOf({ name, internalName, program, constantValueKind, constantIntegerValue }) {
  if (constantValueKind) return constantIntegerValue.low;
  const { init, mutable } = binaryen.getGlobalInfo(program.module.getGlobal(internalName));
  if (mutable) throw new Error(`${name} is not a constant`);
  return binaryen.getExpressionInfo(init).value;
}
