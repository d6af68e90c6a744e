// Finds a use of the result of a call that returns nothing.
import type * as ast from "../../../scopes/python/syntax/ast.ts";
import { isUnwieldy } from "../../flow.ts";
import { remembered, within } from "../../lookup.ts";
import { type Fix, label, replace, type Report, type Rule, words } from "../../rule.ts";
import { exitsOf, runsAtOnce } from "../calls.ts";
import { isCertainKind } from "../certain.ts";
import { isEverStored, subclassesOf } from "../classes.ts";
import { wantsMoreEvidence } from "../evidence.ts";
import { fileOf, type PythonFile } from "../file.ts";
import { isBuiltinAt, isDocstring } from "../fixes.ts";
import { calleeOf, callsOf, kindOf, resolve, usesForeignObjects } from "../infer.ts";
import { IN_PLACE, isContainer } from "../kinds.ts";
import { isSame } from "../loop-changes.ts";
import { originOf, qualifiedName, readsOfName } from "../origins.ts";
import { reachesEnd } from "../raises.ts";
import {
  callOf,
  classOf,
  classOfSelf,
  frameOf,
  isNone,
  lastName,
  notes,
  parentOf,
  referenceOf,
  type Slot,
  targetsOf,
  variableOf,
} from "../tree.ts";

/** How many times a value is followed to where it is handed on. */
const MOST_HOPS = 4;

type Node = ast.Node;

/** Of an object that cannot be traced, only these are trusted to be a list's. */
const SURELY_LIST = words("sort reverse append extend");
const RETURN_NONE = words(
  "print random.shuffle random.seed heapq.heapify heapq.heappush bisect.insort bisect.insort_left bisect.insort_right",
);

export const noneResult: Rule<PythonFile> = {
  name: "none-result",
  summary: "The result of a call is used, but the call returns nothing.",
  reason:
    "A method that changes its object in place, such as `sort` or `append`, returns `None`. So does a function that " +
    "has no `return`, whatever it computes or prints.",
  spares:
    "Objects of other classes with a method of the same name, stubs and methods that a subclass overrides, a function " +
    "that says `return None` or that always raises, and idioms such as `seen.add(x) or x`. In a package or a long file, also " +
    "`return step()` and `if step(): break`.",
  bad: `
ranks = [3, 1, 2]
ranks = ranks.sort()
print(ranks)`,
  good: `
ranks = [3, 1, 2]
ranks.sort()
print(ranks)`,
  *check(file) {
    yield* decorators(file);
    const reported = new Set<Node>();
    for (const call of file.all("Call")) {
      if (parentOf(call).type === "Expr") continue;
      if (worksInPlace(file, call)) {
        if (isUsed(call, true)) yield describeInPlace(file, call);
        continue;
      }
      const callee = resolve(call.func)?.type === "FunctionDef" ? calleeOf(call) : undefined;
      if (!callee || reported.has(callee) || !returnsNothing(callee, call.func) || !isUsed(call, false)) continue;
      if (letsGo(call) || file.isSilenced("none-result", call)) continue;
      reported.add(callee);
      const raised = parentOf(call).type === "Attribute" ? "AttributeError" : "TypeError";
      yield {
        at: call,
        severity: failsAtOnce(call) && isCertainCallee(call, callee) ? "error" : "warning",
        message: `\`${callee.name.id}\` returns nothing, so this is \`None\`${failsAtOnce(call) ? `, and using it here raises \`${raised}\`` : ""}.`,
        label: "always `None`",
        related: [label(fileOf(callee) === file ? callee.name : undefined, "no `return` here gives a value")],
        help: `End \`${callee.name.id}\` with \`return\` and the value, or call it without using its result.`,
      };
    }
  },
};

/** `self.channel = self.close()` is a short way to close something and forget it. */
function letsGo(call: ast.Call): boolean {
  const isClosing = /^_*(?:close|stop|cancel|release|shutdown|disconnect|destroy)/.test(lastName(call.func) ?? "");
  return isClosing && targetsOf(call).some(({ type }) => type === "Attribute");
}

/** A decorator's result takes the function's place. */
function* decorators(file: PythonFile): Generator<Report> {
  for (const {
    decorators: [first],
    name,
  } of file.all("FunctionDef")) {
    const decorator = first?.type === "Name" ? resolve(first) : undefined;
    if (decorator?.type !== "FunctionDef" || decorator.decorators.length > 0 || !returnsNothing(decorator, first!))
      continue;
    const call = readsOfName(name).map(callOf).find(Boolean);
    if (!call) continue;
    yield {
      at: first!,
      severity: "warning",
      message: `\`${decorator.name.id}\` returns nothing, so \`${name.id}\` becomes \`None\`, and calling it raises \`TypeError\`.`,
      label: "replaces the function with `None`",
      related: [label(call, "called here")],
      help: `End \`${decorator.name.id}\` by returning the function or its wrapper.`,
      bites: call,
    };
  }
}

