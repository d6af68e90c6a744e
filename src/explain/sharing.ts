// Who else holds an object, and what to call them.
import type { ObjectNode } from "../trace/ops.ts";
import type { State, Variable } from "../trace/state.ts";
import type { Trace } from "../trace/trace.ts";
import { nodeOf } from "../trace/values.ts";
import { type Slot, slotsOf } from "../trace/why.ts";
import { isMainScope, type Scene, scopeName } from "./scene.ts";
import { say, type Sentence } from "./sentence.ts";

// A sentence names a few holders at most, so the search for them stops early however large the heap is.
const MOST_HOLDERS = 5;
const MOST_SLOTS = 64;
const MOST_DEPTH = 3;

/** `a` for a global of the main file, `add.items` for a function's variable, `config.flags` for a module's. */
export function qualifiedName(trace: Trace, { scope, name }: Variable): string {
  while (trace.blockOf(scope).kind === "block" && trace.parentOf(scope)) scope = trace.parentOf(scope);
  return isMainScope(trace, scope) ? name : `${scopeName(trace, scope)}.${name}`;
}

/** The variables that hold a node itself. The same variable of several calls of one function is named once. */
export function seenBy(state: State, node: number): string[] {
  return [...new Set(state.variablesHolding(node).map((variable) => qualifiedName(state.trace, variable)))];
}

/** A way to reach an object: a variable, or an expression such as `plan['stops']` that starts from one. */
export interface Alias {
  variable: Variable;
  text: string;
  /** The last slot on the way, unless the variable holds the object itself. */
  slot?: Slot;
}

export const isSame = (a: Variable, b: Variable | undefined): boolean => a.scope === b?.scope && a.name === b.name;

/** One way to reach a node. It prefers a variable of the oldest scope, which the reader has known longest. */
function wayTo(scene: Scene, node: number, depth: number): Alias | undefined {
  const [variable] = scene.before.variablesHolding(node, MOST_HOLDERS);
  if (variable) return { variable, text: variable.name };
  return depth > 0 ? waysThroughObjects(scene, node, depth, 2)[0] : undefined;
}

/** A way through each slot of an object that holds the node, as far as they are quick to find. */
export function waysThroughObjects(scene: Scene, node: number, depth = MOST_DEPTH, most = MOST_HOLDERS): Alias[] {
  const { before, dialect } = scene;
  return [...new Set(before.objectsHolding(node, most))].flatMap((holder) => {
    const slots = slotsOf(before, holder, MOST_SLOTS).filter(([, value]) => nodeOf(value) === node);
    const base = slots.length > 0 ? wayTo(scene, holder, depth - 1) : undefined;
    if (!base) return [];
    return slots.map(([slot]) => ({ variable: base.variable, text: dialect.slotText(before, base.text, slot), slot }));
  });
}

/** The variables that hold a node, then the slots that do. Of one variable in many calls, just the oldest. */
export function aliasesOf(scene: Scene, node: number, except?: Variable): Alias[] {
  const names = new Set<string>();
  const variables = scene.before.variablesHolding(node, MOST_SLOTS).filter((variable) => {
    const key = `${scene.trace.tape.heap.block.get(variable.scope)} ${variable.name}`;
    return !isSame(variable, except) && !names.has(key) && names.add(key);
  });
  return [...variables.map((variable) => ({ variable, text: variable.name })), ...waysThroughObjects(scene, node)];
}

/** With `asCaller`, a variable of the calling scope is said to be the caller's. */
export function aliasLabel(scene: Scene, { variable, text }: Alias, asCaller = false): Sentence {
  if (asCaller && variable.scope === scene.caller) return say`the caller's ${scene.variable(variable, text)}`;
  return scene.label(variable, text);
}

/** The parameter whose default value is this node, and the function that keeps it. */
export function defaultOwner({ before, trace }: Scene, node: number): { owner: number; name: string } | undefined {
  for (const owner of before.objectsHolding(node, MOST_HOLDERS)) {
    if ((trace.node(owner) as ObjectNode).shape !== "function") continue;
    const link = before.links(owner).find(([name, value]) => name.startsWith("default ") && nodeOf(value) === node);
    if (link) return { owner, name: link[0].slice("default ".length) };
  }
  return undefined;
}
