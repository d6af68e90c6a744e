// Finds an object that all instances share and that one of them changes as its own.
import type * as ast from "../../../scopes/python/syntax/ast.ts";
import { contains, type Fix, label, replace, type Rule } from "../../rule.ts";
import { mayBeOwned } from "../bases.ts";
import {
  ADDING_METHODS,
  at,
  type Change,
  changeAt,
  changesFrom,
  isCache,
  readsOfMember,
  REMOVING_METHODS,
} from "../changes.ts";
import { areRelated, memberOf, subclassesOf } from "../classes.ts";
import { soleDefinition } from "../definitions.ts";
import { wantsMoreEvidence } from "../evidence.ts";
import type { PythonFile } from "../file.ts";
import { canMoveInto, indentOf, insertAtTop } from "../fixes.ts";
import { isAlwaysTheSame, isFirstFilling, isSaidToBeShared } from "../harmless.ts";
import { callsOf, kindOf, resolve } from "../infer.ts";
import { nounFor } from "../kinds.ts";
import { isFresh } from "../lost.ts";
import { holdsContainers, isCopied } from "../nested.ts";
import { readsOfName } from "../origins.ts";
import {
  assignedValue,
  type Binding,
  callOf,
  classOfSelf,
  descendants,
  frameOf,
  isDecorated,
  loopsAround,
  methodCallOn,
  notes,
  parentOf,
  statementOf,
  variableOf,
} from "../tree.ts";

const CAVEAT =
  "Instances no longer share it. The class no longer has it, nor has an instance for which this `__init__` does not run.";

export const sharedClassAttribute: Rule<PythonFile> = {
  name: "shared-class-attribute",
  summary: "Instances change one list, dict or set that belongs to their class.",
  reason:
    "An assignment in a class body runs once. `self.items` finds that one object until the instance is given its own, " +
    "so a change through one instance shows in all.",
  spares:
    "An attribute that is only read, that each instance replaces, that is marked `ClassVar`, that is changed through " +
    "the class, or that is a cache, a table filled once or a register of instances. A base class whose subclasses have their own. A class " +
    "whose base, metaclass or decorator may copy it for each instance, as Pydantic's models do. In a package or a long file, a change that does not store a method's argument, a list to which only `__init__` adds, and a table in a class whose `__init__` sets nothing, unless the file makes several instances.",
  bad: `
class Dog:
    tricks = []
    def learn(self, trick):
        self.tricks.append(trick)
rex, fido = Dog(), Dog()
rex.learn("sit")
print(fido.tricks)`,
  good: `
class Dog:
    def __init__(self):
        self.tricks = []
    def learn(self, trick):
        self.tricks.append(trick)
rex, fido = Dog(), Dog()
rex.learn("sit")
print(fido.tricks)`,
  *check(file) {
    for (const owner of file.all("ClassDef")) {
      for (const variable of notes(owner).scope!.variables.values()) {
        const definition = soleDefinition(variable);
        const value = definition && assignedValue(definition.reference.node);
        if (!value || !(isFresh(value) || (value.type === "Call" && isPlainClass(resolve(value.func))))) continue;
        const change = changeThroughInstance(file, owner, definition, value);
        if (!change || mayBeOwned(owner, file.text(definition.reference)) || isForSubclasses(owner, variable.name))
          continue;
        if (isSaidToBeShared(definition.node) || hasOneInstance(file, owner)) continue;
        const noun = nounFor(kindOf(value));
        yield {
          at: definition.reference,
          severity: "warning",
          message: `All instances of \`${owner.name.id}\` share one ${noun}, so a change through one shows in the others.`,
          label: "made once, for the class",
          related: [label(change.node, "changed through an instance here")],
          help: `Make the ${noun} in \`__init__\`: \`self.${variable.name} = ${file.quote(value).slice(1)}.`,
          fix: moveToInit(file, owner, definition, value),
          bites: change.node,
        };
      }
    }
  },
};

