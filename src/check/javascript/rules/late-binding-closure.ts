// Finds a closure that outlives the turn of the loop whose variable it reads.
import { kindOf } from "../../../scopes/javascript/jsx.ts";
import { isFunction } from "../../../scopes/javascript/syntax.ts";
import { leadsTo } from "../../flow.ts";
import { remembered, rememberedPairs, within } from "../../lookup.ts";
import { contains, type Fix, label, replace, type Rule, words } from "../../rule.ts";
import { isStoredWithin, storesWithin } from "../definitions.ts";
import type { ScriptFile } from "../file.ts";
import { pointOf } from "../flow.ts";
import { mayBeShared } from "../missing.ts";
import {
  assignedValue,
  type Binding,
  descendants,
  frameOf,
  isLoop,
  lastName,
  type Loop,
  loopsAround,
  type Node,
  outwards,
  parentOf,
  receiverOf,
  receivingCall,
  type Slot,
  targetOf,
  type Use,
  variableOf,
} from "../tree.ts";
import { iterationOf, parameterFor, readsOfName } from "../values.ts";

/** How many times a closure is followed to where it is handed on. */
const MOST_HOPS = 6;
/** How many uses of the name that holds a closure are followed. */
const MOST_MENTIONS = 20;

const DEFERRING = words(`
  setTimeout setInterval setImmediate queueMicrotask requestAnimationFrame nextTick addEventListener addListener
  on once then catch finally subscribe defineProperty readFile writeFile
`);
const STORING = words("push unshift add set");

export const lateBindingClosure: Rule<ScriptFile> = {
  name: "late-binding-closure",
  summary: "Functions made in a loop share its variable, and all see the last value.",
  reason:
    "A `var`, or a `let` declared before the loop, is one variable for all turns. A function keeps the variable and not " +
    "its value. A `let` or `const` in the loop's header or body is new on each turn.",
  spares:
    "A callback that runs within its turn, a variable that the callbacks themselves update, and a total that only some turns add to.",
  bad: `
const jobs = [];
for (var n = 0; n < 2; n++) jobs.push(() => n);
console.log(jobs.map((job) => job()));`,
  good: `
const jobs = [];
for (let n = 0; n < 2; n++) jobs.push(() => n);
console.log(jobs.map((job) => job()));`,
  *check(file) {
    const reported = new Set<Node>();
    for (const variable of file.variables) {
      const { definitions, references, keyword, name } = variable;
      if (
        (keyword !== "var" && keyword !== "let" && keyword !== "parameter" && keyword !== "undeclared") ||
        definitions.length === 0
      )
        continue;
      const home = frameOf(definitions.at(-1)!.reference.node);
      if (
        definitions.some(
          ({ kind, reference }) =>
            kind !== "declaration" && reference !== variable.declaration?.reference && frameOf(reference.node) !== home,
        )
      )
        continue;
      for (const use of references) {
        const closure = use.access === "read" && frameOf(use.node) !== home ? closureIn(home, use.node) : undefined;
        if (!closure || reported.has(closure) || file.isSilenced("late-binding-closure", use)) continue;
        for (const loop of loopsAround(closure)) {
          if (contains(loop, variable.scope)) break;
          if (!isStoredWithin(variable, loop) || isRunningTotal(variable, loop)) continue;
          const keeper = keeperOf(closure, loop, use.node);
          const moved = keeper && storesIn(variable, loop).find(({ node }) => leadsTo(pointOf(closure), pointOf(node)));
          if (!keeper || !moved) continue;
          reported.add(closure);
          const isWider = outlivesTurn(variable);
          yield {
            at: use,
            severity: "warning",
            message: `\`${name}\` is read when this function runs, and by then the loop has given it a later value.`,
            label: "one variable, shared by every turn",
            related: [
              label(moved, "each turn assigns it"),
              contains(keeper, closure) ? undefined : label(keeper, "kept for later here"),
            ],
            help: isWider
              ? "Copy it to a `const` in the loop, and use that in the function."
              : "Declare it with `let` or `const` in the loop, which makes one for each turn.",
            fix: isWider ? undefined : useLet(file, variable, loop),
          };
          break;
        }
      }
    }
  },
};

