// Finds a default value that one call changes and the next call gets.
import type * as ast from "../../../scopes/python/syntax/ast.ts";
import { contains, type Fix, label, type Report, type Rule } from "../../rule.ts";
import { mayHaveMethod } from "../bases.ts";
import { argumentFor, receivingCall } from "../calls.ts";
import { isCertainKind } from "../certain.ts";
import { at, type Change, changesFrom, firstChange, isCache, mentionsOf, REMOVING_METHODS } from "../changes.ts";
import { defaultInside } from "../defaults.ts";
import { soleDefinition } from "../definitions.ts";
import { isStored } from "../escape.ts";
import { wantsMoreEvidence } from "../evidence.ts";
import { fileOf, type PythonFile } from "../file.ts";
import { deepCopyAt } from "../fixes.ts";
import { guardsOf } from "../guards.ts";
import {
  isAlwaysOverwritten,
  isAlwaysTheSame,
  isCell,
  isFirstFilling,
  isRoutineOverwrite,
  isSaidToBeShared,
  isStackOfClosures,
  isTakenBack,
  isWriteOnly,
  stackChanges,
} from "../harmless.ts";
import { callsOf, kindOf, resolve } from "../infer.ts";
import { isContainer, nounFor } from "../kinds.ts";
import { isFresh } from "../lost.ts";
import { type Constant, constantOf, entriesOf, holdsContainers, isState, readsOfConstant } from "../nested.ts";
import { qualifiedName, readsOfName } from "../origins.ts";
import {
  ancestor,
  assignedValue,
  classOfSelf,
  isExpected,
  isNone,
  lastName,
  methodCallOn,
  parentOf,
  targetsOf,
  variableOf,
} from "../tree.ts";

export const mutableDefault: Rule<PythonFile> = {
  name: "mutable-default",
  summary: "A default value is changed, and the next call gets it as it was left.",
  reason:
    "A default is made once, when `def` runs, and every call that leaves the argument out gets that one object. " +
    "Changing it, in the function or wherever it is stored or returned to, changes it for all later calls.",
  spares:
    "A default that is only read or is copied first, one that only takes notes for the callers who pass their own, an entry that every call overwrites, a dict that serves as a " +
    "cache, a one-item list that serves as a counter, and a global that the program uses as shared state. In a " +
    "package or a long file, also an inner function's default, a stack that inner functions pop, one that no call in the file leaves out, and entries that the function sets on every call.",
  bad: `
def enrol(name, group=[]):
    group.append(name)
    return group
print(enrol("Ada"))
print(enrol("Bo"))`,
  good: `
def enrol(name, group=None):
    if group is None:
        group = []
    group.append(name)
    return group
print(enrol("Ada"))
print(enrol("Bo"))`,
  *check(file) {
    for (const parameter of file.all("Parameter")) {
      const { default: written, name } = parameter;
      if (!written || name.id.startsWith("_")) continue;
      const constant = constantMeant(parameter, written);
      const value = constant?.value ?? written;
      const isObject = value.type === "Call" && resolve(value.func)?.type === "ClassDef";
      if (!isObject && !isFresh(value)) continue;
      const isEmpty = /^(?:\[\]|\{\}|\w+\(\))$/.test(fileOf(value).text(value)) && !isObject;
      if (isEmpty && isReplacedIfEmpty(parameter)) continue;
      const isLibrary = wantsMoreEvidence(file);
      const reads = readsOfName(name).filter((read) => !(isEmpty && needsContents(read)));
      const holdsMore = holdsContainers(value);
      if ((!constant && isWriteOnly(reads)) || isCell(value, reads) || isSaidToBeShared(parameter)) continue;
      const isReturned = reads.some((read) => parentOf(read).type === "Return");
      const isKept = reads.some(
        (read) =>
          targetsOf(read).length > 0 ||
          ["Return", "Yield", "Tuple", "List", "Dict"].includes(parentOf(read).type) ||
          isStored(read),
      );
      // What an object of a package does to itself in its methods, such as keeping a connection, is its own affair.
      const isOwnAffair = ({ object }: Change): boolean => isObject && !!classOfSelf(object) && isLibrary;
      if (isLibrary && !isKept && !constant && isStackOfClosures(parameter, readsOfName(name))) continue;
      const balanced = isKept ? undefined : stackChanges(reads);
      // A constant has other readers, who see any change.
      const isHarmless = (each: Change): boolean =>
        !constant &&
        ((!isReturned && isAlwaysTheSame(each)) ||
          isFirstFilling(each) ||
          !!balanced?.has(each.node) ||
          isOwnAffair(each) ||
          (isLibrary && mayBeReplaced(each)) ||
          (isLibrary && !isKept && isRoutineOverwrite(each, parentOf(parameter))) ||
          (!isKept && isAlwaysOverwritten(each, reads)));
      const change = [...changesFrom([...at(reads, 0), ...(holdsMore ? at(reads, 1) : [])])]
        .filter((each) => !isHarmless(each) && !(isEmpty && isTakenBack(each)) && canHappenTo(value, each))
        .find(({ how }) => !isEmpty || !(how === "del" || how === "sort" || REMOVING_METHODS.has(how)));
      if (change && (isPrivateState(parameter, reads) || (isLibrary && isAlwaysGiven(parameter)))) continue;
      const site = change?.node ?? (isEmpty && !constant ? givenAway(file, parameter, reads) : undefined);
      if (!site || isCache(name.id, kindOf(value) === "dict" ? reads : [])) continue;
      yield {
        at: written,
        severity: "warning",
        message: `Every call that leaves out \`${name.id}\` shares one ${nounFor(kindOf(value))}, and each sees what the last one put there.`,
        label: constant ? "the object itself, and no copy of it" : "made once, when the function is defined",
        related: [label(site, change ? "changed here" : "every such instance gets it here")],
        help: `Default to \`None\`, and ${constant ? "copy" : "make"} the ${nounFor(kindOf(value))} inside the function.`,
        fix: makeInside(file, parameter, constant),
        bites: site,
        bitesAgain: true,
      };
    }
    yield* dataclassFields(file);
  },
};

