// Most variables plainly have a value wherever they are read. That shows in the nesting alone, with no flow graph.
import type * as ast from "../../scopes/python/syntax/ast.ts";
import type { Span } from "../../source/positions.ts";
import { remembered } from "../lookup.ts";
import { contains } from "../rule.ts";
import { isAtHome } from "./definitions.ts";
import { fileOf, type PythonFile } from "./file.ts";
import { type Binding, blockOf, type Frame, frameOfScope, parentOf, type Slot, type Use } from "./tree.ts";

type Node = ast.Node;
type Block = readonly Node[];

const STATEMENTS = new Set(["assignment", "import", "function", "class"]);
const EXITS = new Set(["Return", "Raise", "Continue", "Break"]);

/** The blocks of which one runs to its end, if the code after the statement is reached. */
function branchesOf(statement: Node): Block[] {
  if (statement.type === "If") return [statement.body, statement.orelse];
  return statement.type === "Try" ? [statement.body, ...statement.handlers.map(({ body }) => body)] : [];
}

/** The stretches of code that run only after one of these definitions, in the order of their starts. */
function stretchesAfter(definitions: readonly Binding[]): Span[] {
  const stretches: Span[] = [];
  const setting = new Set<Block>();
  const isDone = (block: Block): boolean => setting.has(block) || EXITS.has(block.at(-1)?.type ?? "");
  const addRestOfBlock = (statement: Node, start: number): void => {
    const block = blockOf(statement);
    if (!block || setting.has(block)) return;
    setting.add(block);
    stretches.push({ start, end: block.at(-1)!.end });
    const holder = parentOf(statement);
    const whole = holder.type === "ExceptHandler" ? parentOf(holder) : holder;
    const branches = branchesOf(whole);
    if (branches.includes(block) && branches.every(isDone)) addRestOfBlock(whole, whole.end);
  };
  for (const { kind, node, reference } of definitions) {
    if (node.type === "For") stretches.push({ start: node.iter.end, end: node.body.at(-1)?.end ?? 0 });
    else if (kind === "catch") stretches.push({ start: reference.end, end: node.end });
    else if (kind === "with") addRestOfBlock(parentOf(node), node.end);
    else if (STATEMENTS.has(kind)) addRestOfBlock(node, node.end);
  }
  return stretches.sort((a, b) => a.start - b.start);
}

/** For each frame, where it first calls one of its own functions, or takes something out of one of its classes. */
const firstOwnCalls = remembered(({ analysis }: PythonFile) => {
  const firsts = new Map<Frame, number>();
  for (const scope of analysis.scopes) {
    for (const { definitions, references } of scope.variables.values()) {
      if (!definitions.some(({ kind }) => kind === "function" || kind === "class")) continue;
      const use = references.find(
        (each) => !each.definition && isAtHome(each) && parentOf(each.node).type !== "ClassDef",
      );
      if (!use) continue;
      const frame = frameOfScope(scope);
      firsts.set(frame, Math.min(use.start, firsts.get(frame) ?? Infinity));
    }
  }
  return firsts;
});

/** For a read in an inner function: whether the variable has its value before that function can run. */
function isReadyInTime({ definitions, scope }: Slot, use: Use): boolean {
  const { kind, node } = definitions[0]!;
  if ((kind === "function" || kind === "class") && contains(node, use)) return true;
  if (!STATEMENTS.has(kind) || parentOf(node) !== scope.node) return false;
  return node.end <= (firstOwnCalls(fileOf(node)).get(frameOfScope(scope)) ?? Infinity);
}

/** Whether no read of the variable can find it without a value. If false, that is still open. */
export function isSettled(variable: Slot): boolean {
  const { definitions, references, scope } = variable;
  const first = references[0]?.definition;
  if (definitions.length === 0 || definitions.some(({ kind }) => kind === "delete")) return false;
  // The end of a handler takes its variable's value away again, whatever gave it.
  const handlers = definitions.filter(({ kind }) => kind === "catch");
  const isCaught = handlers.length > 0;
  if (handlers.some(({ node }, index) => index > 0 && node.start < handlers[index - 1]!.node.end)) return false;
  if (!isCaught && first?.reference.scope === scope) {
    if (first.kind === "parameter" || scope.kind === "comprehension") return true;
    const isPlain = STATEMENTS.has(first.kind) && parentOf(first.node) === scope.node;
    if (isPlain && (references[1]?.start ?? Infinity) >= first.node.end) return true;
  }
  const stretches = stretchesAfter(isCaught ? handlers : definitions);
  let next = 0;
  let until = 0;
  for (const use of references) {
    if (use.access === "write" || use.access === "declare") continue;
    for (; next < stretches.length && stretches[next]!.start <= use.start; next++)
      until = Math.max(until, stretches[next]!.end);
    const isCovered = use.start < until;
    if (isAtHome(use) ? !isCovered : isCaught || !(isCovered || isReadyInTime(variable, use))) return false;
  }
  return true;
}
