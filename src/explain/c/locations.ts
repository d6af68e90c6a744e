// What to call a place in memory, and what a pointer leads to.
import type { CKeyword } from "../../trace/keywords/c.ts";
import type { ObjectNode } from "../../trace/ops.ts";
import { pointee, slotAt } from "../../trace/places.ts";
import type { State, Variable } from "../../trace/state.ts";
import type { Trace } from "../../trace/trace.ts";
import type { Pointer, Value } from "../../trace/values.ts";
import type { Slot } from "../../trace/why.ts";
import { labelOf } from "../labels.ts";
import { callScopeOf, type Scene } from "../scene.ts";
import { code, counted, say, type Sentence } from "../sentence.ts";
import { sourceAt } from "../source.ts";
import { wordingOf } from "../wording.ts";
import { originOf, pathOf, slotText, typeOf } from "./print.ts";

/** "the `Node` block from line 4", "a temporary `P`". */
export function objectName(state: State, node: number): Sentence {
  const { by, where } = originOf(state, node);
  const type = typeOf(state, node);
  if (by === "temporary") return say`a temporary ${code(type)}`;
  if (!where)
    return by === "the arguments" ? say`the program's arguments` : say`the ${code(type)} that the library made`;
  const isBytes = (state.trace.node(node) as ObjectNode).shape === "opaque";
  return isBytes ? say`the block of ${type} from ${where}` : say`the ${code(type)} block from ${where}`;
}

export interface Location {
  name: Sentence;
  /** The expression for it, if it lies in a variable. */
  text?: string;
  /** Whether that variable is one that the running code can name. */
  isInSight: boolean;
  /** Otherwise, the object that it lies in. */
  object?: Sentence;
}

/** "`a.x` in `main`", "`next` of the `Node` block from line 4". */
export function locationOf(scene: Scene, node: number, slot?: Slot, state = scene.before): Location {
  const { trace } = scene;
  const { root, slots } = pathOf(state, node, slot);
  const path = slots.reduce((text, each) => slotText(state, text, each), "").replace(/^\./, "");
  const [first] = slots;
  if (!first || !("name" in first) || !trace.isScope(root)) {
    const label = labelOf(state, scene.dialect, root);
    const whole = trace.isScope(root) ? scene.scopeName(root) : label ? [code(label)] : objectName(state, root);
    const part = /^\[\d+\]$/.test(path) ? say`element ${path.slice(1, -1)}` : [code(path)];
    return { name: path ? say`${part} of ${whole}` : whole, isInSight: false, object: whole };
  }
  const call = callScopeOf(trace, root);
  const variable = { scope: root, name: first.name };
  const block = trace.blockOf(call);
  const name = scene.variable(variable, path);
  if (block.kind === "module") {
    const isStatic = block.variables.some((each) => each.name === first.name && each.role === "static");
    return { name: say`the ${isStatic ? "static" : "global"} ${name}`, text: path, isInSight: true };
  }
  const running = scene.scope && callScopeOf(trace, scene.scope);
  if (running === call) {
    const meant = scene.resolve(first.name);
    const isHidden = meant !== undefined && meant.scope > root;
    return { name: say`${isHidden && "the outer "}${name}`, text: path, isInSight: true };
  }
  const isOtherCall = running !== 0 && trace.blockOf(running) === block;
  return {
    name: say`${name} in ${isOtherCall && "another call of "}${scene.scopeName(call)}`,
    text: path,
    isInSight: false,
  };
}

/** The last state in which a node existed, or this one if it still does. */
export function lastSight(state: State, node: number): State {
  return state.exists(node) ? state : state.trace.stateOf(Math.min(state.moment, state.trace.tape.heap.died.get(node)));
}

/** Whether a moment is at the closing brace that ends a scope, where its destructors run. */
export function isClosing(state: State, scope: number): boolean {
  const frame = state.frame();
  return frame?.scope === scope && frame.site !== 0 && sourceAt(state.trace, frame.site) === "}";
}

/** A smart pointer frees its block as it ends, which is no news to whoever asks what it held. */
export function lastUse(state: State, { scope, name }: Variable): State {
  const value = state.field(scope, name);
  if (value?.kind !== "pointer" || state.exists(value.node)) return state;
  const then = lastSight(state, value.node);
  return isClosing(then, scope) ? state.trace.stateAt(state.trace.stepOf(then.moment) - 1) : state;
}

