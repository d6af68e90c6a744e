// Which of JavaScript's own surprises rest on more than an event's outline.
import type { Mutate, Read } from "../../trace/ops.ts";
import { ALWAYS, type Doubts, type Screening } from "../dialect.ts";
import type { Scene } from "../scene.ts";
import { mayDiffer } from "../screen/comparisons.ts";
import { sourceLine } from "../source.ts";
import { OBJECT_AS_KEY, textOrderRemark } from "./mutations.ts";
import { variableIn } from "./names.ts";

/** A `var` can be read before its line has run, or by a function that an earlier turn of its loop made. */
function aboutRead(first: Scene<Read>): Doubts | undefined {
  const { trace, event, site } = first;
  if (!event.scope) return undefined;
  const block = trace.blockOf(event.scope);
  const declared = variableIn(block, trace.variableOf(event));
  if (declared?.role !== "var") return undefined;
  if (!first.isHere(event.scope) && /\bfor\b/.test(sourceLine(trace.file(block.file), declared.line))) return ALWAYS;
  const isUndefined = (scene: Scene): boolean => {
    const value =
      scene.is("read") && scene.event.scope ? scene.before.field(scene.event.scope, declared.name) : undefined;
    return value?.kind === "plain" && value.type === "undefined";
  };
  return declared.line >= site.line ? { test: isUndefined } : undefined;
}

export const screening: Screening = {
  doubtsAbout(scene) {
    if (scene.is("read")) return aboutRead(scene);
    if (!scene.is("mutate")) return undefined;
    if (scene.event.by === "sort") return { test: (each) => textOrderRemark(each as Scene<Mutate>) };
    return scene.event.how === "view" ? ALWAYS : undefined;
  },
  oddField: OBJECT_AS_KEY,
  mayBeView: ({ type, base }) => [type, base].some((name) => name && /.Array$|^DataView$|^Buffer$/.test(name)),
  mayMislead(operator, left, right) {
    if (mayDiffer(left, right, "string")) return true;
    const isNull = (kinds: ReadonlySet<string>): boolean => kinds.size === 1 && kinds.has("null");
    const types = new Set([...left, ...right].map((kind) => (kind === "lookalike" ? "string" : kind)));
    return operator.length === "==".length && types.size > 1 && !isNull(left) && !isNull(right);
  },
};
