// Functions and classes take one row, until there is something to see in them.
import type { State } from "../trace/state.ts";
import { nodeOf } from "../trace/values.ts";
import type { Context } from "./context.ts";
import type { Slot } from "./model.ts";
import { fit } from "./text.ts";

const MOST_SIGNATURE = 18;
const MOST_BASES = 16;

export const signatureOf = (state: State, node: number): string =>
  fit(state.summary(node) ?? "(…)", MOST_SIGNATURE).replace(/(?:(?<=, )[^,]*)?…$/, "…)");

/** Whether a function has one holder, and keeps nothing itself. Its box would say no more than its name does. */
export function isPlainFunction(context: Context, node: number): boolean {
  const { state, trace } = context;
  if (context.object(node)?.shape !== "function") return false;
  if (state.objectsHolding(node, 2).length + state.variablesHolding(node, 2).length > 1) return false;
  const keeps = state.captured(node).some((scope) => trace.blockOf(scope).kind !== "class");
  return !keeps && state.fields(node).length === 0 && !state.links(node).some(([, value]) => nodeOf(value));
}

/** Whether a class holds only methods, itself or in a named part of its own such as a prototype. */
function hasOnlyMethods(context: Context, node: number, isPart = false): boolean {
  return context.state.fields(node).every(([name, value]) => {
    const held = nodeOf(value);
    if (value.kind === "unknown" || context.isCode(held) || context.dialect.isEngineName(context.trace, node, name))
      return true;
    return !isPart && held !== 0 && context.object(held)?.name !== undefined && hasOnlyMethods(context, held, true);
  });
}

/** The words for a variable's function or class, if that needs no box. Choosing the variable gives it one. */
export function briefOf(context: Context, { kind, name, isSelected }: Slot, node: number): Partial<Slot> | undefined {
  const { state } = context;
  const object = context.object(node);
  if (kind !== "variable" || isSelected || !object || object.name !== name) return undefined;
  if (isPlainFunction(context, node)) return { isBrief: true, remark: "function", text: signatureOf(state, node) };
  if (object.shape !== "class" || state.variablesHolding(node, 2).length > 1 || !hasOnlyMethods(context, node))
    return undefined;
  const bases = state.links(node).flatMap(([link, value]) => {
    const base = link !== "class" && nodeOf(value) ? context.object(nodeOf(value)) : undefined;
    return base?.shape === "class" && !context.dialect.isObviousLink(context.trace, link, value)
      ? (base.name ?? [])
      : [];
  });
  return { isBrief: true, remark: bases.length > 0 ? "subclass of" : "class", text: fit(bases.join(", "), MOST_BASES) };
}
