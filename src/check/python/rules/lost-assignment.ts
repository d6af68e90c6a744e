// Finds an assignment that was meant for another variable or for an object, and never reaches it.
import type * as ast from "../../../scopes/python/syntax/ast.ts";
import { isRead, isUnwieldy } from "../../flow.ts";
import { contains, insert, label, type Report, type Rule } from "../../rule.ts";
import { memberOf } from "../classes.ts";
import { isAtHome, readsOf } from "../definitions.ts";
import { wantsMoreEvidence } from "../evidence.ts";
import { fileOf, type PythonFile } from "../file.ts";
import { declarationOf, declareFix } from "../fixes.ts";
import { isFresh, isLong, isLost, isWhollyLost } from "../lost.ts";
import { importOf } from "../origins.ts";
import {
  assignedValue,
  type Binding,
  classOf,
  classOfSelf,
  definitionsIn,
  descendants,
  dotted,
  isNone,
  lastName,
  outwards,
  parentOf,
  type Slot,
  variableOf,
} from "../tree.ts";
import { walkOf } from "../walks.ts";

/** In statements. A method that has more may take apart a record of which it needs only some parts. */
const MOST_SETTER_STATEMENTS = 4;

export const lostAssignment: Rule<PythonFile> = {
  name: "lost-assignment",
  summary: "An assignment changes a variable that is never read again, not the thing that it was meant for.",
  reason:
    "Assigning to a name only moves that name. In a function it makes a local, and leaves a global or an attribute of " +
    "that name alone. In a loop it moves the loop's variable, and leaves the list alone.",
  spares:
    "A local that is read afterwards, the result of a call that a function such as `is_valid` only tries, and an unused variable that resembles nothing outside its function. In a " +
    "package or a long file, a loop's variable needs a sign that the collection was meant: the loop does nothing else, or the collection is used after it.",
  bad: `
running = True
def stop():
    running = False
stop()
print(running)`,
  good: `
running = True
def stop():
    global running
    running = False
stop()
print(running)`,
  *check(file) {
    const reported = new Set<ast.Node>();
    for (const scope of file.analysis.scopes) {
      for (const variable of scope.variables.values()) {
        const { definitions, name } = variable;
        if (name === "_" || isUnwieldy(variable)) continue;
        if (definitions.length > 1) yield* ofLoopVariable(file, variable);
        if (definitions.length > 1 && !scope.parent) yield* ofImport(file, variable);
        if (scope.kind === "function") yield* ofLocal(file, variable, reported);
        if (scope.kind === "class") yield* ofClassCounter(file, variable);
      }
    }
  },
};

function* ofLoopVariable(file: PythonFile, { definitions, name }: Slot): Generator<Report> {
  for (const { node: loop, reference } of definitions) {
    if (loop.type !== "For") continue;
    const inside = definitions.filter(
      (each) =>
        each.kind !== "loop" && contains(loop, each.node) && each.node.start < (loop.orelse[0]?.start ?? Infinity),
    );
    // `item = None` lets go of the object.
    const releases = (each: Binding): boolean =>
      isNone(assignedValue(each.reference.node)) &&
      parentOf(each.node).type !== "If" &&
      readsOf(reference.definition!).length > 0;
    const lost = inside.find((each) => isWhollyLost(each) && !releases(each) && !isIdle(loop, each));
    // A loop that uses one new value of its variable treats it as a variable like any other.
    const isReused = definitionsIn(reference.resolution.variable, loop).some(
      (each) => each.reference !== reference && (each.kind === "loop" || !isLost(each)),
    );
    if (!lost || isReused || (wantsMoreEvidence(file) && !showsWishToChange(loop, lost))) continue;
    const counts = loop.iter.type === "Call" && file.text(loop.iter.func) === "range";
    yield {
      at: lost.reference,
      severity: "warning",
      message: counts
        ? `The next turn of the loop sets \`${name}\` afresh, so this assignment has no effect.`
        : `This moves only the variable \`${name}\`. ${file.quote(walkOf(loop)?.subject ?? loop.iter)} stays as it was.`,
      label: "this value is never used",
      related: [label(reference, "each turn binds it again")],
      help: counts
        ? "To control the counter yourself, use `while`."
        : "Assign to the item by its index or key, or build a new collection.",
    };
  }
}

/** Whether the loop does nothing but the assignment, or its collection is used afterwards as if it had changed. */
function showsWishToChange(loop: ast.For, { node }: Binding): boolean {
  const subject = walkOf(loop)?.subject;
  if ((variableOf(subject)?.references.at(-1)?.start ?? 0) > loop.end) return true;
  for (const [parent] of outwards(node)) {
    if (parent.type === "If" && parent.body.length + parent.orelse.length === 1) continue;
    return parent === loop && loop.body.length === 1;
  }
  return false;
}

