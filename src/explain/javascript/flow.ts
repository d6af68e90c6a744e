// Calls, callbacks, pauses, errors and imports.
import { isPartial } from "../../trace/only.ts";
import type { JavaScriptKeyword } from "../../trace/keywords/javascript.ts";
import type { Call, Import, Raise, Resume, Return, Yield } from "../../trace/ops.ts";
import { nodeOf } from "../../trace/values.ts";
import type { Telling } from "../dialect.ts";
import {
  ENDINGS,
  type Endings,
  errorText,
  MOST_KEEPERS,
  type Pauses,
  returnStatement,
  tellCall,
  tellResume,
  tellReturn,
  tellYield,
} from "../events/flow.ts";
import { withSurprises } from "../events/target.ts";
import { IMPORTS, type Imports, tellImport } from "../events/world.ts";
import { objectOf, type Scene } from "../scene.ts";
import { code, type Phrase, prose, say, type Sentence } from "../sentence.ts";
import { wordingOf } from "../wording.ts";

/** How many holders of a function are looked at, to see whether it is in what a call returns. */
const GLANCE = 4;

/** Why a queued callback runs now, and not before. */
const TURNS: Record<string, string> = {
  setTimeout: "A timer waits until the running code and all promise callbacks have finished.",
  setInterval: "A timer waits until the running code and all promise callbacks have finished.",
  setImmediate: "It waited until the running code and all promise callbacks had finished.",
  nextTick: "It runs as soon as the running code has finished.",
  queueMicrotask: "A microtask runs as soon as the running code has finished, ahead of any timer.",
};
const PROMISE_TURN = "Its promise has settled, and it runs once the running code has finished, ahead of any timer.";

export function tellJavaScriptCall(scene: Scene<Call>): Telling {
  const { event, trace } = scene;
  const name = scene.scopeName(event.scope);
  const { by, queued, from } = event;
  if (queued && by) {
    const statement = say`${name} runs now. ${code(by)} on ${scene.lineOf(queued)} queued it.`;
    return withSurprises(statement, wordingOf(TURNS, by) ?? PROMISE_TURN);
  }
  if (by === "getter" || by === "setter") return withSurprises(say`The ${by} ${name} runs, and gets a new scope.`);
  const site = from ? trace.site(from) : undefined;
  if (site?.role === "new" || site?.role === "super") {
    const caller = site.role === "new" ? say`${code("new")} on ${scene.lineOf(from!)}` : code("super()");
    return withSurprises(say`${caller} calls the constructor ${name}, which gets a new scope.`);
  }
  if (site?.role === "decorator")
    return withSurprises(say`The decorator on ${scene.lineOf(from!)} calls ${name} as its class is defined.`);
  if (site?.role === "dispose")
    return withSurprises(
      say`The block ends, so ${code("using")} on ${scene.lineOf(from!)} disposes of ${code(site.subject ?? "")} by calling ${name}.`,
    );
  const unseen = isPartial(scene.trace) ? "Code outside what was recorded" : "The runtime";
  if (!scene.scope) return withSurprises(say`${by ? code(by) : unseen} calls ${name}, which gets a new scope.`);
  return tellCall(scene);
}

/** The functions that keep a call's scope. The trace keeps every one that the call made, so only those in reach count. */
function keepersInReach({ trace, event, before, after }: Scene<Return>): number[] {
  const returned = nodeOf(event.value);
  const isReturned = (node: number): boolean =>
    node === returned || before.objectsHolding(node, GLANCE).includes(returned);
  return before
    .keepers(event.scope, MOST_KEEPERS)
    .filter((node) => !trace.isScope(node) && (isReturned(node) || after.isReachable(node)));
}

const JAVASCRIPT_ENDINGS: Endings<JavaScriptKeyword<"returnHow">> = {
  ...ENDINGS,
  rejected: (_, name) => say`${name} does not handle the error, so its promise is rejected.`,
};

function endingOf(scene: Scene<Return>): Sentence {
  const { trace, event, site } = scene;
  const name = scene.scopeName(event.scope);
  const from = scene.callOf(event.scope)?.from;
  const isConstructor = event.how === "implicit" && from !== undefined && /^(?:new|super)$/.test(trace.site(from).role);
  if (isConstructor) return say`The constructor ${name} is done, and its ${code("this")} is the result.`;
  const isAsync = site.role === "async-return" || site.role === "async-end";
  const isFamiliar = event.how === undefined || wordingOf(JAVASCRIPT_ENDINGS, event.how) !== undefined;
  const isResolved = isAsync && isFamiliar && event.how !== "rejected";
  if (!isResolved) return returnStatement(scene, JAVASCRIPT_ENDINGS);
  return say`${name} ends, and its promise is resolved with ${event.value ? scene.thing(event.value) : "its result"}.`;
}

