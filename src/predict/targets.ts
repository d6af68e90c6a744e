// What to call the end of an arrow, in an option.
import { labelOf } from "../explain/labels.ts";
import { objectOf, type Scene } from "../explain/scene.ts";
import type { State } from "../trace/state.ts";
import { nodeOf, type Value } from "../trace/values.ts";
import { shown } from "./question.ts";

/** A bare word that is neither a truth nor a number, such as `None` or `NULL`. */
const NOWHERE = /^(?!true$|false$|nan$|inf)n[a-z]+$|^undefined$/i;

/** Whether a value stands where an arrow could, and leads to nothing. */
export const isNowhere = (value: Value | undefined): boolean => value?.kind === "plain" && NOWHERE.test(value.text);

/** An object's label, the place that a pointer points at, or else an object's contents. Code has none. */
export function targetText(scene: Scene, state: State, value: Value): string | undefined {
  const { trace, dialect } = scene;
  const node = nodeOf(value);
  if (!node || !state.exists(node) || state.doubtUntil(node)) return undefined;
  if (value.kind === "pointer") {
    if (value.alias) return undefined;
    const text = scene.value(value, state).text;
    return text.includes("…") ? undefined : text;
  }
  const { shape } = objectOf(trace, value) ?? {};
  if (!shape || !["instance", "sequence", "mapping", "set"].includes(shape)) return undefined;
  return (scene.isLabelled(value, state) && labelOf(state, dialect, node)) || shown(scene, state, value);
}
