// Finds that a run which was stopped at a limit was in a loop that cannot end. It must never be wrong.
//
// Two turns that took the same path are compared. A variable or object *drifts* if it differs between them, and so does
// whatever a step writes that has read something that drifts. All other steps start each turn from the same values and
// use nothing outside the trace, so they do the same for ever. If no step that drifts has a say in the path, the path
// stays too. Anything that this does not understand is taken to be able to end the loop.
import type { SourceFile } from "../../trace/ops.ts";
import type { Trace } from "../../trace/trace.ts";
import { keyOf, nodeOf, type Value } from "../../trace/values.ts";
import type { Steadiness } from "../dialect-core.ts";
import { dialectOf } from "../dialects.ts";
import { objectOf, QUOTED } from "../scene.ts";
import { code, listOf, say, type Sentence, shorten } from "../sentence.ts";
import { lineNumber, positionOf, sourceAt, sourceLine } from "../source.ts";
import { isInside } from "./evidence.ts";
import { variablesNamed } from "./named.ts";
import { straightStatement } from "./straight.ts";
import { type Deed, repeatingTurns, type Turns } from "./turns.ts";

/** How many values are looked at, in all the objects that the loop reads. */
const MOST_VALUES = 200_000;
/** What follows the test in `for (…; test; update)`. */
const UPDATE = /^\s*;([^();]+)\)/;

/** What one step of a turn touches. Variables go by name alone, which can only make more of them drift. */
interface Footprint {
  step: number;
  reads: Set<string>;
  /** The statement. Of a `for (;;)` header, the update and the test each have a footprint. */
  source: string;
  /** For each name that is read: the objects that it leads to. */
  reaches: Map<string, Set<number>>;
  /** It decides something, or uses an object that could run code. */
  isDelicate: boolean;
  drifts: boolean;
}

class Inquiry {
  private readonly names = new Set<string>();
  private readonly nodes = new Set<number>();
  private valuesLeft = MOST_VALUES;
  private readonly reached = new Map<number, Set<number> | undefined>();

  constructor(
    private readonly trace: Trace,
    private readonly steadiness: Steadiness,
    private readonly turns: Turns,
  ) {}

  isEndless(): boolean {
    const footprints = this.turns.later.flatMap((_, index) => this.footprints(index));
    if (!footprints.every((each) => each !== undefined)) return false;
    for (let size = -1; size < this.names.size + this.nodes.size;) {
      size = this.names.size + this.nodes.size;
      if (!footprints.every((each) => this.spread(each))) return false;
    }
    return true;
  }

  /** Passes drift on through a step. False if the step drifts and could change the path. */
  private spread({ step, source, reads, reaches, isDelicate, drifts }: Footprint): boolean {
    const { trace, names, nodes } = this;
    const isDrifting = (name: string): boolean =>
      names.has(name) || [...(reaches.get(name) ?? [])].some((node) => nodes.has(node));
    if (!drifts && ![...reads].some(isDrifting)) return true;
    if (isDelicate || trace.step(step).kind !== "step" || trace.step(step + 1).kind === "call") return false;
    const statement = straightStatement(source);
    // An index that drifts is on its way to the end of something.
    if (!statement || statement.indexes.some(isDrifting)) return false;
    for (const name of statement.targets) names.add(name);
    for (const name of statement.targets) for (const node of reaches.get(name) ?? []) nodes.add(node);
    return true;
  }

  private footprints(index: number): (Footprint | undefined)[] {
    const { trace, turns } = this;
    const { step, deeds } = turns.later[index]!;
    const source = sourceAt(trace, trace.siteAt(step));
    const test = trace.site(turns.site);
    const update = UPDATE.exec(sourceLine(trace.fileOf(turns.site), test.endLine).slice(test.endColumn - 1))?.[1];
    const isHeader = deeds.some(({ op }) => op.op === "condition" && op.site === turns.site);
    if (!update || !isHeader || trace.step(step).kind !== "step") return [this.footprint(index, source, () => true)];
    const isOfTest = ({ op }: Deed): boolean => isInside(trace.site(op.site), test);
    return [this.footprint(index, update, (deed) => !isOfTest(deed)), this.footprint(index, source, isOfTest)];
  }

