// What to call those who hold an object.
import { figure } from "../source/figure.ts";
import type { ObjectNode } from "../trace/ops.ts";
import type { State, Variable } from "../trace/state.ts";
import type { Trace } from "../trace/trace.ts";
import { type Slot, valueIn } from "../trace/why.ts";
import { type Holder, type Holders, nearHolders, slotsWith } from "./sharers.ts";
import { callScopeOf, isMainScope, objectOf, QUOTED, type Scene, scopeName } from "./scene.ts";
import { code, listOf, type Phrase, say, type Sentence, toText, withArticle } from "./sentence.ts";

/** How many holders a sentence names. It counts the rest. */
const MOST_NAMED = 3;
/** The most objects that an expression for a holder passes through. */
const MOST_DEPTH = 4;
const MOST_WAYS = 2;

/** `a` for a global of the main file, `add.items` for a function's variable, `config.flags` for a module's. */
export function qualifiedName(trace: Trace, { scope, name }: Variable): string {
  const call = callScopeOf(trace, scope);
  return isMainScope(trace, call) ? name : `${scopeName(trace, call)}.${name}`;
}

/** A way to reach an object: a variable, or an expression such as `plan['stops']` that starts from one. */
export interface Alias {
  variable: Variable;
  text: string;
  /** The last slot on the way, unless the variable holds the object itself. */
  slot?: Slot;
}

export const isSame = (a: Variable, b: Variable | undefined): boolean => a.scope === b?.scope && a.name === b.name;

/** Of one variable in many calls, keeps just the first. */
function oncePerName({ trace }: Scene): (variable: Variable) => boolean {
  const names = new Set<string>();
  return ({ scope, name }) => {
    const key = `${trace.tape.heap.block.get(scope)} ${name}`;
    return !names.has(key) && Boolean(names.add(key));
  };
}

/** The variables to start a route from, best first. A method's own name for its object adds nothing to the rest. */
function startsOf(scene: Scene, variables: Variable[], preferred?: Variable): Variable[] {
  if (preferred && variables.some((each) => isSame(each, preferred))) return [preferred];
  if (variables.length === 1) return variables;
  const others = variables.filter(oncePerName(scene)).filter((variable) => !scene.isSelf(variable));
  return others.length > 0 ? others.slice(0, MOST_WAYS) : variables.slice(-1);
}

/** A way or two to the object that a holder is in. None if it is deep, or no expression leads there. */
function waysToOwner(scene: Scene, state: State, { route }: Holder, preferred?: Variable): Alias[] {
  if (!route || route.nodes.length > MOST_DEPTH) return [];
  const slots = route.nodes.slice(1).map((node, index) => slotsWith(state, route.nodes[index]!, node)[0]);
  if (!slots.every((slot) => slot !== undefined)) return [];
  return startsOf(scene, route.variables, preferred).map((variable) => ({
    variable,
    text: slots.reduce((text, slot) => scene.dialect.slotText(state, text, slot), variable.name),
  }));
}

/** The expressions that stand for a holder. */
export function waysTo(scene: Scene, state: State, holder: Holder, preferred?: Variable): Alias[] {
  const { variable, slot } = holder;
  if (variable) return [{ variable, text: variable.name }];
  if (!slot) return [];
  return waysToOwner(scene, state, holder, preferred).map((way) => ({
    ...way,
    text: scene.dialect.slotText(state, way.text, slot),
    slot,
  }));
}

/** The variables that hold a node before an event, then the slots that do, as far as they are quick to find. */
export function aliasesOf(scene: Scene, node: number, except?: Variable): Alias[] {
  const isFirst = oncePerName(scene);
  return nearHolders(scene.before, node)
    .found.filter(({ owner }) => owner !== node)
    .flatMap((holder) => waysTo(scene, scene.before, holder))
    .filter(({ variable, slot }) => !isSame(variable, except) && (slot !== undefined || isFirst(variable)));
}

/** With `asCaller`, a variable of the calling scope is said to be the caller's. */
export function aliasLabel(scene: Scene, { variable, text }: Alias, asCaller = false): Sentence {
  if (asCaller && scene.isCallers(variable.scope)) return say`the caller's ${scene.variable(variable, text)}`;
  return scene.label(variable, text);
}

const PARTS: Partial<Record<ObjectNode["shape"], string>> = {
  sequence: "an item",
  set: "a member",
  mapping: "an entry",
};

