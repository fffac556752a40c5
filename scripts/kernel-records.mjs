// Writes src/kernel/records.ts from the compiled kernel: each record's layout, the enums, the whole-number constants, the
// material models, and the exported functions' types and modules. So the two sides cannot disagree.

import { ClassPrototype, CommonFlags, Enum, FunctionPrototype, Global } from "assemblyscript";
import binaryen from "assemblyscript/binaryen";

const partsOf = (names, type) => [...names].map((name) => [name, type]);
export const EMBEDDED = {
  Lanes3: partsOf("xyz", "v128"),
  Lanes4: partsOf("xyzw", "v128"),
  Point: partsOf("xyz", "f64"),
};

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

/** Each module's file, with the name and the declaration of each of its functions. */
export function modulesOf(program) {
  const entry = [...program.filesByName.values()].find(({ internalName }) => internalName.endsWith("assembly/index"));
  return entry.exportsStar.map(({ internalName, exports }) => [
    `kernel-${internalName.split("/").at(-1)}.wasm`,
    [...exports].filter(([, element]) => element instanceof FunctionPrototype),
  ]);
}

export function describeKernel(program) {
  const own = [...program.elementsByName.values()].filter(({ internalName }) => /^src\/[^.#~]*$/.test(internalName));
  const declared = [...new Set(own)].filter((element) => element.is(CommonFlags.Export));
  const classes = declared.filter((element) => element instanceof ClassPrototype);
  const enums = declared.filter((element) => element instanceof Enum);
  const typeOf = (node) => {
    const name = node.name.identifier.text;
    if (Object.hasOwn(TYPES, name)) return TYPES[name];
    if (enums.some((element) => element.name === name)) return TYPES.i32;
    return classes.some((element) => element.name === name) ? [`Struct<${name}> | undefined`, "address"] : undefined;
  };
  const models = classes.filter((element) => element.members?.has("id"));
  const constants = declared.filter((element) => element instanceof Global && element.type.isIntegerValue);
  const modules = modulesOf(program);
  const functions = modules.flatMap(([, own]) => own);
  const twice = functions.find(([name], at) => functions.findIndex(([other]) => other === name) < at);
  if (twice) throw new Error(`the kernel exports two functions named ${twice[0]}`);
  return [
    "// Derived by scripts/kernel-records.mjs from assembly/, where each of these is explained. Do not edit.",
    'import { Layout, type Struct } from "./struct.js";',
    ...constants.map((element) => `export const ${element.name} = ${integerOf(element)};`),
    ...enums.map(({ name, declaration }) =>
      table(
        name,
        declaration.values.map((value, at) => [value.name.text, at]),
      ),
    ),
    table(
      "MaterialModel",
      models.map(({ name, members }) => [name[0].toLowerCase() + name.slice(1), integerOf(members.get("id"))]),
    ),
    ...classes
      .filter((element) => !models.includes(element))
      .map((element) => describeRecord(program, element, typeOf)),
    table(
      "KERNEL_MODULES",
      modules.map(([file, own]) => [`"${file}"`, `"${own.map(([name]) => name).join(" ")}"`]),
    ),
    "export interface Functions {",
    ...functions.map(([name, element]) => describeFunction(name, element, typeOf)),
    "}\n",
  ].join("\n");
}

function describeRecord(program, prototype, typeOf) {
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
    return type && !(part && properties.has(`${whole}$w`)) ? [[whole, instance.memoryOffset, ...type]] : [];
  });
  const { name } = prototype;
  const types = fields.map(([field, , type]) => `${field}: ${type};`).join(" ");
  const places = JSON.stringify(Object.fromEntries(fields.map(([field, offset, , kind]) => [field, [offset, kind]])));
  const size = (record.nextMemoryOffset + 15) & ~15;
  return `export interface ${name} { readonly kind?: "${name}"; ${types} }
export const ${name} = /* @__PURE__ */ new Layout<${name}>(${size}, '${places}');`;
}

function describeFunction(name, { functionTypeNode: { parameters, returnType } }, typeOf) {
  const list = parameters.map((parameter) => `${parameter.name.text}: ${typeOf(parameter.type)[0]}`);
  return `  ${name}(${list.join(", ")}): ${returnType.name.identifier.text === "void" ? "void" : "number"};`;
}

function table(name, entries) {
  return `export const ${name} = { ${entries.map(([key, value]) => `${key}: ${value}`).join(", ")} } as const;`;
}

/** The compiler folds a constant into the code that uses it, or else keeps it as a global's first value. */
function integerOf({ name, internalName, program, constantValueKind, constantIntegerValue }) {
  if (constantValueKind) return constantIntegerValue.low;
  const { init, mutable } = binaryen.getGlobalInfo(program.module.getGlobal(internalName));
  if (mutable) throw new Error(`${name} is not a constant`);
  return binaryen.getExpressionInfo(init).value;
}
