// Declarations, parameters and assignments.
import { isAmong } from "../../trace/keywords.ts";
import { C_KEYWORDS, type CKeyword } from "../../trace/keywords/c.ts";
import type { Bind, Change, Mutate } from "../../trace/ops.ts";
import { homesOf, pointee } from "../../trace/places.ts";
import { keyOf, nodeOf, type Value } from "../../trace/values.ts";
import { type Slot, slotsOf, valueIn } from "../../trace/why.ts";
import type { Telling } from "../dialect.ts";
import { type Remark, withSurprises } from "../events/target.ts";
import { callScopeOf, type Scene } from "../scene.ts";
import { code, prose, say, type Sentence } from "../sentence.ts";
import { sourceAt } from "../source.ts";
import { wordingOf } from "../wording.ts";
import { holding, leakOf, type Location, locationOf, targetName } from "./locations.ts";
import { pathOf, typeOf } from "./print.ts";
import { othersWhoSee, othersWithAddress } from "./sharers.ts";

/** How deep into a struct, and at how many of its slots, a sentence looks. */
const MOST_DEPTH = 4;
const GLANCE = 16;

/** A variable, or a part of one, as opposed to a value that an expression makes. */
const NAMES_A_PLACE = /^\**[\p{ID_Start}_](?:[\p{ID_Continue}.]|->|::|\[[^\]]*\])*$/u;

/** The ways in which a parameter is a copy of its own. A reference is the one way in which it is not. */
type Copied = "self" | "copy" | "move" | "address" | "decay";

/** For each way to write to a place: whether the statement, as it is written, reaches it through something else. */
const IS_INDIRECT: Record<Exclude<CKeyword<"bindHow" | "mutateHow">, Copied>, (subject: string) => boolean> = {
  reference: () => true,
  // A field that a method names without `this` shows no pointer.
  pointer: (subject) => /\*|->|\[/.test(subject),
  direct: () => false,
  stranded: () => false,
  orphaned: () => false,
  call: () => false,
  unseen: () => false,
  early: () => false,
  literal: () => false,
};

const isView = ({ before }: Scene, value: Value): boolean =>
  value.kind === "inline" && /^std::(?:span<.*>|string_view)$/s.test(typeOf(before, value.node));

function tellParameter(scene: Scene<Bind>, name: Sentence): Sentence {
  const { value, how, source } = scene.event;
  const target = value.kind === "pointer" && targetName(scene, value);
  const argument = source !== undefined && scene.source(source);
  if (how !== undefined && !isAmong(C_KEYWORDS.bindHow, how)) return say`${name} ${holding(scene, value)}.`;
  if (how === "self") {
    return scene.site.name === "this"
      ? say`${name} ${holding(scene, value)}.`
      : say`The lambda's captures are in ${target || "its object"}.`;
  }
  if (how === "reference") {
    return say`${name} is bound by reference: it is another name for ${target || argument || "the argument"}, and nothing is copied.`;
  }
  if (how === "decay") {
    if (!target) return say`${name} gets the address of the text ${scene.value(value)}, which is not copied.`;
    return say`The array ${argument} is not copied: it decays to a pointer, and ${name} points at ${target}.`;
  }
  if (how === "address" && target && scene.caller)
    return say`${name} gets a copy of the address${argument && say`${source.startsWith("&") ? "" : " in"} ${argument}`}, so it ${holding(scene, value)}.`;
  if (argument && isView(scene, value))
    return say`${name} is a view of ${argument}, whose contents are not copied, and ${holding(scene, value)}.`;
  if (how === "move") return say`${name} is made from ${argument}, and ${holding(scene, value)}.`;
  // A name that is no variable may be a macro or an enumerator.
  const isConstant = source !== undefined && /^[A-Z][A-Z\d_]*$/.test(source) && !scene.resolve(source, scene.caller);
  const isCopy = argument && NAMES_A_PLACE.test(source) && !isConstant && source !== scene.value(value).text;
  if (isCopy) return say`${name} is a copy of the caller's ${argument}, and ${holding(scene, value)}.`;
  if (!scene.caller) return say`${name} ${holding(scene, value)}.`;
  if (argument && source !== scene.value(value).text)
    return say`${name} gets a copy of the value of ${argument}, and ${holding(scene, value)}.`;
  return say`${name} gets a copy of the value ${scene.value(value)}.`;
}

/** That a copy of a struct shares what its pointers lead to. */
function shallowRemark(scene: Scene<Bind>, source: string | undefined): Sentence | undefined {
  const { before, event } = scene;
  const original = scene.valueOf(scene.resolve(source, scene.site.role === "parameter" ? scene.caller : scene.scope));
  if (event.value.kind !== "inline" || original?.kind !== "inline") return undefined;
  for (const [name, value] of before.fields(event.value.node)) {
    const theirs = before.field(original.node, name);
    if (value.kind !== "pointer" || !theirs || keyOf(theirs) !== keyOf(value)) continue;
    return say`Only the pointer ${code(name)} is copied, so both lead to ${targetName(scene, value)}.`;
  }
  return undefined;
}

/** Whether nothing in a value has been initialised. It judges an array by its ends. */
function isBlank(scene: Scene, value: Value, depth = 0): boolean {
  if (value.kind !== "inline" || depth > MOST_DEPTH)
    return value.kind === "unknown" && value.reason === "uninitialised";
  const { before } = scene;
  const ends = [0, before.length(value.node) - 1].flatMap((index) => before.items(value.node, index, index + 1));
  const parts = [...ends, ...before.fields(value.node).map(([, part]) => part)];
  return parts.length > 0 && parts.every((part) => isBlank(scene, part, depth + 1));
}

/** A pointer, a reference or a view that dangles as soon as it is declared. */
function tellDanglingStart(scene: Scene<Bind>, name: Sentence): Telling | undefined {
  const { value } = scene.event;
  const { subject } = scene.site;
  const isViewing = value.kind === "inline" && isView(scene, value);
  const address = isViewing ? scene.before.field(value.node, "data") : value;
  if (address?.kind !== "unknown" || address.reason !== "dangling" || subject === undefined) return undefined;
  const owner = isViewing ? subject : /^(.*)\.(?:c_str|data)\(\)$/s.exec(subject)?.[1];
  const isTemporary = owner !== undefined && /\)$| \+ /.test(owner);
  const lesson = isTemporary && " A temporary lasts only to the end of its statement.";
  return {
    sentence: say`${name} dangles from the start: what it leads to is gone already.${lesson}`,
    weight: "surprise",
  };
}