/** A call of a method that the default's class lacks must be for the other objects that the variable may hold. */
function canHappenTo(value: ast.Node, { how, object }: Change): boolean {
  const kind = kindOf(value);
  if (typeof kind !== "object" || !methodCallOn(object)) return true;
  return mayHaveMethod(kind, how);
}

/** Whether the change is to an attribute of an object from out of sight, which a method other than `__init__` also sets. */
function mayBeReplaced({ object }: Change): boolean {
  if (object.type !== "Attribute" || kindOf(object.value)) return false;
  return fileOf(object)
    .attributes(object.attr.id)
    .some(
      (each) =>
        each.ctx === "store" &&
        parentOf(each).type === "Assign" &&
        !!classOfSelf(each.value) &&
        ancestor(each, "FunctionDef")?.name.id !== "__init__",
    );
}

/** An empty default that becomes a public attribute of a class which only other files use, and so fill. */
function givenAway(file: PythonFile, parameter: ast.Parameter, reads: readonly ast.Node[]): ast.Node | undefined {
  const init = parentOf(parameter);
  if (init.type !== "FunctionDef" || init.name.id !== "__init__" || wantsMoreEvidence(file) || callsOf(init).length > 0)
    return undefined;
  const target = reads
    .flatMap(targetsOf)
    .find((each) => each.type === "Attribute" && classOfSelf(each.value) && !each.attr.id.startsWith("_"));
  return target && mentionsOf(target).length === 0 ? parentOf(target) : undefined;
}

/** Under `if items:`, an empty default is never met. */
function needsContents(read: ast.Node): boolean {
  return guardsOf(read).some(({ test, outcome }) => outcome && variableOf(test) === variableOf(read));
}

/** `items or []` and `if not items: items = []` never let an empty default through. */
function isReplacedIfEmpty({ name }: ast.Parameter): boolean {
  const { definitions } = variableOf(name)!;
  return readsOfName(name).some((read) => {
    const parent = parentOf(read);
    if (parent.type === "BoolOp") return parent.op === "or" && isFresh(parent.values.at(-1));
    if (parent.type === "IfExp") return parent.test === read && isFresh(parent.orelse);
    const isNoneTest = parent.type === "Compare" && parent.comparators.some(isNone);
    return (
      !isNoneTest &&
      definitions.some(({ kind, node }) => {
        const branch = parentOf(node);
        return kind === "assignment" && branch.type === "If" && contains(branch.test, read);
      })
    );
  });
}