/** `main` as it was when it had nothing left to do but destroy its variables, and return. */
export function lastCall(trace: Trace): { state: State; scope: number } | undefined {
  const isMain = (scope: number): boolean => trace.blockOf(scope).name === "main";
  let step = trace.stepCount;
  // The destructors of globals, and what `atexit` was given, run after it.
  while (
    step > 0 &&
    !trace
      .stateAt(step)
      .stack()
      .some(({ scope }) => isMain(scope))
  )
    step--;
  const scope = trace
    .stateAt(step)
    .stack()
    .find(({ scope }) => isMain(scope))?.scope;
  if (scope === undefined) return undefined;
  const isEnding = (state: State): boolean => {
    const place = state.stack().find((frame) => frame.scope === scope);
    return place !== undefined && place.site !== 0 && sourceAt(trace, place.site) === "}";
  };
  while (isEnding(trace.stateAt(step))) step--;
  return { state: trace.stateAt(step), scope };
}

/** What a pointer leads to, to follow "points at" or "another name for". */
export function targetName(scene: Scene, pointer: Pointer, state = scene.before): Sentence {
  const { node, index } = pointer;
  if (!state.exists(node)) {
    const then = lastSight(state, node);
    if (scene.trace.isScope(node)) return say`${locationOf(scene, node, slotAt(pointer), then).name}, which has ended`;
    return originOf(then, node).where
      ? say`${objectName(then, node)}, which has been freed`
      : say`something that has ended`;
  }
  const length = state.length(node) + state.omitted(node);
  const whole = (): Sentence => locationOf(scene, node, undefined, state).name;
  if (index === length) return say`the place just past the end of ${whole()}`;
  if (index !== undefined && (index < 0 || index > length))
    return say`index ${index}, outside ${whole()}, which has ${counted(length, "element")}`;
  return index === 0 && originOf(state, node).by ? whole() : locationOf(scene, node, slotAt(pointer), state).name;
}

const NOT_RECORDED = "holds something that is not recorded";
const LACKS: Record<CKeyword<"unknownReason">, string> = {
  uninitialised: "has no value yet",
  indeterminate: "holds garbage, made from something that has no value",
  dangling: "dangles",
  unrecorded: NOT_RECORDED,
};

/** What a slot holds, to follow its name: "is `5`", "points at `a`". With `now`, "is now `5`". */
export function holding(scene: Scene, value: Value, state = scene.before, now = false): Sentence {
  const adverb = now && "now ";
  if (value.kind === "unknown") return say`${adverb}${wordingOf(LACKS, value.reason) ?? NOT_RECORDED}`;
  if (value.kind !== "pointer") return say`is ${adverb}${scene.value(value, state)}`;
  const target = targetName(scene, value, state);
  if (value.alias) return say`is ${adverb}another name for ${target}`;
  if (labelOf(state, scene.dialect, value.node)) return say`${adverb}points at ${target}`;
  // Until a block has a label, what it holds tells it from the others of its line.
  const held =
    value.index === undefined && originOf(state, value.node).where ? pointee(state, value)?.value : undefined;
  const isTelling = held && state.fields(value.node).some(([, field]) => field.kind !== "unknown");
  return say`${adverb}points at ${target}${isTelling && say`, ${scene.value(held, state)}`}`;
}

/** That a block which this value led to is leaked by the end of the step. */
export function leakOf(scene: Scene, value: Value | undefined): Sentence | undefined {
  const { trace, before, event } = scene;
  if (value?.kind !== "pointer" || !before.exists(value.node) || trace.isScope(value.node)) return undefined;
  const { root } = pathOf(before, value.node);
  if (trace.isScope(root) || !originOf(before, root).where) return undefined;
  const label = labelOf(before, scene.dialect, root);
  const name = label ? code(label) : objectName(before, root);
  const end = trace.stateAt(event.step);
  return end.exists(root) && !end.isReachable(root)
    ? say`Nothing leads to ${name} any more, so it is leaked.`
    : undefined;
}