/** The last statement of each branch that goes on to the next turn. A missing `else` gives undefined. */
function endsOfTurn(body: readonly ast.Node[]): (ast.Node | undefined)[] {
  const ends: (ast.Node | undefined)[] = [];
  const blocks = [body];
  for (const block of blocks) {
    const last = block.at(-1);
    if (last?.type === "If") blocks.push(last.body, last.orelse);
    else if (!last || !["Break", "Return", "Raise"].includes(last.type)) ends.push(last);
  }
  return ends;
}

/** `i += 1` at the end of a counting loop does what the loop does anyway, and `x = stack.pop()` is there for the call. */
function isIdle(loop: ast.For, binding: Binding): boolean {
  const { node } = binding;
  const file = fileOf(loop);
  if (node.type === "AugAssign") {
    const ends = endsOfTurn(loop.body);
    const counts = (end: ast.Node | undefined): boolean =>
      end?.type === "AugAssign" && variableOf(end.target) === variableOf(node.target) && file.text(end.value) === "1";
    // On some turns only, it is an attempt to skip an item.
    return file.text(loop.iter).startsWith("range(") && ends.includes(node) && ends.every(counts);
  }
  const { value } = node as ast.Assign;
  // `try: item = int(item)` asks whether it can be done.
  const holder = parentOf(node);
  if (holder.type === "Try" && holder.body.length === 1 && holder.handlers.some(({ body }) => body[0]?.type !== "Pass"))
    return !walkOf(loop) || !showsWishToChange(loop, binding);
  return value.type === "Call" && ["pop", "popleft", "next", "readline"].includes(lastName(value.func) ?? "");
}

function* ofLocal(file: PythonFile, variable: Slot, reported: Set<ast.Node>): Generator<Report> {
  const { definitions, references, name, scope } = variable;
  const first = definitions[0];
  // A test often keeps a result that it does not need.
  if (first?.kind !== "assignment" || /^test(?:_|[A-Z])/.test(scope.name) || isTrial(first, scope.name)) return;
  const { hides } = first.reference.resolution;
  const isConstant =
    name.length > 1 && name === name.toUpperCase() && assignedValue(first.reference.node)?.type !== "Constant";
  const outer = typeof hides === "object" && !isConstant && isState(hides, scope.node) ? hides : undefined;
  const owner = classOf(scope.node);
  if (!outer && (!owner || references.some(isRead))) return;
  // In a long method, or as a copy of an attribute, an unused local is only left over.
  const value = assignedValue(first.reference.node);
  const isLeftOver =
    !value ||
    value.type === "Attribute" ||
    (parentOf(first.reference.node).type === "Tuple" && (scope.node as ast.FunctionDef).body.length > 1) ||
    (value.type === "Subscript" && (scope.node as ast.FunctionDef).body.length > MOST_SETTER_STATEMENTS) ||
    isLong(scope.node);
  const field = owner && !isLeftOver ? fieldOf(file, owner, name) : undefined;
  // In a long function, only a variable that is set up as a flag or a count looks like the one that was meant.
  const start = outer && assignedValue(outer.definitions[0]!.reference.node);
  if (isLong(scope.node) && start?.type !== "Constant" && !isFresh(start) && !field) return;
  // A second short name for the same thing would change nothing.
  if (outer?.definitions.length === 1 && start && value && dotted(start) && dotted(start) === dotted(value)) return;
  // Two results of different calls share a name such as `status` by chance.
  if (
    start?.type === "Call" &&
    !isFresh(start) &&
    value?.type === "Call" &&
    value.func.type === "Attribute" &&
    lastName(start.func) !== lastName(value.func) &&
    !field
  )
    return;
  if (outer && !field && wantsMoreEvidence(file) && !awaitsValue(outer, start, value)) return;
  if (!(outer ?? field) || !definitions.every((each) => isLost(each)) || !isWhollyLost(first)) return;
  // A read before the first assignment is for unbound-local to report.
  if (references.some((use) => isRead(use) && use.start < first.node.end)) return;
  if (reported.has(first.node)) return;
  reported.add(first.node);
  const base = { at: first.reference, severity: "warning", label: "a new local, never used" } as const;
  const self = (scope.node as ast.FunctionDef).params[0]?.name;
  if (field && self && classOfSelf(self)) {
    const text = `${self.id}.${name}`;
    yield {
      ...base,
      message: `This makes a local \`${name}\` that is gone when \`${scope.name}\` returns. \`${text}\` does not change.`,
      related: [label(field, "the attribute")],
      help: `Assign to \`${text}\`.`,
      fix: {
        title: `Assign to \`${text}\``,
        edits: references.map(({ start }) => insert(start, `${self.id}.`)),
        safe: false,
        caveat: "The attribute then changes for all code that reads it.",
      },
    };
  } else if (outer) {
    yield {
      ...base,
      message: `This makes a local \`${name}\` that is gone when \`${scope.name}\` returns. The outer \`${name}\` does not change.`,
      related: [label(outer.definitions[0]!.reference, "this one keeps its value")],
      help: `To change the outer variable, add \`${declarationOf(outer)}\`.`,
      fix: declareFix(variable, outer, false),
    };
  }
}

