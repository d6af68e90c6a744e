// Makes what it can of a line that does not parse, so that an editor keeps its answers while the line is being typed.
import type { Span } from "../../../source/positions.ts";
import type { Context, Name, Parameter, Statement } from "./ast.ts";
import { AUGMENTED, CLOSERS, type Token } from "./tokens.ts";

function toName({ start, end, value }: Token, ctx: Context): Name {
  return { type: "Name", start, end, id: value, ctx };
}

/** A broken `def` or `class` line still opens its scope, or else the block's names would resolve in the wrong one. */
export function salvage(line: readonly Token[], body: Statement[], { start, end }: Span): Statement {
  const tokens = line.filter(({ kind }) => kind !== "ERROR" && kind !== "async");
  const [keyword, second] = tokens;
  if (keyword?.kind !== "def" && keyword?.kind !== "class")
    return { type: "Invalid", start, end, names: names(tokens), body };
  const name = toName(second?.kind === "NAME" ? second : { ...keyword, value: "?" }, "store");
  const common = { start, end, name, decorators: [], typeParams: [], body };
  if (keyword.kind === "class") return { type: "ClassDef", ...common, bases: [], keywords: [] };
  return {
    type: "FunctionDef",
    ...common,
    isAsync: line[0]!.kind === "async",
    params: parameters(tokens),
    returns: undefined,
  };
}

/** Each NAME with the kinds of its neighbours, and the number of brackets around it. */
function* surroundings(
  tokens: readonly Token[],
): Generator<{ token: Token; before: string; after: string; depth: number }> {
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    if (token.kind in CLOSERS) depth++;
    else if (")]}".includes(token.kind)) depth--;
    else if (token.kind === "NAME") {
      yield { token, before: tokens[index - 1]?.kind ?? "", after: tokens[index + 1]?.kind ?? "", depth };
    }
  }
}

function parameters(tokens: readonly Token[]): Parameter[] {
  return [...surroundings(tokens)]
    .filter(({ before, depth }) => depth === 1 && ["(", ",", "*", "**"].includes(before))
    .map(({ token, before }) => ({
      type: "Parameter",
      start: token.start,
      end: token.end,
      kind: before === "*" || before === "**" ? before : "ordinary",
      name: toName(token, "store"),
      annotation: undefined,
      default: undefined,
    }));
}

function names(tokens: readonly Token[]): Name[] {
  const first = tokens[0]?.kind;
  // Module paths are no variables, and a lambda or comprehension has a scope of its own: better no answer than a wrong one.
  if (first === "from" || first === "import") return [];
  const opensScope = tokens.some(({ kind }, index) => kind === "lambda" || (kind === "for" && index > 0));
  const divider = tokens.find(({ kind }) => (first === "for" ? kind === "in" : kind === "=" || AUGMENTED.has(kind)));
  const targetsEnd = first === "for" ? (divider?.start ?? Infinity) : first === "NAME" ? (divider?.start ?? 0) : 0;
  const found: Name[] = [];
  for (const { token, before, after, depth } of surroundings(tokens)) {
    if (before === "." || before === "!" || (depth > 0 && after === "=")) continue;
    const isTarget = depth === 0 && token.start < targetsEnd && before !== ":" && !["(", "[", "."].includes(after);
    if (isTarget || before === "as") found.push(toName(token, "store"));
    else if (!opensScope) found.push(toName(token, "load"));
  }
  return found;
}
