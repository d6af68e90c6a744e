// How a variable or an object came to be what it is.
import { isOutside } from "../trace/only.ts";
import type { Attribute } from "../trace/ops.ts";
import { pointee } from "../trace/places.ts";
import type { State, Variable } from "../trace/state.ts";
import type { TestCase } from "../trace/suite.ts";
import type { Trace, TraceEvent } from "../trace/trace.ts";
import { nodeOf, type Value } from "../trace/values.ts";
import { causesOf, type Slot, valueIn } from "../trace/why.ts";
import type { Path, PathPart } from "./dialect-core.ts";
import { QuestionError } from "./dialect.ts";
import { dialectOf } from "./dialects.ts";
import { originSentence, sharedAround, sharingOf } from "./holders.ts";
import { isMainScope, objectOf, scopeName } from "./scene.ts";
import { code, say, type Sentence, toText } from "./sentence.ts";
import { qualifiedName } from "./sharing.ts";
import type { Position } from "./source.ts";
import { tell } from "./tell.ts";
import { callsOn, unwatchedIn } from "./unwatched.ts";

/** The most of a value that an error quotes. */
const QUOTED_IN_ERROR = 60;

/** The answer to `why`. Pass each of its `changes` to `tell` for its sentence. */
export interface Answer {
  state: State;
  value: Value;
  /** The slots by which the expression reaches the value. */
  path: Slot[];
  changes: TraceEvent[];
  /** The methods that were called on it, or on objects inside it, where those are not watched. */
  calls: TraceEvent[];
  /** What is uncertain in the way to the value. */
  caveat?: Sentence;
}

interface Entry {
  step: number;
  file: string;
  cell?: number;
  line: number;
  test?: string;
  /** It happened in what `--only` left out. The place is only where it was found. */
  outside?: true;
  text: string;
}

function entryAt(step: number, { file, cell, line }: Position, test: TestCase | undefined): Omit<Entry, "text"> {
  return { step, file, ...(cell && { cell }), line, ...(test && { test: test.name }) };
}

/** An answer as the command's JSON and the library give it. This is a public format. */
export function reportOf({ state, value, path, changes, calls, caveat }: Answer): {
  value: string;
  holders?: string[];
  holdersLeftOut?: number;
  origins?: Entry[];
  caveats?: string[];
  calls?: Entry[];
  changes: (Entry & { kind: string })[];
} {
  const { trace } = state;
  const sharing = sharingOf(state, value, path);
  const caveats = [...(caveat ? [caveat] : []), ...sharedAround(state, path), ...(sharing?.caveats ?? [])];
  return {
    value: dialectOf(trace).print(state, value),
    ...(sharing && {
      holders: sharing.holders,
      holdersLeftOut: sharing.leftOut,
      origins: sharing.origins.map((origin) => {
        return {
          ...entryAt(origin.step, origin, trace.caseOf(origin.step)),
          ...(origin.isOutside && { outside: true as const }),
          text: toText(originSentence(origin)),
        };
      }),
    }),
    ...(caveats.length > 0 && { caveats: caveats.map(toText) }),
    ...(calls.length > 0 && {
      calls: calls.map((event) => {
        const told = tell(trace, event);
        return { ...entryAt(event.step, told, trace.caseOf(event.step)), text: toText(told.sentence) };
      }),
    }),
    changes: changes.map((event) => {
      const told = tell(trace, event);
      return {
        ...entryAt(event.step, told, trace.suite.caseAt(event.at)),
        ...(isOutside(trace, event) && { outside: true as const }),
        kind: event.op,
        text: toText(told.sentence),
      };
    }),
  };
}

/** Every binding and unbinding of a variable up to a state, oldest first. */
export function variableHistory({ trace, moment }: State, { scope, name }: Variable): TraceEvent[] {
  const events = [...trace.changesBefore(scope, moment)].reverse();
  return events.filter((event) => (event.op === "bind" || event.op === "unbind") && trace.variableOf(event) === name);
}

/** Each time a variable was bound to an object, and every mutation of it or inside it, up to a state, oldest first. */
export function objectHistory(state: State, node: number, most = Infinity): TraceEvent[] {
  const changes = causesOf(state, [], { kind: "reference", node }, false, most);
  return [...state.trace.bindingsTo(node, state.moment), ...changes].sort((a, b) => a.at - b.at);
}