function worksInPlace(file: PythonFile, { func, args }: ast.Call): boolean {
  if (func.type !== "Attribute" || !IN_PLACE.has(func.attr.id)) {
    return (
      /^(?:print|shuffle|seed|heap|insort)/.test(lastName(func) ?? "") && RETURN_NONE.has(qualifiedName(func) ?? "")
    );
  }
  const kind = kindOf(func.value);
  if (kind) return isContainer(kind);
  const { id } = func.attr;
  const isPlain =
    referenceOf(func.value)?.resolution.cause?.kind === "parameter" &&
    args.length === Number(id === "append" || id === "extend");
  if (!SURELY_LIST.has(id) || !isPlain || usesForeignObjects(file)) return false;
  return isListLike(variableOf(func.value)!) && file.functions(id).length === 0 && !wantsMoreEvidence(file);
}

const isListLike = remembered(({ references }: Slot): boolean =>
  references.every(({ node }) => {
    const parent = parentOf(node);
    return (
      parent.type !== "Attribute" ||
      IN_PLACE.has(parent.attr.id) ||
      ["pop", "index", "count", "copy"].includes(parent.attr.id)
    );
  }),
);

/** Whether the call is surely that of a built-in container's method or of a standard function. */
function isCertainCall({ func }: ast.Call): boolean {
  return func.type !== "Attribute" || !IN_PLACE.has(func.attr.id) || isCertainKind(func.value);
}

/** A method may be overridden out of sight, unless its object is made right here. */
function isCertainCallee({ func }: ast.Call, callee: ast.FunctionDef): boolean {
  if (!classOf(callee)) return true;
  const maker = func.type === "Attribute" ? (originOf(func.value) ?? func.value) : undefined;
  return maker?.type === "Call" && resolve(maker.func)?.type === "ClassDef";
}

const endsWithoutValue = remembered((callee: ast.FunctionDef): boolean => {
  if (!runsAtOnce(callee) || exitsOf(callee).some((exit) => (exit as ast.Assign).value)) return false;
  const isStub = callee.body.every(
    (each) =>
      isDocstring(each) ||
      each.type === "Pass" ||
      each.type === "Return" ||
      (each.type === "Expr" && each.value.type === "Constant"),
  );
  return !isStub && reachesEnd(callee);
});

function returnsNothing(callee: ast.FunctionDef, func: Node): boolean {
  if (!endsWithoutValue(callee)) return false;
  if (!classOf(callee) || func.type !== "Attribute") return true;
  const file = fileOf(callee);
  const isReplaced = isEverStored(file.attributes(callee.name.id));
  const isOverridden =
    (classOfSelf(func.value) && file.functions(callee.name.id).length > 1) ||
    (!isCertainCallee(callOf(func)!, callee) &&
      subclassesOf(classOf(callee)!).some((each) => notes(each).scope!.variables.has(callee.name.id)));
  // `return self.hook()` is there for the subclasses whose hook does return something.
  // So is a package's method that has a description and calls nothing.
  const isDescribedOnly =
    wantsMoreEvidence(file) && isDocstring(callee.body[0]) && within(file.all("Call"), callee).length === 0;
  const isHook = classOfSelf(func.value) && (parentOf(parentOf(func)).type === "Return" || isDescribedOnly);
  return !isReplaced && !isOverridden && !isHook;
}

function failsAtOnce(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type === "BinOp") {
    // An object of a class may know what to do with `None`.
    return parent.op !== "%" && parent.op !== "|" && isCertainKind(parent.left === node ? parent.right : parent.left);
  }
  if (parent.type === "For" || parent.type === "Generator") return parent.iter === node;
  return (
    (parent.type === "Attribute" && !parent.attr.id.startsWith("__")) ||
    (parent.type === "Subscript" && parent.value === node)
  );
}

/** `(log.append(x), value)[1]` is a way to do two things in one expression. */
function isPassedOver(item: Node, sequence: Extract<Node, { elts: unknown }>): boolean {
  const user = parentOf(sequence);
  if (user.type !== "Subscript" || user.value !== sequence) return false;
  const index = Number(fileOf(user).text(user.slice));
  return Number.isInteger(index) && sequence.elts.at(index) !== item;
}

const onlyStops = ({ body, orelse }: ast.If): boolean =>
  orelse.length === 0 && ["Break", "Continue", "Return"].includes(body[0]!.type);

