// What is particular to a run of tests: fixtures, objects that outlast a test, and the runners' long messages.
import { isOutside } from "../../trace/only.ts";
import type { Bind, Raise } from "../../trace/ops.ts";
import type { TraceEvent } from "../../trace/trace.ts";
import { nodeOf } from "../../trace/values.ts";
import { nodesInside } from "../../trace/why.ts";
import type { Scene } from "../scene.ts";
import { code, say, type Sentence } from "../sentence.ts";
import { sourceLine } from "../source.ts";

/** How many objects inside an argument are asked for their last change. */
const MOST_INSIDE = 50;
/** How many lines above a `def` are searched for its decorators. */
const MOST_DECORATOR_LINES = 12;

/** Whether the `def` at this site is under `@pytest.fixture`. */
export function isFixture({ trace, event, site }: Scene<Bind>): boolean {
  const file = trace.fileOf(event.site);
  for (let line = site.line - 1; line > Math.max(0, site.line - MOST_DECORATOR_LINES); line--) {
    const text = sourceLine(file, line).trim();
    if (text === "" || text.startsWith("@")) return /^@(?:pytest(?:_asyncio)?\.)?fixture\b/.test(text);
  }
  return false;
}

/** Whether the runner itself may have passed this argument to a test or a fixture. */
export const mayOutlastTest = ({ trace, event, site }: Scene<Bind>): boolean =>
  site.role === "parameter" && !event.how && nodeOf(event.value) !== 0 && trace.suite.cases.length > 0;

/** That what a test or fixture is handed has been changed during an earlier test. */
export function earlierTestRemark(scene: Scene<Bind>): Sentence | undefined {
  const { trace, event, before } = scene;
  const test = mayOutlastTest(scene) && !scene.caller && trace.caseOf(event.step);
  if (!test) return undefined;
  const node = nodeOf(event.value);
  if (trace.isScope(node) || /^(?:self|cls)$/.test(scene.site.name ?? "")) return undefined;
  // What a fixture does to an object before it hands that over only builds it.
  let handedOver: number | undefined;
  for (const binding of trace.bindingsTo(node, event.at)) {
    if (binding.op !== "bind" || binding.how || trace.site(binding.site).role !== "parameter") continue;
    handedOver = binding.at;
    break;
  }
  if (handedOver === undefined) return undefined;
  let last: TraceEvent | undefined;
  for (const inner of nodesInside(before, node, MOST_INSIDE)) {
    const [change] = trace.changesBefore(inner, test.start);
    if (change && change.at > (last?.at ?? handedOver)) last = change;
  }
  const earlier = last && trace.suite.caseAt(last.at);
  if (last?.op !== "mutate" || last.how === "unseen" || isOutside(trace, last) || !earlier) return undefined;
  return say`An earlier test had this same ${scene.noun(node)}: ${scene.lineOf(last.site)} changed it during ${code(earlier.name)}.`;
}

/** After a first line that shows both sides, a runner draws their difference, which cannot be read as one line. */
export function withoutDifference(event: Raise): Raise {
  const [first = "", ...rest] = event.message?.split("\n") ?? [];
  const isComparison = event.type === "AssertionError" && rest.length > 0 && /^assert | != /.test(first);
  return isComparison ? { ...event, message: first } : event;
}
