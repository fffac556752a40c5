// The kernel's source is valid TypeScript, so that editors and the linter can read it. Two things that TypeScript cannot
// say are added to its syntax tree here, in the compiler's `afterParse` hook.

import { ClassDeclaration, FieldDeclaration, FunctionDeclaration, Node, Source, Tokenizer } from "assemblyscript";

const partsOf = (names, type) => [...names].map((name) => [name, type]);
/** A field of one of these types lies inside its record, where AssemblyScript would make it a reference. */
const EMBEDDED = new Map([
  ["Lanes3", partsOf("xyz", "v128")],
  ["Lanes4", partsOf("xyzw", "v128")],
  ["Point", partsOf("xyz", "f64")],
]);

export function completeSyntax(parser) {
  for (const { statements, isLibrary } of parser.sources) {
    if (isLibrary) continue;
    for (const statement of statements) {
      if (statement instanceof FunctionDeclaration) markInline(statement);
      if (!(statement instanceof ClassDeclaration)) continue;
      statement.members.forEach(markInline);
      statement.members = statement.members.flatMap((member) => embed(member, statement, parser));
    }
  }
}

/** TypeScript allows no decorator on a function, so its `@inline` is the last word of its doc comment. */
function markInline(declaration) {
  const { range } = declaration;
  const before = range.source.text.slice(0, range.start).trimEnd();
  if (!before.endsWith("*/") || !before.slice(0, -2).trimEnd().endsWith("@inline")) return;
  const inline = Node.createDecorator(Node.createIdentifierExpression("inline", range), null, range);
  declaration.decorators = [...(declaration.decorators ?? []), inline];
}

/** `at: Point` becomes the fields `at$x`, `at$y` and `at$z`, and a getter `at` that gives their address. */
function embed(member, owner, parser) {
  const type = member instanceof FieldDeclaration && member.type?.name?.identifier.text;
  if (!EMBEDDED.has(type)) return member;
  const { sourceKind, normalizedPath } = member.range.source;
  const parse = (text) => parser.parseClassMember(new Tokenizer(new Source(sourceKind, normalizedPath, text)), owner);
  const name = member.name.text;
  const fields = EMBEDDED.get(type).map(([part, partType]) => parse(`${name}$${part}: ${partType};`));
  for (const field of fields) field.name.range = member.name.range;
  const address = `changetype<usize>(this) + offsetof<${owner.name.text}>("${fields[0].name.text}")`;
  return [...fields, parse(`@inline get ${name}(): ${type} { return changetype<${type}>(${address}); }`)];
}