/** An inner function's default that no caller gives or gets is the old way to keep state between its calls. */
function isPrivateState(parameter: ast.Parameter, reads: readonly ast.Node[]): boolean {
  const owner = parentOf(parameter);
  if (ancestor(owner, "FunctionDef", "ClassDef")?.type !== "FunctionDef") return false;
  // Each run of the outer function makes the default anew, and in a package that is what it is for.
  if (wantsMoreEvidence(fileOf(owner))) return true;
  if (owner.type !== "FunctionDef") return false;
  const isShown = reads.some((read) => parentOf(read).type === "Return" || receivingCall(read));
  return !isShown && callsOf(owner).every((call) => argumentFor(call, parameter) === parameter.default);
}

/** Whether the file calls the function, and never leaves the argument out. Its calls of itself show nothing. */
function isAlwaysGiven(parameter: ast.Parameter): boolean {
  const owner = parentOf(parameter);
  const calls = owner.type === "FunctionDef" ? callsOf(owner).filter((call) => !contains(owner, call)) : [];
  return calls.length > 0 && calls.every((call) => argumentFor(call, parameter) !== parameter.default);
}

/** The constant of a module or class that a default names, unless the program shares that object on purpose. */
function constantMeant(parameter: ast.Parameter, written: ast.Node): Constant | undefined {
  if (!lastName(written) || lastName(written) === parameter.name.id) return undefined;
  const own = soleDefinition(variableOf(written));
  if (own && own.kind !== "import" && (assignedValue(own.reference.node)?.type ?? "Constant") === "Constant")
    return undefined;
  // Finding the constant may mean analysing another file, so first see whether anything is changed.
  const reads = readsOfName(parameter.name);
  const constant = firstChange([...at(reads, 0), ...at(reads, 1)]) && constantOf(written);
  if (!constant || constant.variable.scope.kind === "function" || isState(constant.name)) return undefined;
  const { variable, name, value } = constant;
  if (isCache(variable.name, [])) return undefined;
  if (/default|empty|initial|template/i.test(variable.name)) return constant;
  // What starts empty, or has an ordinary name, and is read elsewhere is there to collect results.
  const isTable = variable.name === variable.name.toUpperCase() && entriesOf(value).length > 0;
  if (isTable) return constant;
  // A package that makes a global only to be a default does so to share it.
  const file = fileOf(parameter);
  const isOnlyDefault = readsOfConstant(name).every((read) => parentOf(read).type === "Parameter");
  return isOnlyDefault && !wantsMoreEvidence(file) ? constant : undefined;
}

function makeInside(file: PythonFile, parameter: ast.Parameter, constant: Constant | undefined): Fix | undefined {
  const text = file.text(parameter.default!);
  const caveat = "Calls no longer share one object, which a cache or a counter may rely on.";
  if (!constant) return defaultInside(parameter, text, caveat);
  if (!holdsContainers(constant.value)) return defaultInside(parameter, `${text}.copy()`, caveat);
  const deep = deepCopyAt(parameter);
  return deep && defaultInside(parameter, `${deep.name}(${text})`, caveat, deep.edits);
}

function* dataclassFields(file: PythonFile): Generator<Report> {
  for (const owner of file.all("ClassDef")) {
    const decorators = owner.decorators.map((each) => qualifiedName(each.type === "Call" ? each.func : each));
    if (!decorators.includes("dataclasses.dataclass") || isExpected(owner, "ValueError")) continue;
    for (const field of owner.body) {
      if (field.type !== "AnnAssign" || !field.value || /ClassVar|InitVar/.test(file.text(field.annotation))) continue;
      if (!isContainer(kindOf(field.value))) continue;
      yield {
        at: field.value,
        severity: isCertainKind(field.value) ? "error" : "warning",
        message: "Every instance would share this default, so `dataclass` refuses it with `ValueError`.",
        label: `one ${nounFor(kindOf(field.value))} for all`,
        help: `Write \`field(default_factory=${nounFor(kindOf(field.value))})\`.`,
      };
    }
  }
}
