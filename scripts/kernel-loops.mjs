// Loop inversion for the kernel's source: `for (start; test; step) body` is compiled as
// `start; if (test) do body while (step, test)`. V8 moves a constant or an invariant out of a loop only if the loop
// cannot end without it. Otherwise it builds each vector constant anew in every turn, in three instructions.

import { ForStatement, Node } from "assemblyscript";

export function invertLoops(sources) {
  for (const source of sources) if (source.internalPath.startsWith("src/")) invertWithin(source.statements);
}

function invertWithin(parent) {
  for (const [key, child] of Object.entries(parent)) {
    if (!(child instanceof Node || Array.isArray(child))) continue;
    invertWithin(child);
    if (child instanceof ForStatement && child.condition) parent[key] = inverted(child);
  }
}

function inverted({ initializer, condition, incrementor, body, range }) {
  const again = incrementor ? Node.createCommaExpression([incrementor, condition], range) : condition;
  const loop = Node.createIfStatement(condition, Node.createDoStatement(body, again, range), null, range);
  return Node.createBlockStatement(initializer ? [initializer, loop] : [loop], range);
}
