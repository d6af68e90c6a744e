// Calls, returns, the ends of blocks, and what goes wrong.
import { isAmong } from "../../trace/keywords.ts";
import { C_KEYWORDS, type CKeyword } from "../../trace/keywords/c.ts";
import type { Call, Free, Raise, Return } from "../../trace/ops.ts";
import { homeOf, slotAt } from "../../trace/places.ts";
import { nodeOf, type Value } from "../../trace/values.ts";
import { type Slot, slotsOf, valueIn } from "../../trace/why.ts";
import type { Telling } from "../dialect.ts";
import { tellCall as tellAnyCall } from "../events/flow.ts";
import { withSurprises } from "../events/target.ts";
import { callScopeOf, type Scene } from "../scene.ts";
import { code, type Part, prose, say, type Sentence, someOf } from "../sentence.ts";
import { wordingOf } from "../wording.ts";
import { isClosing, leakOf, objectName, locationOf, targetName } from "./locations.ts";
import { originOf, pathOf, typeOf } from "./print.ts";

/** How many slots and holders a remark looks at. */
const GLANCE = 16;
const MOST_NAMED = 3;

export function tellCall(scene: Scene<Call>): Telling {
  const { event, site, trace } = scene;
  const name = scene.scopeName(event.scope);
  if (site.role === "constructor" || site.role === "destructor")
    return withSurprises(say`The ${site.role} ${name} runs.`);
  const isRecursive =
    scene.scope !== 0 && trace.blockOf(callScopeOf(scene.trace, scene.scope)) === trace.blockOf(event.scope);
  if (isRecursive) return withSurprises(say`${name} calls itself, and the new call gets its own variables.`);
  return scene.scope ? tellAnyCall(scene) : withSurprises(say`${name} starts.`);
}

/** The pointers that still lead into a node when the step ends, except those in what `isEnding` picks. */
function pointersInto(scene: Scene, node: number, isEnding: (root: number) => boolean): Sentence[] {
  const { before, trace } = scene;
  const variables = before.variablesHolding(node, GLANCE);
  const holders = new Set([...variables.map(({ scope }) => scope), ...before.objectsHolding(node, GLANCE)]);
  const slotsIn = (holder: number): [Slot, Value][] => {
    const first = slotsOf(before, holder, GLANCE);
    const later = variables.filter(
      ({ scope, name }) => scope === holder && !first.some(([slot]) => "name" in slot && slot.name === name),
    );
    return [
      ...first,
      ...later.map(({ scope, name }): [Slot, Value] => [{ node: scope, name }, before.field(scope, name)!]),
    ];
  };
  const result = scene.is("return") && scene.event.value?.kind === "inline" ? scene.event.value.node : 0;
  const nameOf = (slot: Slot): Sentence =>
    pathOf(before, slot.node).root === result && "name" in slot
      ? say`the result's ${code(slot.name)}`
      : locationOf(scene, slot.node, slot).name;
  return [...holders]
    .filter((holder) => !isEnding(trace.isScope(holder) ? holder : pathOf(before, holder).root))
    .flatMap((holder) => slotsIn(holder).filter(([, value]) => value.kind === "pointer" && value.node === node))
    .map(([slot]) => ({ slot, name: nameOf(slot) }))
    .filter(({ slot }) => nodeOf(valueIn(trace.stateAt(scene.event.step), slot)) === node)
    .map(({ name }) => name);
}

const dangle = (pointers: Sentence[]): Sentence | false =>
  pointers.length > 0 && say`${someOf(pointers, MOST_NAMED)} now ${pointers.length === 1 ? "dangles" : "dangle"}.`;

export function tellReturn(scene: Scene<Return>): Telling {
  const { event, before, trace } = scene;
  const { value, how, scope } = event;
  const name = scene.scopeName(scope);
  if (how !== undefined && !isAmong(C_KEYWORDS.returnHow, how)) return withSurprises(say`${name} ends.`);
  if (how === "error") return withSurprises(say`${name} does not catch the exception, and ends with it.`);
  if (how === "jump") return withSurprises(say`${code("longjmp")} ends the call of ${name}.`);
  how satisfies "implicit" | undefined;
  if (how === "implicit" && !value)
    return { sentence: say`${name} ends without returning a value.`, weight: "surprise" };

  const isEnding = (root: number): boolean => trace.isScope(root) && callScopeOf(trace, root) === scope;
  const variables: Value[] = [];
  for (let each = scene.scope; each && isEnding(each); each = trace.parentOf(each))
    variables.push(...slotsOf(before, each, GLANCE).map(([, held]) => held));
  const inner = variables.flatMap((each) => (each.kind === "inline" ? [each.node] : []));
  const lost = [...variables, ...inner.flatMap((node) => slotsOf(before, node, GLANCE).map(([, held]) => held))];
  const left = [scope, ...inner].flatMap((node) => pointersInto(scene, node, isEnding));

  let result: Sentence | undefined = value && [scene.value(value)];
  let danger: Sentence | false = dangle(left);
  if (value?.kind === "pointer") {
    result = say`${value.alias ? "a reference to" : "the address of"} ${targetName(scene, value)}`;
    if (before.exists(value.node) && isEnding(pathOf(before, value.node, slotAt(value)).root))
      danger = say`That ends with the call, so the result dangles.`;
  } else if (value?.kind === "unknown")
    result = say`${value.reason === "unrecorded" ? "a value that is not recorded" : "garbage"}`;
  const statement =
    how === "implicit"
      ? say`${name} ends, and returns ${result} by default.`
      : say`${name} returns${result && say` ${result}`}.`;
  const leaks = lost.map((each) => leakOf(scene, each));
  return withSurprises(statement, danger, leaks.find(Boolean));
}