/** A descriptor is shared on purpose, and a base that cannot be seen may make one. */
function isPlainClass(node: ast.Node | undefined): boolean {
  return node?.type === "ClassDef" && node.bases.length === 0 && !notes(node).scope!.variables.has("__get__");
}

/** Whether the attribute only stands in for those of the subclasses, as no instance in sight goes without its own. */
function isForSubclasses(owner: ast.ClassDef, name: string): boolean {
  const subclasses = subclassesOf(owner);
  const isMade = (each: ast.ClassDef): boolean => readsOfName(each.name).some(callOf);
  const heirs = subclasses.filter((each) => memberOf(each, name)?.scope.node === owner && !mayBeOwned(each, name));
  const isAbstract = subclasses.length > 0 || /Base|Mixin|Abstract/.test(owner.name.id);
  return isAbstract && !isMade(owner) && heirs.every((each) => !isMade(each) && subclassesOf(each).length > 0);
}

/** Whether a method puts in what its caller gave to this one instance. */
function storesArgument({ node, how, object }: Change): boolean {
  const given = node.type === "Call" ? node.args.at(-1) : (node as ast.Assign).value;
  const isArgument = (each: ast.Node | undefined): boolean => soleDefinition(variableOf(each))?.kind === "parameter";
  const isAdded =
    how === "[]=" ? isArgument((parentOf(object) as ast.Subscript).slice) : ADDING_METHODS.has(how) || how === "+=";
  return isAdded && isArgument(given);
}

/** Whether the class is there to make one object: it is made once by the function that defines it, or by a package's module. */
function hasOneInstance(file: PythonFile, owner: ast.ClassDef): boolean {
  const [only, other] = readsOfName(owner.name).flatMap((read) => callOf(read) ?? []);
  if (!only || other || loopsAround(only).length > 0 || subclassesOf(owner).length > 0) return false;
  const home = frameOf(owner);
  return frameOf(only) === home && (home.type !== "Module" || wantsMoreEvidence(file));
}

function changeThroughInstance(
  file: PythonFile,
  owner: ast.ClassDef,
  { node, reference }: Binding,
  value: ast.Node,
): Change | undefined {
  const name = file.text(reference);
  if (
    node.type === "AnnAssign" &&
    (file.text(node.annotation).includes("ClassVar") || isDecorated(owner, "dataclass") || owner.bases.length > 0)
  )
    return undefined;
  const all = file.attributes(name);
  const isOurs = ({ value }: ast.Attribute): boolean => {
    const kind = kindOf(value);
    if (kind) return typeof kind === "object" && memberOf(kind, reference.name) === reference.resolution.variable;
    // A method's other parameter that has this very attribute is another instance.
    return (
      contains(owner, value) &&
      variableOf(value)?.definitions[0]?.kind === "parameter" &&
      !/cls|klass/.test(file.text(value))
    );
  };
  const ofInstances = all.filter(isOurs);
  const stores = all.filter(
    (each) =>
      each.ctx === "store" &&
      parentOf(each).type !== "AugAssign" &&
      areRelated(classOfSelf(each.value) ?? owner, owner),
  );
  const ofClass = all.filter(
    ({ value }) => /^(?:cls|type\(self\)|self\.__class__)$/.test(file.text(value)) || resolve(value) === owner,
  );
  const stored = new Set(stores);
  const reads = ofInstances.filter((each) => !stored.has(each));
  if (ofClass.some(changeAt) || isCache(name, kindOf(value) === "dict" ? reads : [])) return undefined;
  // What is changed inside a copy is for shallow-copy to report.
  const holders = holdsContainers(value) ? reads.filter((each) => !isCopied(each)) : [];
  const changes = [...changesFrom([...at(reads, 0), ...at(holders, 1)])];
  if (changes.some(registersInstance)) return undefined;
  // A package often has one instance of a class, or keeps a table for all of them, so more evidence is needed there.
  const isSuspect = !wantsMoreEvidence(file) || readsOfName(owner.name).filter(callOf).length > 1;
  const init = memberOf(owner, "__init__")?.definitions[0]?.node;
  // A list to which only `__init__` adds, and always what it was given, is a register of all that were made.
  const registers = (change: Change): boolean =>
    change.how === "append" && parentOf(statementOf(change.node)) === init && storesArgument(change);
  if (!isSuspect && changes.every(registers)) return undefined;
  // Without state of each instance's own, there is none among which this could have been forgotten.
  const hasOwnState = !!init && descendants(init).some((each) => each.type === "Attribute" && each.ctx === "store");
  const takesOut = ({ how }: Change): boolean => wantsMoreEvidence(file) && REMOVING_METHODS.has(how);
  return changes
    .filter((change) =>
      isSuspect ? !takesOut(change) : storesArgument(change) && (hasOwnState || change.how !== "[]="),
    )
    .filter((change) => change.how !== "sort" && !isAlwaysTheSame(change))
    .filter((change) => !isFirstFilling(change) || storesArgument(change))
    .find((change) => stores.every((store) => isLateReset(store, change)));
}