/** A holder that no short expression stands for: "a member of `seen`", "`.next` of a `Node` object inside `head`". */
function describe(scene: Scene, state: State, holder: Holder): Sentence {
  const { owner, slot, parameter, route, isKey } = holder;
  if (parameter) return say`the default of ${code(parameter)}`;
  const { shape, type } = scene.trace.node(owner) as ObjectNode;
  const unnamed = isKey && shape === "mapping" ? "a key" : (PARTS[shape] ?? "a field");
  const part = slot ? code(scene.dialect.slotText(state, "", slot)) : unnamed;
  const [way] = waysToOwner(scene, state, holder);
  if (way) return say`${part} of ${aliasLabel(scene, way)}`;
  const [start] = route ? startsOf(scene, route.variables) : [];
  const isKin = slot && objectOf(scene.trace, valueIn(state, slot))?.type === type;
  const whole = isKin ? say`another ${scene.noun(owner)}` : withArticle(scene.noun(owner));
  return say`${part} of ${whole}${start && say` inside ${scene.label(start)}`}`;
}

/** A name takes no more room than "1 more". */
export const howManyNamed = (total: number): number => (total === MOST_NAMED + 1 ? total : MOST_NAMED);

/** "`a` and `b`", "`a`, `b`, `c` and 3 more", "`a` and at least 12 more". */
export function withRest(names: Phrase[], rest: number, isWhole: boolean): Sentence {
  const count = `${isWhole ? "" : "at least "}${figure(rest)} more`;
  const tail = rest > 0 ? [count] : isWhole ? [] : ["maybe more"];
  return listOf([...names, ...tail], Infinity);
}

export interface Naming {
  /** Say of the calling scope's variables that they are the caller's. */
  asCaller?: boolean;
  /** The expression that gave the object, and the scope that it ran in. What its variables lead to is named first. */
  source?: { text: string | undefined; scope: number };
  /** Name a lone holder in two ways, if two variables lead to it. */
  isEveryWay?: boolean;
}

export interface HolderList {
  names: Sentence;
  /** How many the list stands for, at least. */
  count: number;
  /** Whether it takes a verb in the singular. */
  isOne: boolean;
}

/** The holder that an expression most likely got the object from, and the variable by which it went there. */
function sourceAmong(scene: Scene, found: Holder[], source: Naming["source"]): [Holder, Variable] | [] {
  if (!source?.text) return [];
  for (const name of scene.dialect.splitNames(source.text.slice(0, QUOTED))) {
    const start = scene.resolve(name, source.scope);
    if (!start) continue;
    const startsThere = ({ variable, route }: Holder): boolean =>
      (variable ? [variable] : (route?.variables ?? [])).some((each) => isSame(each, start));
    const holder = found.find(startsThere);
    if (holder) return [holder, start];
  }
  return [];
}

/** Labels, with the bare ones first, so that "the global" or "the caller's" can stand once for all that follow it. */
function together(labels: Sentence[]): Sentence[] {
  const prefixOf = ([first, second]: Sentence): string =>
    first!.kind === "text" && second?.kind === "variable" && first!.text.startsWith("the ") ? first!.text : "";
  const prefixes = [...new Set(["", ...labels.map(prefixOf)])];
  return prefixes.flatMap((prefix) =>
    labels
      .filter((label) => prefixOf(label) === prefix)
      .map((label, index) => (prefix && index > 0 ? label.slice(1) : label)),
  );
}

/** Names the first few holders, of which there must be one, and counts the others. */
export function listHolders(scene: Scene, state: State, holders: Holders, naming: Naming = {}): HolderList {
  const { found, unlisted, isWhole } = holders;
  const total = found.length + unlisted;
  const [first, preferred] = sourceAmong(scene, found, naming.source);
  const isHere = ({ variable }: Holder): boolean => variable !== undefined && scene.isHere(variable.scope);
  const isFirst = oncePerName(scene);
  // A reader knows the running code's own variables best, whatever other calls have one of the same name.
  const chosen = [...new Set([...(first ? [first] : []), ...found.filter(isHere), ...found])]
    .filter((holder) => !holder.variable || isHere(holder) || isFirst(holder.variable))
    .slice(0, howManyNamed(total));
  const wayLimit = naming.isEveryWay && total === 1 ? MOST_WAYS : 1;
  const labels = new Map<string, Sentence>();
  let named = 0;
  for (const holder of chosen) {
    const ways = waysTo(scene, state, holder, preferred).slice(0, wayLimit);
    const own =
      ways.length > 0 ? ways.map((way) => aliasLabel(scene, way, naming.asCaller)) : [describe(scene, state, holder)];
    // Two that read the same are named once.
    if (labels.has(toText(own[0]!))) continue;
    for (const label of own) labels.set(toText(label), label);
    named++;
  }
  const count = labels.size + total - named;
  return {
    names: withRest(together([...labels.values()]), total - named, isWhole),
    count,
    isOne: count === 1 && isWhole,
  };
}
