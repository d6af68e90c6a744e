import type { Bind, Block, Call, EventOp, ObjectNode, ScopeNode, Site } from "../trace/ops.ts";
import type { State, Variable } from "../trace/state.ts";
import type { Place, Trace, TraceEvent } from "../trace/trace.ts";
import { nodeOf, type Value } from "../trace/values.ts";
import { latestWrite } from "../trace/why.ts";
import type { DialectCore } from "./dialect-core.ts";
import { contentsText, labelOf, shortText } from "./labels.ts";
import { code, type Part, say, type Sentence, shorten, withArticle } from "./sentence.ts";
import { lineNumberIn } from "./source.ts";

/** The most of a value or an expression that a sentence quotes. */
export const QUOTED = 48;
/** How many of a scope's changes a sentence looks back through. The limit keeps the cost of an event constant. */
const LOOK_BACK = 300;
/** The same, for the changes of one step. */
const SAME_STEP = 8;

/** The site of an event. One that has none, such as output, takes that of the running statement; 0 if there is none. */
export function siteOf(trace: Trace, event: TraceEvent): number {
  if (!("site" in event)) return siteAtMoment(trace, event.at);
  // A change that is found as a call ends was made by what called it, so it does not belong to the line that returned.
  const isLate = "since" in event && event.since !== undefined && event.site === trace.siteAt(event.step);
  return isLate && trace.step(event.step).kind === "return" ? siteAtMoment(trace, event.at) : event.site;
}

/** The site of the statement that is running at a moment, or 0. */
export function siteAtMoment(trace: Trace, moment: number): number {
  return trace.stateOf(moment).frame()?.site ?? (trace.stepCount > 0 ? trace.siteAt(trace.stepOf(moment)) : 0);
}

export function objectOf(trace: Trace, value: Value | undefined): ObjectNode | undefined {
  const node = nodeOf(value);
  return node && !trace.isScope(node) ? (trace.node(node) as ObjectNode) : undefined;
}

export const referenceTo = (node: number): Value => ({ kind: "reference", node });

/** A module's own name, or that of any other scope's block. */
export function scopeName(trace: Trace, scope: number): string {
  return (trace.node(scope) as ScopeNode).name ?? trace.blockOf(scope).name;
}

/** The scope of the call, or the module, that a block's scope belongs to. */
export function callScopeOf(trace: Trace, scope: number): number {
  while (trace.blockOf(scope).kind === "block" && trace.parentOf(scope)) scope = trace.parentOf(scope);
  return scope;
}

/** Whether a block has only just been entered, as a loop's body is once its test has passed, and none of it has run. */
export function isUnstartedBlock(state: State, scope: number): boolean {
  const { trace } = state;
  const isNew = trace.blockOf(scope).kind === "block" && trace.firstSeen(scope) === state.step;
  return isNew && state.frame()?.scope === scope && state.fields(scope, 1).length === 0;
}

/** The name that languages give to the module which they were asked to run. */
const MAIN = /^_+main_+$/;

/** A run of a module by its name may load others first, and one of a test runner has no main file of the program's. */
export function isMainScope(trace: Trace, scope: number): boolean {
  if (!trace.isOfModule) return trace.tape.heap.modules[0] === scope;
  const { name = "" } = trace.node(scope) as ScopeNode;
  return trace.isScope(scope) && MAIN.test(name);
}

/**
 * One event, with the phrases that sentences about it are made of.
 *
 * Going back in time makes the trace replay a node from a checkpoint. Ask `before` first and `after` last, and a pass
 * over all events stays linear.
 */
export class Scene<T extends EventOp = EventOp> {
  readonly before: State;
  private top?: number;

  constructor(
    readonly trace: Trace,
    readonly dialect: DialectCore,
    readonly event: TraceEvent<T>,
  ) {
    this.before = trace.stateOf(event.at);
  }

  get after(): State {
    return this.trace.stateOf(this.event.after);
  }

  is<K extends EventOp["op"]>(op: K): this is Scene<Extract<EventOp, { op: K }>> {
    return this.event.op === op;
  }

  get site(): Site {
    return this.trace.site(siteOf(this.trace, this.event));
  }

  /** The block in which the event's code is written. */
  get block(): Block {
    return this.trace.block(this.site.block);
  }