const QUESTION = /^_*(?:is|are|has|have|can|should|check|validate|verify|supports)(?:_|[A-Z]|$)/;

/** A function that answers a question may make a call only to see whether it raises. */
function isTrial({ node, reference }: Binding, functionName: string): boolean {
  const holder = parentOf(node);
  const isAllThatIsTried = holder.type === "Try" && holder.body.length === 1 && holder.body[0] === node;
  return isAllThatIsTried && assignedValue(reference.node)?.type === "Call" && QUESTION.test(functionName);
}

/** Whether an outer variable has readers, and is not just another result of a call that is kept for its effect. */
function awaitsValue({ references }: Slot, start: ast.Node | undefined, value: ast.Node | undefined): boolean {
  const isPlaceholder = start?.type === "Constant" || isFresh(start);
  return (isPlaceholder || value?.type !== "Call") && (references.some(isRead) || start?.type === "Constant");
}

/** Whether a variable holds data that exists apart from the function, and so could be what it meant to set. */
function isState({ definitions, references, scope }: Slot, inner: ast.Node): boolean {
  const start = definitions[0];
  if (start?.kind !== "assignment" && start?.kind !== "parameter") return false;
  if (
    start.kind === "assignment" &&
    descendants(start.node).some((node) => variableOf(node)?.definitions[0]?.node === inner)
  )
    return false;
  // What a script computes in its main block is that block's own business, but a flag that it sets up is not.
  const isScriptLocal =
    !scope.parent && parentOf(start.node).type !== "Module" && assignedValue(start.reference.node)?.type !== "Constant";
  return !isScriptLocal && (references.some(isRead) || !scope.parent);
}

function fieldOf(file: PythonFile, owner: ast.ClassDef, name: string): ast.Node | undefined {
  const member = memberOf(owner, name)?.definitions[0];
  if (member?.kind === "assignment") return member.reference.node;
  const uses = file.attributes(name).filter(({ value }) => classOfSelf(value) === owner);
  return member ? undefined : uses[0];
}

/** `from settings import debug`, then `debug = True`, where the other file's functions go on reading their own. */
function* ofImport(file: PythonFile, { definitions, name }: Slot): Generator<Report> {
  const [imported, assigned] = definitions as [Binding, Binding];
  const origin = imported.kind === "import" ? importOf(imported) : undefined;
  if (!origin?.member || parentOf(imported.node).type !== "Module" || !isLost(assigned)) return;
  const theirs = file.modules.load(file, origin.module, origin.level)?.analysis.root.variables.get(origin.member);
  if (!theirs?.references.some((use) => isRead(use) && !isAtHome(use))) return;
  // Only a setting is meant to be changed from outside. `name = name` passes the import on.
  const isSetting = theirs.definitions[0]?.kind === "assignment";
  if (!isSetting || !isWhollyLost(assigned) || variableOf(assignedValue(assigned.reference.node))?.name === name)
    return;
  yield {
    at: assigned.reference,
    severity: "warning",
    message: `This moves only this file's \`${name}\`. The one in \`${origin.module}\` does not change.`,
    label: "this value is never used",
    related: [label(imported.reference, "the import made a second variable")],
    help: `Import the module, and assign to \`${origin.module}.${origin.member}\`.`,
  };
}

/** `self.count += 1` in `__init__`, where `Class.count` is what is read. */
function* ofClassCounter(file: PythonFile, { name, scope, definitions }: Slot): Generator<Report> {
  const init = scope.variables.get("__init__")?.definitions[0]?.node;
  if (!init || definitions[0]?.kind !== "assignment") return;
  const uses = file.attributes(name);
  const [store, another] = uses.filter(({ ctx }) => ctx === "store");
  if (!store || another || !classOfSelf(store.value) || parentOf(parentOf(store)) !== init) return;
  const statement = parentOf(store);
  const updates =
    statement.type === "AugAssign" ||
    uses.some((use) => use !== store && contains(statement, use) && classOfSelf(use.value));
  const read = uses.find(({ value }) => variableOf(value)?.definitions[0]?.node === scope.node);
  if (!updates || !read || assignedValue(definitions[0].reference.node)?.type !== "Constant") return;
  yield {
    at: store,
    severity: "warning",
    message: `This gives the new object a \`${name}\` of its own. \`${scope.name}.${name}\` does not change.`,
    label: "assigns to the instance",
    related: [label(read, "this reads the class attribute")],
    help: `Assign to \`${scope.name}.${name}\`.`,
  };
}