/** The variable that the running code would mean, or else one of that name in a call that is waiting. */
function findVariable(state: State, name: string): Variable | undefined {
  const dialect = dialectOf(state.trace);
  const scopes = [
    ...state
      .stack()
      .map(({ scope }) => scope)
      .reverse(),
    ...state.modules().filter((scope) => isMainScope(state.trace, scope)),
  ];
  const variables = scopes.map((scope) => dialect.resolve(state, scope, name));
  // A local that has no value yet still hides the rest.
  const [first] = variables;
  if (first && state.trace.blockOf(first.scope).kind !== "module" && !state.field(first.scope, first.name))
    return undefined;
  return variables.find((variable) => variable && state.field(variable.scope, variable.name));
}

/**
 * `add.items` or `shop.config.DEFAULTS`, as `seenBy` writes them: the newest scope of that name that has the variable.
 * The path that comes back starts at that variable.
 */
function findQualified(state: State, { name, parts }: Path): [Variable, Path] | undefined {
  const { trace } = state;
  const scopes = [...state.nodes()].filter((node) => trace.isScope(node));
  for (const [index, part] of parts.entries()) {
    if (!("attribute" in part)) break;
    const scope = scopes.findLast((each) => scopeName(trace, each) === name && state.field(each, part.attribute));
    name += part.text;
    if (scope)
      return [
        { scope, name: part.attribute },
        { name, parts: parts.slice(index + 1) },
      ];
  }
  return undefined;
}

/** A run of a test suite has no main file. There a bare name is any module's global, if all that have one agree. */
function findInModules(state: State, name: string, when: string): Variable | undefined {
  const found = state.modules().flatMap((scope) => (state.field(scope, name) ? [{ scope, name }] : []));
  const values = new Set(found.map(({ scope }) => nodeOf(state.field(scope, name)) || -scope));
  const isImported = ({ scope }: Variable): boolean =>
    state.trace.blockOf(scope).variables.some((each) => each.name === name && each.role === "import");
  if (values.size <= 1) return found.find((each) => !isImported(each)) ?? found[0];
  const names = found.map((each) => `\`${qualifiedName(state.trace, each)}\``).join(", ");
  throw new QuestionError(`several modules have a \`${name}\` ${when}. Ask for one of ${names}`);
}

/** A part of an array or table, with the writes to the whole after which that part was different. */
function elementOf(state: State, path: Slot[], node: number, parts: PathPart[]): Answer | undefined {
  const { trace, moment } = state;
  const textIn = (each: State): string | undefined => dialectOf(trace).elementIn?.(each, node, parts);
  const text = textIn(state);
  if (text === undefined) return undefined;
  const value: Value = { kind: "plain", type: "element", text };
  const all = [...trace.changesBefore(node, moment)].reverse();
  const texts = [...all.map(({ at }) => textIn(trace.stateOf(at))), text];
  const writes = all.filter((_, index) => texts[index] !== texts[index + 1]);
  const changes = [...causesOf(state, path, value), ...writes].sort((a, b) => a.at - b.at);
  return { state, value, path, changes, calls: [] };
}

/** The trace lacks the variables of a library's module, such as `sys.path`, but has each object that was read from one. */
function lastReadOf(state: State, module: Value, name: string): TraceEvent<Attribute> | undefined {
  const { trace, step, moment } = state;
  if (objectOf(trace, module)?.type !== "module") return undefined;
  let last: TraceEvent<Attribute> | undefined;
  for (const event of trace.events(trace.firstSeen(nodeOf(module)), step)) {
    if (event.at >= moment) break;
    if (event.op === "free" && event.node === nodeOf(last?.value)) last = undefined;
    if (event.op !== "attribute" || nodeOf(event.subject) !== nodeOf(module)) continue;
    if (trace.site(event.site).name === name) last = event;
  }
  return nodeOf(last?.value) ? last : undefined;
}