  /** The scope that is running, or 0. */
  get scope(): number {
    return (this.top ??= this.before.frame()?.scope ?? 0);
  }

  /** The scope from which the running code was called, or 0. */
  get caller(): number {
    return this.before.frame(this.withBlocksAround(this.scope).length)?.scope ?? 0;
  }

  /** Whether a scope is the running one, or one around it in the same call. */
  isHere(scope: number): boolean {
    return this.withBlocksAround(this.scope).includes(scope);
  }

  /** The same for the code that made the running call. */
  isCallers(scope: number): boolean {
    return this.withBlocksAround(this.caller).includes(scope);
  }

  /** A scope, and if it is a block, those around it up to its function or module. */
  private withBlocksAround(scope: number): number[] {
    const isBlock = scope !== 0 && this.trace.blockOf(scope).kind === "block";
    return isBlock ? [scope, ...this.withBlocksAround(this.trace.parentOf(scope))] : [scope];
  }

  /** `line 4`, with the file if it is not the event's. */
  line(line: number, file = this.block.file): string {
    const number = lineNumberIn(this.trace, { file }, line);
    return file === this.block.file ? `line ${number}` : `line ${number} of ${this.trace.file(file).path}`;
  }

  lineOf(site: number): string {
    const { line, block } = this.trace.site(site);
    return this.line(line, this.trace.block(block).file);
  }

  source(text: string): Part {
    return code(shorten(text, QUOTED));
  }

  value(value: Value, state = this.before): Part {
    return code(shortText(state, this.dialect, value, QUOTED));
  }

  /** Whether `value` gives a label such as `Node 3`, which says which object it is and not what it holds. */
  isLabelled(value: Value, state = this.before): boolean {
    const label = value.kind === "reference" ? labelOf(state, this.dialect, value.node) : undefined;
    return label !== undefined && label === this.value(value, state).text;
  }

  /** What a value holds, even if it has a label. */
  contents(value: Value, state = this.before): Part {
    return code(contentsText(state, this.dialect, value, QUOTED));
  }

  noun(node: number): Sentence {
    return this.dialect.noun(this.before, node);
  }

  /** A value with its kind, unless it prints with that: `5`, "the list `[1]`", "the function `add`", `Point(x=1)`. */
  thing(value: Value): Sentence {
    const node = nodeOf(value);
    if (!node) return [this.value(value)];
    const { block, shape } = objectOf(this.trace, value) ?? {};
    const noun = this.noun(node);
    const detail = this.detail(node);
    const self = this.before.link(node, "self");
    if (detail && self) return say`the ${noun} ${detail} of ${this.value(self)}`;
    if (detail) return this.showsType(node, detail) ? [detail] : say`the ${noun} ${detail}`;
    if (shape !== "function" || !block) return withArticle(noun);
    const { line, file } = this.trace.block(block);
    return say`the ${noun} from ${this.line(line, file)}`;
  }

  /** As `thing`, for an object that is known to have just been made: "a new list, `[1]`". */
  newThing(node: number): Sentence {
    const detail = this.detail(node);
    if (!detail) return say`a new ${this.noun(node)}`;
    return say`a new ${this.showsType(node, detail) ? "object" : this.noun(node)}, ${detail}`;
  }

  private showsType(node: number, { text }: Part): boolean {
    const { type, name } = this.trace.node(node) as Partial<ObjectNode>;
    return (
      type !== undefined &&
      !name &&
      (text.startsWith(`${type}(`) || text.startsWith(`${type} `) || text.startsWith(`<${type}`))
    );
  }

  /** What tells a node from others of its kind: its name, or its contents. */
  detail(node: number): Part | undefined {
    if (this.trace.isScope(node)) return code(scopeName(this.trace, node));
    const method = this.before.link(node, "self") && objectOf(this.trace, this.before.link(node, "function"));
    const { shape, name = method ? method.name : undefined } = this.trace.node(node) as ObjectNode;
    if (name) return this.dialect.isPlaceholder(name) ? undefined : code(name);
    if (shape === "function") return undefined;
    const hasContents = shape === "sequence" || shape === "set" || shape === "mapping";
    const isBare = !hasContents && !this.before.summary(node) && this.before.fields(node, 1).length === 0;
    return isBare ? undefined : this.value(referenceTo(node));
  }

