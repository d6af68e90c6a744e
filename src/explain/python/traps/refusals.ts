// Errors whose message names a type, but neither the expression nor the cause.
import type { Raise } from "../../../trace/ops.ts";
import { nodeOf } from "../../../trace/values.ts";
import { objectOf, type Scene } from "../../scene.ts";
import { code, prose, say, type Sentence, someOf } from "../../sentence.ts";
import { sourceAt } from "../../source.ts";
import { baseOf, othersBeside } from "../arrays/buffers.ts";
import { nameOf } from "../arrays/sharing.ts";
import { operatorOf, statementOf } from "../bindings.ts";
import { whyNone } from "../missing-attribute.ts";
import { valueAt } from "./facts.ts";

const NO_ITEMS = /^'NoneType' object (?:is not subscriptable|does not support item|doesn't support item)/;
const FIXED_ITEMS = "'tuple' object does not support item assignment";
/** The types that an augmented assignment changes in place. */
const IN_PLACE = new Set(["list", "set", "dict", "deque", "bytearray"]);

/** `items[0]`, where `items` is `None`. */
function itemOfNone(scene: Scene<Raise>, item: string): Sentence | undefined {
  const container = /^(.+)\[[^[\]]*\]$/s.exec(item)?.[1];
  const value = container === undefined ? undefined : valueAt(scene, container);
  if (value?.kind !== "plain" || value.type !== "NoneType") return undefined;
  return prose(say`${scene.source(container!)} is ${code("None")}, which has no items.`, whyNone(scene, container));
}

/** `pair[0] += [1]`, which both changes the list and fails. */
function augmentedInTuple(scene: Scene<Raise>, item: string): Sentence | undefined {
  const statement = statementOf(scene);
  if (!statement.startsWith(item) || !/^\s*[-+*|&^]=/.test(statement.slice(item.length))) return undefined;
  const value = valueAt(scene, item);
  if (!IN_PLACE.has(objectOf(scene.trace, value)?.type ?? "")) return undefined;
  return prose(
    say`${operatorOf(scene)} first changes the ${scene.noun(nodeOf(value))} in place, and then assigns it to ${scene.source(item)}.`,
    "The tuple refuses only the assignment, so the change stays.",
  );
}

/** `data.extend(more)`, while a view still uses the memory of `data`. */
function heldByViews(scene: Scene<Raise>): Sentence | undefined {
  const { before } = scene;
  const text = /^(?:del\s+)?([\p{ID_Continue}.]+?)(?:\.\w+\(|\[|\s*[+*]=)/u.exec(statementOf(scene))?.[1];
  const node = text ? nodeOf(valueAt(scene, text)) : 0;
  const views = node ? othersBeside(before, node).filter((other) => baseOf(before, other) === node) : [];
  const names = views.map((view) => nameOf(scene, before, view)).filter((name) => name !== undefined);
  if (names.length === 0) return undefined;
  const isOne = names.length === 1;
  return say`${someOf(names)} ${isOne ? "is a view" : "are views"} of ${scene.source(text!)}, which cannot change its size while any view is in use.`;
}

export function refusalRemark(scene: Scene<Raise>): Sentence | undefined {
  const { type, message = "", site } = scene.event;
  if (type === "BufferError") return heldByViews(scene);
  if (type !== "TypeError") return undefined;
  if (message === FIXED_ITEMS) return augmentedInTuple(scene, sourceAt(scene.trace, site));
  return NO_ITEMS.test(message) ? itemOfNone(scene, sourceAt(scene.trace, site)) : undefined;
}