/** Whether an instance gets its own object only in a method that has nothing to do with setting it up. */
function isLateReset(store: ast.Attribute, change: Change): boolean {
  const method = frameOf(store);
  if (method.type !== "FunctionDef" || !/^(?:clear|empty|reset)/.test(method.name.id) || contains(method, change.node))
    return false;
  const changer = frameOf(change.node);
  const first = changer.type === "FunctionDef" ? callsOf(changer)[0] : change.node;
  return !!first && callsOf(method).every((call) => frameOf(call).type === "Module" && call.start > first.start);
}

function registersInstance({ node, object }: Change): boolean {
  if (object.type === "Attribute" && !classOfSelf(object.value)) return false;
  // `self.all.setdefault(key, []).append(self)` stores it one call later.
  const last = methodCallOn(node)?.call ?? node;
  const given = last.type === "Call" ? last.args : last.type === "Assign" ? [last.value] : [];
  return given
    .flatMap((each): ast.Node[] => ("elts" in each ? each.elts : [each]))
    .some((each) => variableOf(each) && classOfSelf(each));
}

function moveToInit(
  file: PythonFile,
  owner: ast.ClassDef,
  { node, reference }: Binding,
  value: ast.Node,
): Fix | undefined {
  const indent = indentOf(node);
  const init = soleDefinition(notes(owner).scope!.variables.get("__init__"))?.node;
  const title = "Make it in `__init__`";
  if (indent === undefined || file.line(node) !== file.line({ start: node.end, end: node.end })) return undefined;
  // Code that reads it from the class would no longer find it.
  const isReadFromClass =
    readsOfName(reference.node).length > 0 || readsOfMember(reference.node).some((each) => !kindOf(each.value));
  if (isReadFromClass || !canMoveInto(value, init?.type === "FunctionDef" ? init : undefined)) return undefined;
  const { start, end } = file.analysis.lines.span(file.line(node));
  if (file.text({ start: node.end, end }).includes(";") || parentOf(node) !== owner) return undefined;
  const assignment = (self: string): string => `${self}.${file.text(reference)} = ${file.text(value)}`;
  if (init?.type === "FunctionDef" && init.params[0]) {
    const edit = insertAtTop(init, [assignment(init.params[0].name.id)]);

    return (
      edit && {
        title,
        edits: [replace({ start, end: end + 1 }, ""), edit],
        safe: false,
        caveat: CAVEAT,
      }
    );
  }
  if (init || owner.bases.length + owner.decorators.length > 0) return undefined;
  const step = indent.includes("\t") ? "\t" : "    ";
  return {
    title,
    // Two such fixes at once would make two methods. Touching the class's name leaves the second for the next round.
    edits: [
      replace(owner.name, file.text(owner.name)),
      replace(node, `def __init__(self):\n${indent}${step}${assignment("self")}`),
    ],
    safe: false,
    caveat: CAVEAT,
  };
}