  /** A value where its kind needs no saying: its contents, or for code, which has none to show, its kind and name. */
  brief(value: Value): Sentence {
    const { shape } = objectOf(this.trace, value) ?? {};
    const isCode = nodeOf(value) !== 0 && (!shape || shape === "function" || shape === "class");
    return isCode ? this.thing(value) : [this.value(value)];
  }

  /** What to call a scope: "`add`", "the lambda", "the module `config`". */
  scopeName(scope: number): Sentence {
    const block = this.trace.blockOf(scope);
    if (block.kind !== "module") return this.dialect.blockName(block);
    return isMainScope(this.trace, scope) ? say`the main file` : say`the module ${code(scopeName(this.trace, scope))}`;
  }

  /** A variable's name, to be coloured by its place. */
  variable({ scope, name }: Variable, text = name): Part {
    return { kind: "variable", text, place: this.placeOf(scope), scope, name };
  }

  private placeOf(scope: number): Place {
    const { kind } = this.trace.blockOf(scope);
    if (kind === "module") return "global";
    if (kind === "class") return "class";
    return this.isHere(scope) ? "local" : "enclosing";
  }

  /** A variable, with as much of where it lives as a reader of the running code needs. `text` may extend its name. */
  label(variable: Variable, text = variable.name): Sentence {
    const { trace } = this;
    const { scope } = variable;
    const name = this.variable(variable, text);
    if (this.isHere(scope)) return [name];
    const block = trace.blockOf(scope);
    if (block.kind === "module" && this.block.file === block.file) return say`the global ${name}`;
    if (isMainScope(trace, scope)) return say`${name} in the main file`;
    if (block.kind === "module") return [this.variable(variable, `${scopeName(trace, scope)}.${text}`)];
    const isOtherRun = this.scope !== 0 && block === trace.blockOf(this.scope);
    return say`${name} in ${isOtherRun && `another ${block.kind === "block" ? "run" : "call"} of `}${this.scopeName(scope)}`;
  }

  /** The call that started a scope. */
  callOf(scope: number): TraceEvent<Call> | undefined {
    const step = this.trace.firstSeen(scope);
    for (const event of this.trace.events(step, step)) {
      return event.op === "call" && event.scope === scope ? event : undefined;
    }
    return undefined;
  }

  /** How each parameter of a call was first bound. */
  arrivals(scope: number): TraceEvent<Bind>[] {
    const found: TraceEvent<Bind>[] = [];
    for (const event of this.trace.changesFrom(scope, 0)) {
      if (event.op !== "bind" || this.trace.site(event.site).role !== "parameter") break;
      found.push(event);
    }
    return found;
  }

  arrival({ scope, name }: Variable): TraceEvent<Bind> | undefined {
    return this.arrivals(scope).find((event) => this.trace.variableOf(event) === name);
  }

  /** Whether a variable is the parameter by which a method got its object. */
  isSelf(variable: Variable): boolean {
    const [first] = this.trace.changesFrom(variable.scope, 0);
    return first?.op === "bind" && first.how === "self" && this.trace.variableOf(first) === variable.name;
  }

  /** The variable's last binding or unbinding before this event, unless that was long ago. */
  recentWrite({ scope, name }: Variable): TraceEvent | undefined {
    return latestWrite(this.before, { node: scope, name }, LOOK_BACK);
  }

  /** Whether this step binds or unbinds a variable, later or earlier than this event. */
  alsoChanges({ scope, name }: Variable, when: "later" | "earlier"): boolean {
    const { trace, event } = this;
    const others = when === "later" ? trace.changesFrom(scope, event.after) : trace.changesBefore(scope, event.at);
    let budget = SAME_STEP;
    for (const other of others) {
      if (other.step !== event.step || budget-- === 0) break;
      if ((other.op === "bind" || other.op === "unbind") && trace.variableOf(other) === name) return true;
    }
    return false;
  }

  /** The variable that an expression stands for in a scope, if the expression is just a name. */
  resolve(text: string | undefined, scope = this.scope): Variable | undefined {
    return text && scope ? this.dialect.resolve(this.before, scope, text) : undefined;
  }

  valueOf(variable: Variable | undefined): Value | undefined {
    return variable && this.before.field(variable.scope, variable.name);
  }
}