  /** Undefined if the step uses anything whose doings the trace does not show. */
  private footprint(index: number, source: string, isWanted: (deed: Deed) => boolean): Footprint | undefined {
    const { trace, turns } = this;
    const { step, deeds } = turns.later[index]!;
    const print: Footprint = {
      step,
      reads: new Set(),
      source,
      reaches: new Map(),
      isDelicate: false,
      drifts: false,
    };
    if (this.steadiness.hasNoReads) {
      const named = variablesNamed(trace, this.steadiness, step, source);
      if (!named) return undefined;
      print.reads = new Set(named.keys());
      print.reaches = named;
    }
    for (const [place, deed] of deeds.entries()) {
      if (!isWanted(deed)) continue;
      const { op, value } = deed;
      const before = turns.earlier[index]!.deeds[place]!;
      const name = op.op === "read" || op.op === "bind" || op.op === "unbind" ? trace.variableOf(op) : undefined;
      if (op.op === "condition") print.isDelicate = true;
      else if (op.op === "mutate") {
        print.drifts = true;
        this.nodes.add(op.node);
        if (before.op.op === "mutate") this.nodes.add(before.op.node);
      } else if (op.op === "read" || op.op === "attribute") {
        if (name) print.reads.add(name);
        if (this.isSteadyCallee(deed) || (op.op === "read" && this.isSteadyCallee(deeds[place + 1], name))) continue;
        const nodes = this.reach(value);
        if (!nodes) return undefined;
        const label = name ?? `.${place}`;
        print.reads.add(label);
        print.reaches.set(label, new Set([...(print.reaches.get(label) ?? []), ...nodes]));
        // To read a field of an object runs none of its code.
        const next = deeds[place + 1]?.op;
        const isForField =
          next?.op === "attribute" && next.found === "instance" && nodeOf(next.subject) === nodeOf(value);
        if (!isForField && [...nodes].some((node) => !this.isContainer(node))) print.isDelicate = true;
      }

      if (value && before.value && keyOf(value) !== keyOf(before.value)) {
        // A name that moves among old objects could come to one that the path depends on.
        if (nodeOf(value) && trace.firstSeen(nodeOf(value)) < turns.earlier[0]!.step) return undefined;
        print.drifts = true;
        if (name) this.names.add(name);
      }
    }
    return print;
  }

  /** Whether a deed fetches a function of the language's that is known to be harmless; of `owner`, if that is given. */
  private isSteadyCallee(deed: Deed | undefined, owner?: string): boolean {
    const { trace, steadiness } = this;
    if (deed?.op.op !== "read" && deed?.op.op !== "attribute") return false;
    const { op } = deed;
    const { name = "", subject } = trace.site(op.site);
    if (op.op === "read") return !owner && !op.scope && steadiness.functions.has(name);
    if (owner && subject !== owner) return false;
    if (op.subject.kind === "plain") return !owner && steadiness.methods.has(name);
    if (this.isContainer(nodeOf(op.subject)))
      return steadiness.appenders.has(name) || (!owner && steadiness.methods.has(name));
    return objectOf(trace, op.subject)?.library === true && steadiness.functions.has(`${subject}.${name}`);
  }

  private isContainer(node: number): boolean {
    const object = objectOf(this.trace, { kind: "reference", node });
    return object !== undefined && !object.base && this.steadiness.containers.has(object.type);
  }

  /** The objects that a value leads to. Undefined if one of them has more inside than the trace holds. */
  private reach(start: Value | undefined): Set<number> | undefined {
    if (start?.kind === "plain") return new Set();
    if (start?.kind !== "reference") return undefined;
    if (!this.reached.has(start.node)) this.reached.set(start.node, this.walk(start.node));
    return this.reached.get(start.node);
  }