/** Whether anything depends on the value, other than by testing it for `None`. */
function isUsed(node: Node, inPlace: boolean, depth = 0): boolean {
  const parent = parentOf(node);
  const onwards = (each: Node): boolean => depth < MOST_HOPS && isUsed(each, inPlace, depth + 1);
  switch (parent.type) {
    case "Expr":
    case "Lambda":
    case "BoolOp":
    case "Await":
    case "Yield":
    case "Assert":
      return false;
    case "UnaryOp":
      return parent.op !== "not" || (!inPlace && onwards(parent));
    case "Compare":
      return ![parent.left, ...parent.comparators].some(isNone);
    case "Tuple":
    case "List":
      // `lambda: [first(), second()]` is a way to make two calls.
      if (parentOf(parent).type === "Lambda" && parent.elts.every(({ type }) => type === "Call")) return false;
      return !isPassedOver(node, parent) && (parent.type === "List" || onwards(parent));
    case "IfExp":
    case "ListComp":
    case "GeneratorExp":
      return onwards(parent);
    case "Generator":
      return parent.iter === node;
    case "If":
      // `if step(): break` leaves room for a step that asks to stop, and works as it is.
      return inPlace || !wantsMoreEvidence(fileOf(node)) || !onlyStops(parent);
    case "Return": {
      // A package passes on what a helper returns as a matter of form.
      if (!inPlace && wantsMoreEvidence(fileOf(node))) return false;
      const frame = frameOf(parent);
      const calls = frame.type === "FunctionDef" ? callsOf(frame) : [];
      const isOrdering = node.type === "Call" && ["sort", "reverse", "shuffle"].includes(lastName(node.func) ?? "");
      const delegates = frame.type === "FunctionDef" && node.type === "Call" && frame.name.id === lastName(node.func);
      return calls.some(onwards) || (isOrdering && calls.length === 0 && !delegates);
    }
    case "Call":
      return !/^(?:exit|SystemExit|assert\w+)$/.test(lastName(parent.func) ?? "");
  }
  const targets = targetsOf(node);
  if (targets.length === 0) return true;
  return targets.some(
    (target) =>
      target.type !== "Name" ||
      (inPlace && depth === 0 && readsOfName(target).length === 0 && target.id !== "_") ||
      readsOfName(target).some(onwards),
  );
}

function describeInPlace(file: PythonFile, call: ast.Call): Report {
  const name = lastName(call.func)!;
  const changed =
    call.func.type === "Attribute" && IN_PLACE.has(name)
      ? call.func.value
      : name === "print" || name === "seed"
        ? undefined
        : call.args[0];
  const copying = name === "sort" ? "`sorted(...)`" : name === "reverse" ? "`[::-1]`" : undefined;
  return {
    at: call,
    severity: failsAtOnce(call) && isCertainCall(call) ? "error" : "warning",
    message: changed
      ? `\`${name}\` changes ${file.quote(changed)} in place and returns \`None\`, which is what this uses.`
      : `\`${name}\` returns \`None\`, which is what this uses.`,
    label: "always `None`",
    related: targetsOf(call).map((target) => label(target, "this becomes `None`")),
    help: `Call it on a line of its own${copying ? `, or get a new list with ${copying}` : ""}.`,
    fix: changed && fixInPlace(file, call, changed),
  };
}

/** Whether the assignment may be a way to let go of the object, or does more than move one variable. */
function mayWantNone(target: Node, call: ast.Call): boolean {
  if (target.type !== "Name" || lastName(call.func) === "clear") return true;
  const { scope, resolution } = referenceOf(target)!;
  const isTested = (read: Node): boolean =>
    ["Compare", "If", "IfExp", "While", "BoolOp", "UnaryOp"].includes(parentOf(read).type);
  return scope.kind === "class" || isUnwieldy(resolution.variable) || readsOfName(target).some(isTested);
}

function fixInPlace(file: PythonFile, call: ast.Call, changed: Node): Fix | undefined {
  const statement = parentOf(call);
  if (
    statement.type === "Assign" &&
    statement.targets.length === 1 &&
    isSame(statement.targets[0]!, changed) &&
    statement.end === call.end
  ) {
    return {
      title: "Drop the assignment",
      edits: [replace({ start: statement.start, end: call.start }, "")],
      safe: isCertainCall(call) && !mayWantNone(statement.targets[0]!, call),
      caveat: `${file.quote(changed)} then keeps its object, which matters if it was meant to become \`None\` or to get a result.`,
    };
  }
  if (lastName(call.func) !== "sort" || call.args.length > 0 || !isBuiltinAt(call, "sorted")) return undefined;
  const text = `sorted(${[changed, ...call.keywords].map((each) => file.text(each)).join(", ")})`;
  return {
    title: "Use `sorted`",
    edits: [replace(call, text)],
    safe: false,
    caveat: "The original list is no longer sorted.",
  };
}