const storesIn = rememberedPairs((variable: Slot, loop: Loop) => storesWithin(variable, loop));

/** A variable that only some turns add to, and that the loop does not count by, is wanted as it stands at the time. */
const isRunningTotal = rememberedPairs((variable: Slot, loop: Loop): boolean => {
  const stores = storesIn(variable, loop);
  const isOccasional = (node: Node): boolean =>
    [...outwards(node)].some(([parent]) => parent.type === "IfStatement" && contains(loop, parent));
  const isAdded = ({ access }: Use): boolean => access === "read-write";
  return (
    stores.some(isAdded) &&
    stores.every((use) => isOccasional(use.node) && (isAdded(use) || assignedValue(use.node)?.type === "Literal")) &&
    within(variable.references, { start: loop.start, end: loop.body.start }).length === 0
  );
});

/** Where the first `await` of a function ends. */
const firstPauseOf = remembered((callee: Node): number =>
  descendants(callee).reduce(
    (first, each) => (each.type === "AwaitExpression" && frameOf(each) === callee ? Math.min(first, each.end) : first),
    Infinity,
  ),
);

const receiverName = (node: Node): string => lastName(receivingCall(node)?.callee ?? node) ?? "";

const isKept = remembered((parameter: Node): boolean =>
  readsOfName(parameter)
    .map(receiverName)
    .some((name) => DEFERRING.has(name) || STORING.has(name)),
);

/** The outermost function around a node that is made in `home`. */
function closureIn(home: Node, node: Node): Node | undefined {
  let frame = frameOf(node);
  while (frame.type !== "Program" && frameOf(frame) !== home) frame = frameOf(frame);
  return isFunction(frame) ? frame : undefined;
}

/** The code that keeps a closure for longer than this turn of the loop. */
function keeperOf(node: Node, loop: Loop, read: Node, depth = 0): Node | undefined {
  if (depth > MOST_HOPS) return undefined;
  const next = (each: Node): Node | undefined => keeperOf(each, loop, read, depth + 1);
  const parent = parentOf(node);
  const target = node.type === "FunctionDeclaration" ? (node.id ?? undefined) : targetOf(node);
  if (target?.type === "Identifier") {
    const mentions =
      node.type === "FunctionDeclaration"
        ? within(variableOf(target)?.references ?? [], loop)
            .filter(({ definition }) => !definition)
            .map((use) => use.node)
        : readsOfName(target);
    return mentions
      .slice(0, MOST_MENTIONS)
      .filter((each) => contains(loop, each) && frameOf(each) === frameOf(loop))
      .map(next)
      .find(Boolean);
  }
  if (target?.type === "MemberExpression") return isEachTurns(target, loop) ? parent : undefined;
  if (parent.type === "Property") return next(parentOf(parent));
  if (parent.type === "ArrayExpression") return next(parent);
  if (kindOf(parent) === "JSXExpressionContainer") return parent;
  if (
    parent.type === "CallExpression" &&
    parent.callee === node &&
    isFunction(node) &&
    node.async &&
    frameOf(read) === node
  ) {
    const pauses = firstPauseOf(node) <= read.start;
    return pauses && parentOf(parent).type === "ExpressionStatement" ? parent : undefined;
  }
  // A function that is called on the spot keeps nothing, but one that it makes may be kept.
  if (parent.type === "CallExpression" && parent.callee === node && isFunction(node) && frameOf(read) !== node) {
    const inner = closureIn(node, read);
    if (!inner) return undefined;
    const isResult = parentOf(inner).type === "ReturnStatement" || parentOf(inner) === node;
    return isResult ? next(parent) : keeperOf(inner, loop, read, depth + 1);
  }
  const call = receivingCall(node);
  if (!call) return undefined;
  const parameter = parameterFor(node);
  if (parameter) return isKept(parameter) ? call : undefined;
  if (STORING.has(receiverName(node)) && call.type === "CallExpression") {
    const variable = variableOf(receiverOf(call));
    const isLocal =
      variable &&
      variable.keyword !== "parameter" &&
      contains(loop, variable.references[0]!) &&
      contains(loop, variable.references.at(-1)!);
    return isLocal ? undefined : call;
  }
  const isAwaited = [...outwards(call)].some(([{ type }]) => type === "AwaitExpression" || type === "YieldExpression");
  return DEFERRING.has(receiverName(node)) && !isAwaited ? call : undefined;
}