  private walk(start: number): Set<number> | undefined {
    const { trace } = this;
    const state = trace.stateAt(this.turns.later.at(-1)!.step);
    const nodes = new Set([start]);
    for (const node of nodes) {
      const object = objectOf(trace, { kind: "reference", node });
      // A function of the program shows what it does when it is called.
      if (object?.shape === "function" && object.block) continue;
      const isOwn = object?.shape === "instance" && !object.library && !object.base;
      if (!(isOwn || this.isContainer(node)) || state.omitted(node) > 0) return undefined;
      if ((this.valuesLeft -= 1 + state.length(node)) < 0) return undefined;
      const entries = state.entries(node).flatMap(({ key, value }) => (value ? [key, value] : [key]));
      for (const value of [...state.items(node), ...entries, ...state.fields(node).map(([, each]) => each)]) {
        if (value.kind === "reference") nodes.add(value.node);
        else if (value.kind !== "plain") return undefined;
      }
    }
    return nodes;
  }
}

/** The variables that these tests read in a turn, other than functions. */
function variablesTested(trace: Trace, { later }: Turns, tests: number[]): string[] {
  const { steadiness } = dialectOf(trace);
  const namedBy = (test: number): string[] => [
    ...(variablesNamed(trace, steadiness!, later.at(-1)!.step, sourceAt(trace, test))?.keys() ?? []),
  ];
  if (steadiness?.hasNoReads) return [...new Set(tests.flatMap(namedBy))];
  const names = later
    .flatMap(({ deeds }) => deeds)
    .flatMap(({ op, value }) => {
      if (op.op !== "read" || !op.scope || objectOf(trace, value)?.shape === "function") return [];
      const site = trace.site(op.site);
      const isTested = (test: number): boolean =>
        trace.fileOf(test) === trace.fileOf(op.site) && isInside(site, trace.site(test));
      return site.name && tests.some(isTested) ? [site.name] : [];
    });
  return [...new Set(names)];
}

function sentenceFor(trace: Trace, turns: Turns): Sentence | undefined {
  const own = variablesTested(trace, turns, [turns.site]);
  const tests = turns.later.flatMap(({ deeds }) => deeds.flatMap(({ op }) => (op.op === "condition" ? [op.site] : [])));
  const names = own.length > 0 ? own : variablesTested(trace, turns, tests);
  // A loop that tests no variable at all was written to go on, and its later turns may be what the reader wants.
  if (names.length === 0) return undefined;
  const position = positionOf(trace, turns.site);
  const test = code(shorten(sourceAt(trace, turns.site), QUOTED));
  const result =
    own.length > 0 ? say`${test} stays ${String(!trace.testAt(turns.site)!.inverted)}` : "each turn goes the same way";
  const loop = say`The loop on line ${lineNumber(position)}${trace.files.length > 1 && ` of ${position.file}`}`;
  return say`${loop} never ends, short of an error: nothing changes ${listOf(names.map(code))} from turn to turn, so ${result}.`;
}

function findEndlessLoop(trace: Trace): Sentence | undefined {
  const { steadiness } = dialectOf(trace);
  if (!steadiness || trace.tape.stacks.threadIds.length > 1) return undefined;
  for (const { module } of trace.all("import"))
    if (steadiness.interrupters.has(module.split(".")[0]!)) return undefined;
  // A trace without reads has no imports either, so the text has to show what could interrupt.
  const wordsOf = ({ source }: SourceFile): string[] => dialectOf(trace).splitNames(source);
  if (steadiness.hasNoReads && trace.files.flatMap(wordsOf).some((word) => steadiness.interrupters.has(word)))
    return undefined;
  for (const turns of repeatingTurns(trace)) {
    if (new Inquiry(trace, steadiness, turns).isEndless()) return sentenceFor(trace, turns);
  }
  return undefined;
}

const FOUND = new WeakMap<Trace, Sentence | undefined>();

/** Says that the run was stopped in a loop that cannot end, if that is certain. */
export function endlessLoopOf(trace: Trace): Sentence | undefined {
  if (trace.end?.reason !== "limit") return undefined;
  if (!FOUND.has(trace)) FOUND.set(trace, findEndlessLoop(trace));
  return FOUND.get(trace);
}
