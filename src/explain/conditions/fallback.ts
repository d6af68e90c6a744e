// `volume = options.volume || 10` is no test, so no outcome is recorded. Where both sides are plain, the state tells it.
import type { Bind } from "../../trace/ops.ts";
import type { State } from "../../trace/state.ts";
import { nodeOf, type Value } from "../../trace/values.ts";
import { valueIn } from "../../trace/why.ts";
import { isSameValue } from "../events/target.ts";
import { objectOf, type Scene } from "../scene.ts";
import { code, say, type Sentence } from "../sentence.ts";

const TEXT = String.raw`'[^'\\\n]*'|"[^"\\\n]*"`;
/** A variable with any attributes and constant keys, an operator, and a name, number, text or empty literal. */
const FALLBACK = new RegExp(
  String.raw`^([a-z_]\w*(?:\.[a-z_]\w*|\[(?:\d+|${TEXT})\])*) (\S+) (?:-?[\w.]+|${TEXT}|\[\]|\{\})$`,
  "i",
);

function valueAlong(scene: Scene, state: State, text: string): Value | undefined {
  const { name, parts } = scene.dialect.parsePath(text);
  const variable = scene.resolve(name);
  let value = variable && state.exists(variable.scope) ? state.field(variable.scope, variable.name) : undefined;
  for (const part of parts) {
    // A subclass of a container may answer with code of its own.
    const object = objectOf(scene.trace, value);
    if (!object || (object.base && "keys" in part)) return undefined;
    const slot = scene.dialect.locate(state, nodeOf(value), part);
    value = slot && valueIn(state, slot);
  }
  return value;
}

export function fallbackRemark(scene: Scene<Bind>): Sentence | undefined {
  const { dialect, trace, event, before } = scene;
  const { subject, role } = trace.site(event.site);
  if (!dialect.fallback || !subject?.includes(dialect.fallback.operator) || role === "parameter" || role === "loop")
    return undefined;
  const [, left, operator] = FALLBACK.exec(subject) ?? [];
  if (!left || operator !== dialect.fallback.operator || trace.step(event.step).kind !== "step") return undefined;
  const value = valueAlong(scene, before, left);
  if (value?.kind !== "plain" || !dialect.fallback.falseTexts.has(value.text)) return undefined;
  // An earlier part of the statement may have written it since it was read.
  if (!isSameValue(valueAlong(scene, trace.stateAt(event.step - 1), left), value)) return undefined;
  return say`${scene.source(left)} was ${scene.value(value)}, which counts as false, so ${code(operator)} gave its right side.`;
}