/** Whether each turn stores to a place of its own, as in `handlers[i] = ...` or `button.onclick = ...`. */
function isEachTurns(target: Node, loop: Loop): boolean {
  if (target.type !== "MemberExpression") return isStoredWithin(variableOf(target), loop);
  return (target.computed && target.property.type !== "Literal") || isEachTurns(target.object, loop);
}

/** Whether a `var` is used outside its block or ahead of its value, where a `let` in its place would throw. */
const outlivesTurn = remembered(({ keyword, declaration, definitions, references }: Slot): boolean => {
  const declares = ({ node }: Binding): boolean =>
    node.type === "VariableDeclarator" || ("left" in node && node.left.type === "VariableDeclaration");
  if (keyword !== "var" || definitions.filter(declares).length !== 1) return false;
  const { node: by, kind, reference } = declaration!;
  const extent = kind === "loop" ? by : parentOf(parentOf(by));
  const ready = "right" in by ? by.right.end : by.end;
  return references.some(
    (use) =>
      use !== reference &&
      (!contains(extent, use) || (use.start < ready && !use.definition && frameOf(use.node) === frameOf(by))),
  );
});

function useLet(file: ScriptFile, variable: Slot, loop: Loop): Fix | undefined {
  const { declaration, keyword } = variable;
  const by = declaration!.node;
  const statement = "left" in by ? by.left : parentOf(by);
  if (keyword !== "var" || statement.type !== "VariableDeclaration") return undefined;
  const extent = parentOf(statement);
  if (statement.declarations.length > 1 || !contains(loop, statement)) return undefined;
  if (extent !== loop && extent.type !== "BlockStatement") return undefined;
  const title = "Change `var` to `let`";
  const edits = [replace({ start: statement.start, end: statement.start + "var".length }, "let")];
  const isWhole = statement.declarations[0]!.id === declaration!.reference.node;
  if (!isWhole || !staysInTurn(variable))
    return {
      title,
      edits,
      safe: false,
      caveat: "Each turn gets its own variable. Code outside the block, and later turns, no longer see its value.",
    };
  return {
    title,
    edits,
    safe: !mayBeShared(file, variable),
    caveat: "Other scripts no longer see the variable as a global.",
  };
}

/** Whether every use of a `var` means the value of its own turn, and comes after the declaration in the same block. */
const staysInTurn = remembered(({ declaration, references, scope }: Slot): boolean => {
  const { node: by, kind, reference } = declaration!;
  const extent = kind === "loop" ? by : parentOf(parentOf(by));
  const loop = isLoop(extent) ? extent : (loopsAround(extent)[0] ?? (parentOf(extent) as Loop));
  const ready = "right" in by ? by.right.end : by.end;
  const home = frameOf(by);
  const isOfTurn = ({ node, definition }: Use): boolean => {
    if (definition) return definition.node.type.endsWith("Expression");
    const closure = frameOf(node) === home ? undefined : closureIn(home, node);
    if (!closure) return frameOf(node) === home;
    // `++done === i` waits for the last value on purpose, and a declared function can run before the declaration.
    const parent = parentOf(node);
    if (parent.type === "BinaryExpression" && /^[!=<>]/.test(parent.operator)) return false;
    if (closure.type === "FunctionDeclaration" && extent !== loop) return false;
    return !!iterationOf(closure) || !!keeperOf(closure, loop, node);
  };
  return (
    kind !== "declaration" &&
    !scope.evaluates &&
    references.every((use) => use === reference || (contains(extent, use) && use.start >= ready && isOfTurn(use)))
  );
});
