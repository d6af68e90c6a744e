// Which of Python's own surprises rest on more than an event's outline.
import type { Bind, Mutate, Read } from "../../trace/ops.ts";
import { ALWAYS, type Doubts, type Screening } from "../dialect.ts";
import { targetOf } from "../events/target.ts";
import type { Scene } from "../scene.ts";
import { mayDiffer } from "../screen/comparisons.ts";
import { sourceLine } from "../source.ts";
import { rowCopyRemark } from "./arrays/sharing.ts";
import { tellLongerText } from "./bindings.ts";
import { declarationIn, variableIn } from "./names.ts";
import { mayOutlastTest } from "./test-runs.ts";
import { trapIn } from "./traps/index.ts";
import { tellSharedNext } from "./traps/iterators.ts";
import { throughView } from "./views.ts";

/** The roles at which a binding has no surprise but the common ones, and those of `trapIn`. */
const PLAIN_ROLES = /^(?:assignment|augmented|loop|walrus|with|parameter)$/;

/** The types, with their subclasses, of which it is a surprise to be a view or a copy. */
const VIEWS = new Set(["ndarray", "DataFrame", "Series"]);

function aboutRead({ trace, event, block, site }: Scene<Read>): Doubts | undefined {
  if (!event.scope || event.miss) return undefined;
  const key = trace.variableOf(event);
  const owner = trace.blockOf(event.scope);
  const role = variableIn(owner, key)?.role;
  const isOuter = owner !== block && !declarationIn(block, key);
  if (isOuter && role === "loop" && block.kind !== "comprehension") return ALWAYS;
  const mayBeNext = sourceLine(trace.fileOf(event.site), site.line).includes("next(");
  const mayBeImported = trace.files.length > 1 && owner.kind === "module" && (role === "import" || !role);
  const mayBeTrap = mayBeImported || (owner !== block && block.kind === "comprehension");
  const hasNamesake =
    isOuter && trace.blocks.some((each) => each !== owner && each.kind === "function" && variableIn(each, key));
  const test = (scene: Scene): unknown =>
    (mayBeNext && tellSharedNext(scene as Scene<Read>)?.weight === "surprise") ||
    (mayBeTrap && trapIn(scene)) ||
    (hasNamesake && scene.caller && trace.blockOf(scene.caller) !== owner && scene.before.field(scene.caller, key));
  const isTested = mayBeNext || mayBeTrap || hasNamesake;
  const restsOnValue = isOuter && (owner.kind === "module" || block.kind !== "comprehension");
  return isTested || restsOnValue ? { restsOnValue, test: isTested ? test : undefined } : undefined;
}

function aboutBind(first: Scene<Bind>): Doubts | undefined {
  const { trace, event, site } = first;
  if (mayOutlastTest(first)) return { test: trapIn };
  const { value } = event;
  const isObject = value.kind !== "plain";
  if (!PLAIN_ROLES.test(site.role) || (event.how === "default" && isObject)) return ALWAYS;
  if (isObject && site.role !== "parameter" && /\bvars\(|__dict__/.test(site.subject ?? "")) return ALWAYS;
  const owner = trace.blockOf(event.scope);
  const role = variableIn(owner, trace.variableOf(event))?.role;
  const mayBeImported = trace.files.length > 1 && owner.kind === "module" && site.role !== "loop" && role !== "loop";
  const mayBeCached = isObject && site.role !== "loop" && site.role !== "parameter" && site.subject?.endsWith(")");
  if (site.role === "augmented" && value.kind === "plain" && value.type === "str") {
    const hasTwin = (scene: Scene<Bind>): unknown => tellLongerText(scene, "", scene.valueOf(targetOf(scene)));
    return { test: (scene) => hasTwin(scene as Scene<Bind>) || trapIn(scene) };
  }
  return mayBeImported || mayBeCached || owner.name === "<genexpr>" ? { test: trapIn } : undefined;
}

function aboutMutate(first: Scene<Mutate>): Doubts | undefined {
  const { trace, event } = first;
  if (event.how === "shared" || rowCopyRemark(first)) return ALWAYS;
  if (!trace.files.some(({ source }) => /__hash__|unsafe_hash|memoryview|getbuffer/.test(source))) return undefined;
  return { test: (scene) => trapIn(scene) ?? throughView(scene as Scene<Mutate>) };
}

export const screening: Screening = {
  doubtsAbout(scene) {
    if (scene.is("read")) return aboutRead(scene);
    if (scene.is("bind")) return aboutBind(scene);
    if (scene.is("mutate")) return aboutMutate(scene);
    return scene.is("attribute") && scene.event.via === "property" ? ALWAYS : undefined;
  },
  mayBeView: ({ type, base = type }) => VIEWS.has(base),
  mayMislead(operator, left, right) {
    if (!operator.startsWith("is")) return mayDiffer(left, right, "str");
    const isNone = (kinds: ReadonlySet<string>): boolean => kinds.size === 1 && kinds.has("NoneType");
    return left.has("display") || right.has("display") || !(isNone(left) || isNone(right));
  },
};