function tellDeclaration(scene: Scene<Bind>, name: Sentence): Telling {
  const { event, site, trace } = scene;
  const { value } = event;
  if (site.role === "static")
    return withSurprises(
      say`The static ${name} ${holding(scene, value)}. It lasts for the whole run, and all calls share it.`,
    );
  if (site.role === "loop") {
    const isPart = /\bauto\b[\s&]*(?:const[\s&]*)?\[/.test(sourceAt(trace, trace.siteAt(event.step)));
    const isCopy = value.kind !== "pointer" && event.how !== "reference";
    const copy = isCopy && say`is a copy of ${isPart && "a part of "}the element, and `;
    return withSurprises(say`For this turn, ${name} ${copy}${holding(scene, value)}.`);
  }
  const dangling = tellDanglingStart(scene, name);
  if (dangling) return dangling;
  const outer = trace.parentOf(event.scope) ? scene.resolve(site.name, trace.parentOf(event.scope)) : undefined;
  const hiding = outer && say`It hides ${scene.label(outer)}${scene.isHere(outer.scope) && " of the block around it"}.`;
  if (event.how === "early")
    return withSurprises(say`${name} gets its place in memory, and is about to be initialised.`, hiding);
  if (event.how === "literal") {
    const what =
      value.kind === "inline"
        ? say`is an array with its own copy of the text ${scene.value(value)}, so its characters can be changed`
        : say`points at the string literal ${scene.value(value)}, which is not copied and must not be changed`;
    return withSurprises(say`${name} ${what}.`, hiding);
  }
  if (!site.subject && value.kind === "inline" && isBlank(scene, value)) {
    return withSurprises(say`${name} is declared, and has no values in it yet.`, hiding);
  }
  if (value.kind === "unknown" && !site.subject)
    return withSurprises(
      say`${name} is declared, and ${value.reason === "unrecorded" ? "what it holds is not recorded" : holding(scene, value)}.`,
      hiding,
    );
  const original = scene.valueOf(scene.resolve(site.subject));
  const copy =
    value.kind === "inline" &&
    original?.kind === "inline" &&
    !isView(scene, value) &&
    say`is a copy of ${scene.source(site.subject!)}, and `;
  const others = othersWithAddress(scene, { node: event.scope, name: trace.variableOf(event) }, value);
  return withSurprises(
    say`${name} ${copy}${holding(scene, value)}.`,
    shallowRemark(scene, site.subject),
    others,
    hiding,
  );
}

/** Whether a variable is that of a range `for`, and no reference. */
function isLoopsCopy({ trace }: Scene, scope: number, name: string): boolean {
  for (const event of trace.changesFrom(scope, 0)) {
    if (event.op !== "bind" || trace.site(event.site).role !== "loop") break;
    const { value } = event;
    if (trace.variableOf(event) === name) return value.kind !== "unknown" && !(value.kind === "pointer" && value.alias);
  }
  return false;
}

/** That the write went to a parameter's or a loop's own copy, and not to the original. */
function copyRemark(scene: Scene<Bind | Mutate>, node: number, slot?: Slot): Sentence | undefined {
  const { root, slots } = pathOf(scene.before, node, slot);
  const [first] = slots;
  if (first && "name" in first && scene.trace.isScope(root) && isLoopsCopy(scene, root, first.name))
    return say`Only the loop's copy changed, not the element.`;
  if (
    !first ||
    !("name" in first) ||
    !scene.trace.isScope(root) ||
    root !== callScopeOf(scene.trace, scene.scope || root)
  )
    return undefined;
  const { how, source } = scene.arrival({ scope: root, name: first.name }) ?? {};
  if (!source || how === "reference" || !isAmong(C_KEYWORDS.bindHow, how)) return undefined;
  if (how === "copy")
    return scene.resolve(source, scene.caller) && say`Only the copy changed, not the caller's ${scene.source(source)}.`;
  return how === "move" ? undefined : say`Only this function's copy of the pointer changed.`;
}

function was(scene: Scene, old: Value | undefined): Sentence | undefined {
  return old?.kind === "plain" ? say` (it was ${scene.value(old)})` : undefined;
}

/**
 * Whether a write to another call's variable is no news: a member function changes its own object, or this call has
 * changed that struct or array before.
 */
function isExpected({ trace, before, event, scope }: Scene<Bind | Mutate>): boolean {
  if (event.op !== "mutate" || !scope) return false;
  const call = callScopeOf(trace, scope);
  const around = [event.node, ...homesOf(before, event.node).map(({ node }) => node)];
  const isOwn = (self: Value | undefined): boolean =>
    self?.kind === "pointer" && around.includes(nodeOf(pointee(before, self)?.value));
  const captures = before.field(call, "(captures)");
  const closure = captures?.kind === "pointer" ? nodeOf(pointee(before, captures)?.value) : 0;
  if ([before.field(call, "this"), captures, closure ? before.field(closure, "this") : undefined].some(isOwn))
    return true;
  const [last] = trace.changesBefore(event.node, event.at);
  return last !== undefined && last.step >= trace.firstSeen(call);
}

/** One write, told by the name of the place that changed, whatever the statement called it. */
function tellWrite(
  scene: Scene<Bind | Mutate>,
  location: Location,
  old: Value | undefined,
  result: Sentence,
  ...remarks: Remark[]
): Telling {
  const { event, site } = scene;
  const by = event.op === "bind" ? event.source : event.by;
  const subject = site.subject === undefined ? undefined : scene.source(site.subject);
  const isIndirect = wordingOf(IS_INDIRECT, event.how)?.(site.subject ?? "");
  let sentence = say`${location.name} ${result}.`;
  if (event.how === "stranded" || event.how === "orphaned") {
    const fate = event.how === "stranded" ? "moved to other memory" : "been removed from its container";
    return { sentence: say`${location.name} now dangles: what it pointed at has ${fate}.`, weight: "surprise" };
  } else if (
    by === "operator[]" &&
    old === undefined &&
    event.op === "mutate" &&
    singleWrite(event.node, event.changes)
  ) {
    sentence = say`The key is missing, so ${code("[]")} adds it: ${location.name} ${result}.`;
  } else if (by) sentence = say`${code(by)} changed ${location.name}, which ${result}.`;
  else if (subject && location.object) sentence = say`In ${location.object}, ${subject} ${result}.`;
  else if (subject && (isIndirect || !location.isInSight)) {
    const through = isIndirect ? `Through the ${event.how}, ` : "Here ";
    sentence = say`${through}${subject} is ${location.name}, which ${result}.`;
  }
  const telling = withSurprises(sentence, ...remarks, leakOf(scene, old));
  const isElsewhere = location.text !== undefined && !location.isInSight;
  return isElsewhere && !isExpected(scene) ? { ...telling, weight: "surprise" } : telling;
}

function tellSlot(scene: Scene<Bind | Mutate>, slot: Slot, value: Value): Telling {
  const old = valueIn(scene.before, slot);
  const hasExpired = value.kind === "plain" && value.type.startsWith("std::weak_ptr<") && value.text === "expired";
  if (hasExpired && old?.kind === "pointer" && scene.site.role === "statement") {
    const { name } = locationOf(scene, slot.node, slot);
    return withSurprises(
      prose(say`${name} has expired: its object has lost its last ${code("shared_ptr")}, and is destroyed.`),
    );
  }
  const isSame = old !== undefined && keyOf(old) === keyOf(value);
  const result =
    isSame && value.kind === "plain"
      ? say`is still ${scene.value(value)}`
      : say`${holding(scene, value, scene.before, !isSame)}${was(scene, old)}`;
  const sharing = isSame
    ? undefined
    : value.kind === "pointer"
      ? othersWithAddress(scene, slot, value)
      : othersWhoSee(scene);
  const isAdded = old === undefined && "name" in slot && slot.name.startsWith("[");
  const by = scene.event.op === "mutate" && scene.event.by;
  const novelty: Remark = isAdded && by !== "operator[]" && { sentence: say`The key is new.`, weight: "change" };
  return tellWrite(
    scene,
    locationOf(scene, slot.node, slot),
    old,
    result,
    novelty,
    copyRemark(scene, slot.node, slot),
    sharing,
  );
}

export function tellBind(scene: Scene<Bind>): Telling {
  const { event, site, trace } = scene;
  const own = trace.variableOf(event);
  const name = [scene.variable({ scope: event.scope, name: own })];
  if (site.role === "parameter") {
    const telling = withSurprises(tellParameter(scene, name), shallowRemark(scene, event.source));
    return own.startsWith("(") ? { ...telling, weight: "routine" } : telling;
  }
  if (["declaration", "static", "loop"].includes(site.role)) return tellDeclaration(scene, name);
  return tellSlot(scene, { node: event.scope, name: own }, event.value);
}

function singleWrite(node: number, [change, ...rest]: Change[]): [Slot, Value] | undefined {
  if (!change || rest.length > 0) return undefined;
  if (change.kind === "field") return change.value && [{ node, name: change.name }, change.value];
  const isOne = change.kind === "splice" && change.remove === 1 && change.values.length === 1;
  return isOne ? [{ node, index: change.start }, change.values[0]!] : undefined;
}

export function tellMutate(scene: Scene<Mutate>): Telling {
  const { node, changes } = scene.event;
  const single = singleWrite(node, changes);
  const isCallable = typeOf(scene.before, node).startsWith("std::function<");
  if (single && scene.site.role !== "whole" && !isCallable) return tellSlot(scene, ...single);
  const whole: Value = { kind: "inline", node };
  const location = locationOf(scene, node);
  const old = scene.value(whole);
  const remark = copyRemark(scene, node);
  // Changes to the structs inside it have been told already, so what it holds by now is not what it held.
  const parts = slotsOf(scene.before, node, GLANCE);
  const isOldKnown = /[^{}?,\s…]/.test(old.text) && parts.every(([, part]) => part.kind !== "inline");
  const now = scene.value(whole, scene.after);
  const result = now.text === old.text ? say`is ${now}` : say`is now ${now}${isOldKnown && say` (it was ${old})`}`;
  return tellWrite(scene, location, undefined, result, remark, now.text !== old.text && othersWhoSee(scene));
}