const ends = (what: Sentence): Telling => ({ sentence: prose(say`${what} ends.`), weight: "routine" });

export function tellFree(scene: Scene<Free>): Telling {
  const { before, event, trace } = scene;
  const { node } = event;
  if (trace.isScope(node)) return ends(say`a scope`);
  const { by, where } = originOf(before, node);
  if (by === "temporary") {
    const left = dangle(pointersInto(scene, node, (root) => root === node));
    return left ? withSurprises(prose(say`${objectName(before, node)} ends.`), left) : ends(objectName(before, node));
  }
  if (!by && homeOf(before, node)) return ends(locationOf(scene, node).name);
  if (!by) return ends(say`a ${code(typeOf(before, node))} that was stored in place`);
  const name = objectName(before, node);
  // What ends at this very brace, as a smart pointer does, is not left dangling.
  const closing = isClosing(before, scene.scope) ? scene.scope : 0;
  const pointers = pointersInto(scene, node, (root) => root === node || root === closing);
  const owners = closing ? pointersInto(scene, node, (root) => root !== closing) : [];
  const cause = owners.length > 0 && say`, as ${someOf(owners, MOST_NAMED)} ${owners.length === 1 ? "ends" : "end"}`;
  // The same block goes on under its new type.
  if (where && !isFreed(scene)) return { sentence: prose(say`${name} gets a type.`), weight: "routine" };
  const leak = slotsOf(before, node, GLANCE)
    .map(([, value]) => leakOf(scene, value))
    .find(Boolean);
  // What a library made may only have become part of its container.
  if (!where && pointers.length === 0 && !cause)
    return { sentence: prose(say`${name} is no longer shown.`), weight: "routine" };
  return withSurprises(prose(say`${name} is freed${cause}.`, dangle(pointers)), leak);
}

/** Whether a block's end leaves no newer block from the same place in this step. */
function isFreed({ trace, event, before }: Scene<Free>): boolean {
  const caption = before.summary(event.node);
  const { born } = trace.tape.heap;
  for (
    let node = born.lastBelow(event.at);
    node > event.node && born.get(node) >= trace.endOf(event.step - 1);
    node--
  ) {
    if (before.summary(node) === caption) return false;
  }
  return true;
}

const SIGNALS = new Map([
  ["SIGSEGV", "a segmentation fault"],
  ["SIGBUS", "a bus error"],
  ["SIGFPE", "an arithmetic error"],
  ["SIGILL", "an illegal instruction"],
]);

/** The roles of sites that do not say what went wrong. */
type NamesNoCause =
  | "statement"
  | "turn"
  | "function"
  | "parameter"
  | "call"
  | "return"
  | "assignment"
  | "augmented"
  | "loop"
  | "declaration"
  | "static"
  | "whole"
  | "use"
  | "constructor"
  | "destructor"
  | "lambda"
  | "test"
  | "uninitialised"
  | "unterminated"
  | "outside"
  | "throw"
  | "signal";

const CAUSES: Record<Exclude<CKeyword<"siteRole">, NamesNoCause>, (subject: Part) => Sentence> = {
  null: (subject) => say`${subject} is null, so it leads to no memory.`,
  wild: (subject) => say`${subject} was never given an address, so it leads to no memory of the program's.`,
  dangling: (subject) => say`${subject} dangles: what it pointed at is gone.`,
  bounds: (subject) => say`The index lies outside ${subject}.`,
  small: (subject) => say`The block that ${subject} leads to is too small.`,
  absent: (subject) => say`${subject} has no element to give.`,
  overflow: () => say`The stack is full: the calls go too deep, or a local array is too large.`,
  constant: () => say`It writes to a string literal or another constant, which cannot change.`,
  library: (subject) => say`It happened inside ${subject}, which was probably given a bad address.`,
};

function causeOf({ site, event }: Scene<Raise>): Sentence | undefined {
  const cause = wordingOf(CAUSES, site.role);
  if (cause) return cause(code(site.subject ?? ""));
  if (event.type === "SIGFPE") return say`An integer was divided by zero, or its quotient does not fit.`;
  return event.type === "SIGSEGV" ? say`It used an address at which the program has no such access.` : undefined;
}

export function tellRaise(scene: Scene<Raise>): Telling {
  const { type } = scene.event;
  if (scene.site.role === "throw")
    return { sentence: say`This throws ${type.includes(" exception") ? type : code(type)}.`, weight: "error" };
  if (type === "SIGABRT") {
    const reasons = "as after a failed assertion, an exception that nothing catches, or a misuse of the heap";
    return { sentence: say`The program aborts, ${reasons}.`, weight: "error" };
  }
  return { sentence: prose(say`This causes ${SIGNALS.get(type) ?? type}.`, causeOf(scene)), weight: "error" };
}