export const tellJavaScriptReturn = (scene: Scene<Return>): Telling =>
  tellReturn(scene, endingOf(scene), keepersInReach(scene));

const operandOf = (scene: Scene<Yield>): Phrase => (scene.site.subject ? scene.source(scene.site.subject) : "a value");

const PAUSES: Pauses<JavaScriptKeyword<"yieldHow">> = {
  delegate: (scene, name) => say`${name} pauses, and passes on all that ${operandOf(scene)} yields.`,
  await(scene, name) {
    const awaited = say`${scene.site.role === "for-await" && "the next turn over "}${operandOf(scene)}`;
    const isReady = scene.event.value?.kind === "plain";
    return prose(
      say`${name} pauses to wait for ${awaited}, and other code runs meanwhile.`,
      isReady && say`That is no promise, but ${code("await")} pauses all the same.`,
    );
  },
};

export const tellJavaScriptYield = (scene: Scene<Yield>): Telling => tellYield(scene, PAUSES);

export function tellJavaScriptResume(scene: Scene<Resume>): Telling {
  const { event, site } = scene;
  const { value } = event;
  if (site.role !== "await") return tellResume(scene, value?.kind !== "plain" || value.type !== "undefined");
  const name = scene.scopeName(event.scope);
  const result = value && say`, and gives ${scene.thing(value)}`;
  return withSurprises(
    say`${name} continues. The ${code("await")} on line ${site.line} queued it${result}.`,
    !value && say`What it waited for was rejected.`,
  );
}

/** The first release gave these failures no role of their own, so its traces have only V8's words for them. */
const UNMARKED = new Map([
  ["Assignment to constant variable.", "constant"],
  ["Maximum call stack size exceeded", "overflow"],
]);

function causeOf(scene: Scene<Raise>): Sentence | undefined {
  const { event, site } = scene;
  const { callee, type, message = "" } = event;
  if (callee) {
    const called = scene.source(site.name ? `${site.subject}.${site.name}` : (site.subject ?? ""));
    return say`${called} is ${scene.thing(callee)}, which cannot be called.`;
  }
  const role = site.role === "throw" ? site.role : (UNMARKED.get(message) ?? site.role);
  if (role === "constant" && type === "TypeError")
    return say`A ${code("const")} or an import cannot be given another value, though the object that it names can change.`;
  if (type === "SuppressedError" && role !== "throw")
    return say`A disposal failed while another error was on its way. That one is its ${code("suppressed")}, and the disposal's is its ${code("error")}.`;
  if (role === "overflow") return say`Too many calls are waiting at once. The recursion may never reach its end.`;
  return undefined;
}

export function tellJavaScriptRaise(scene: Scene<Raise>): Telling {
  const { value } = scene.event;
  const isError = !value || objectOf(scene.trace, value)?.base === "exception";
  const error = isError ? errorText(scene.event) : scene.thing(value);
  const { role } = scene.site;
  if (role === "library")
    return { sentence: say`Code that is not recorded throws ${error}, and nothing catches it.`, weight: "error" };
  if (role === "rejection") {
    // Node hands over a reason that is no error only inside an error of its own.
    const reason = /^This error originated .* with the reason "(.*)"\.$/s.exec(scene.event.message ?? "")?.[1];
    const what = reason === undefined ? error : scene.source(reason);
    return { sentence: say`A promise was rejected with ${what}, and no ${code("catch")} handles it.`, weight: "error" };
  }
  return { sentence: prose(say`This throws ${error}.`, causeOf(scene)), weight: "error" };
}

const tellLibrary = ({ event }: Scene<Import>): Telling => ({
  sentence: say`${code(event.module)} is a library. Its code is not recorded.`,
  weight: "routine",
});

const JAVASCRIPT_IMPORTS: Imports<JavaScriptKeyword<"importHow">> = {
  missing: IMPORTS.missing,
  cached(scene) {
    const { own, path = "" } = scene.event;
    if (!own) return tellLibrary(scene);
    return withSurprises(
      say`${code(path)} was loaded before, and does not run again. All who import it share its variables.`,
    );
  },
  cycle: ({ event }) => ({
    sentence: say`${code(event.path ?? "")} has not finished, since the imports form a cycle. What it has yet to define is not there now.`,
    weight: "surprise",
  }),
  ran(scene) {
    const { own, module, path = "" } = scene.event;
    if (!own) return tellLibrary(scene);
    if (scene.site.role !== "import") return IMPORTS.ran(scene);
    return withSurprises(
      say`${code(module)} is ${code(path)}. Imports are loaded before the first line of this file runs.`,
    );
  },
};

export const tellJavaScriptImport = (scene: Scene<Import>): Telling => tellImport(scene, JAVASCRIPT_IMPORTS);