function follow(state: State, variable: Variable, { name, parts }: Path, when: string): Answer {
  const dialect = dialectOf(state.trace);
  const slots: Slot[] = [{ node: variable.scope, name: variable.name }];
  let value = valueIn(state, slots[0]!)!;
  let text = name;
  let caveat: Sentence | undefined;
  /** Moves to what a pointer leads to, if there is something. */
  const enter = (offset?: number): boolean => {
    const target = value.kind === "pointer" && pointee(state, value, offset);
    if (!target) return false;
    slots.push(...target.slots);
    value = target.value;
    return true;
  };
  const isAlias = (): boolean => value.kind === "pointer" && value.alias === true;
  for (const [index, part] of parts.entries()) {
    const key = value.kind === "pointer" && pointee(state, value) && dialect.keyOfTarget?.(value, part);
    if (key) {
      value = key;
      text += part.text;
      continue;
    }
    if (value.kind === "pointer" && dialect.isWholeTarget?.(value, part) && enter()) {
      text += part.text;
      continue;
    }
    if (isAlias()) enter();
    if ("attribute" in part) enter();
    else if (part.index !== undefined && enter(part.index)) {
      text += part.text;
      continue;
    }
    const node = value.kind === "pointer" ? 0 : nodeOf(value);
    const slot = node ? dialect.locate(state, node, part) : undefined;
    if (!slot) {
      const element = node !== 0 && !state.trace.isScope(node) && elementOf(state, slots, node, parts.slice(index));
      if (element) return element;
      const read = "attribute" in part ? lastReadOf(state, value, part.attribute) : undefined;
      if (read?.value) {
        text += part.text;
        caveat = say`${code(text)} is a library's variable, and this is the object that it had at step ${String(read.step)}.`;
        value = read.value;
        continue;
      }
      const cut = node && state.omitted(node) > 0 ? ", which was cut short at capture" : "";
      const shown = dialect.print(state, value, { width: QUOTED_IN_ERROR });
      const isText = node !== 0 && dialect.elementIn && state.summary(node) !== undefined;
      const advice = isText ? `. Ask for \`${text}\` to see each write to it` : "";
      throw new QuestionError(
        `the trace has no stored \`${text}${part.text}\` ${when}: \`${text}\` is ${shown}${cut}${advice}`,
      );
    }
    slots.push(slot);
    value = valueIn(state, slot)!;
    text += part.text;
  }
  if (isAlias()) enter();
  const changes = causesOf(state, slots, value, dialect.storesInPlace);
  const calls = callsOn(state, unwatchedIn(state, dialect, nodeOf(value)));
  return { state, value, path: slots, changes, calls, caveat };
}

/** Why an expression has its value after a step, or at the end. Throws a `QuestionError` if it has none. */
export function why(trace: Trace, expression: string, step = trace.stepCount): Answer {
  const path = dialectOf(trace).parsePath(expression);
  const when = step === trace.stepCount ? "at the end of the run" : `at step ${step}`;
  const state = trace.stateAt(step);
  // After a return its scope is gone, but whoever asks about that step may well mean its variables.
  const isLeaving = step > 0 && ["return", "yield"].includes(trace.step(step).kind);
  let failure: QuestionError | undefined;
  const states = isLeaving ? [state, trace.stateAt(step - 1)] : [state];
  // Where a run ends with `main`, its variables hide the globals to the last.
  if (!state.frame() && dialectOf(trace).storesInPlace) states.reverse();
  for (const each of states) {
    const variable = findVariable(each, path.name);
    try {
      const spared = variable && !state.frame() ? dialectOf(trace).lastUse?.(each, variable) : undefined;
      if (variable) return follow(spared ?? each, variable, path, when);
    } catch (error) {
      if (!(error instanceof QuestionError)) throw error;
      failure ??= error;
    }
  }
  const qualified = findQualified(state, path);
  if (qualified) return follow(state, ...qualified, when);
  const global = !failure && trace.isOfModule && findInModules(state, path.name, when);
  if (global) return follow(state, global, path, when);
  throw (
    failure ?? new QuestionError(`no variable \`${path.name}\` has a value ${when}${lastSeen(trace, path.name, step)}`)
  );
}

/** Where to look instead: the last binding of such a name up to a step, or else the first after it. */
function lastSeen(trace: Trace, name: string, step: number): string {
  let found: TraceEvent | undefined;
  for (const event of trace.events()) {
    if (found && event.step > step) break;
    if (event.op === "bind" && trace.variableOf(event) === name) found = event;
  }
  return found ? `; one is bound at step ${found.step}` : "";
}
