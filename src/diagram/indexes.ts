// The cells that a step read, and the cells at which the running code's index variables stand. A trace records neither,
// so both are worked out from the source and the recorded values. What cannot be worked out for certain gets no mark.
import type { PathPart } from "../explain/dialect-core.ts";
import { type Dialect, QuestionError } from "../explain/dialect.ts";
import { sourceAt, sourceLine } from "../explain/source.ts";
import type { State, Variable } from "../trace/state.ts";
import type { Trace } from "../trace/trace.ts";
import { keyOf, nodeOf, type Value } from "../trace/values.ts";
import { type Slot as Place, valueIn } from "../trace/why.ts";
import type { Changes } from "./changes.ts";
import { append, entryId, fieldId, itemId, type Marker } from "./model.ts";
import {
  type Access,
  type Factor,
  soleFactor,
  type Subscript,
  subscriptAt,
  subscriptsIn,
  type Sum,
} from "./subscripts.ts";

const MOST_READS = 64;
/** Of one function. */
const MOST_SUBSCRIPTS = 48;
const WHOLE = /^-?\d{1,9}$/;
/** After one of these, the rest of a line may not run, or may see other values. */
const UNSURE = /&&|\|\||\?|\+\+|--|\b(?:and|or)\b/;

const idOf = (place: Place): string => {
  if ("index" in place) return itemId(place.node, place.index);
  return "key" in place ? entryId(place.node, keyOf(place.key)) : fieldId(place.node, place.name);
};

/** Works out accesses in one scope at one moment. */
class Evaluator {
  constructor(
    private readonly dialect: Dialect,
    private readonly state: State,
    private readonly scope: number,
  ) {}

  variable(name: string): Variable | undefined {
    return this.dialect.resolve(this.state, this.scope, name);
  }

  /** The slot that each part leads to, as far as that is known, and the value in the last if all are. */
  follow({ name, parts }: Access): { places: Place[]; value?: Value } {
    const variable = this.variable(name);
    let value = variable && this.state.field(variable.scope, variable.name);
    const places: Place[] = [];
    for (const part of parts) {
      const place = value && nodeOf(value) ? this.locate(value, part) : undefined;
      if (!place) return { places };
      places.push(place);
      value = valueIn(this.state, place);
    }
    return { places, value };
  }

  private locate(holder: Value, part: Access["parts"][number]): Place | undefined {
    const { dialect, state } = this;
    const node = nodeOf(holder);
    const offset = holder.kind === "pointer" ? holder.index : undefined;
    if (holder.kind === "pointer" && (holder.name !== undefined || (offset !== undefined && "field" in part)))
      return undefined;
    if ("field" in part) return state.field(node, part.field) && { node, name: part.field };
    const object = state.trace.node(node);
    // A class of the program may give subscripts a meaning of its own.
    if (object.op !== "object" || state.link(node, "class") || state.doubtUntil(node)) return undefined;
    const key = this.keyOf(part.index, offset ?? 0);
    const place = key && dialect.locate(state, node, key);
    return place?.node === node && !("index" in place && place.index < 0) ? place : undefined;
  }

  private keyOf(sum: Sum, offset: number): PathPart | undefined {
    const only = soleFactor(sum);
    if (typeof only === "object" && "text" in only) return this.constant(`"${only.text}"`);
    const value = typeof only === "object" ? this.follow(only).value : undefined;
    if (value?.kind === "plain" && !WHOLE.test(value.text))
      return offset ? undefined : { text: value.text, keys: [value] };
    let total = offset;
    for (const { sign, factors } of sum)
      total += factors.reduce<number>((product, each) => product * this.numberOf(each), sign);
    return Number.isSafeInteger(total) ? this.constant(String(total)) : undefined;
  }

  private constant(text: string): PathPart | undefined {
    try {
      return this.dialect.parsePath(`x[${text}]`).parts[0];
    } catch (error) {
      if (error instanceof QuestionError) return undefined;
      throw error;
    }
  }

  private numberOf(factor: Factor): number {
    if (typeof factor === "number") return factor;
    const value = "name" in factor ? this.follow(factor).value : undefined;
    return value?.kind === "plain" && WHOLE.test(value.text) ? Number(value.text) : NaN;
  }
}

/** The function, class or module whose own code a block is. */
function ownerOf(trace: Trace, block: number): number {
  while (["block", "comprehension"].includes(trace.block(block).kind) && trace.block(block).parent)
    block = trace.block(block).parent!;
  return block;
}

const written = new WeakMap<Trace, { sites: number; byOwner: Map<number, Map<string, Access>> }>();

/** The subscripts in the statements of a function that the run comes to. */
function subscriptsOf(trace: Trace, block: number): Access[] {
  const known = written.get(trace) ?? { sites: 0, byOwner: new Map<number, Map<string, Access>>() };
  written.set(trace, known);
  for (; known.sites < trace.tape.sites.length; known.sites++) {
    const site = trace.site(known.sites + 1);
    if (site.role !== "statement" && site.role !== "turn") continue;
    const owner = ownerOf(trace, site.block);
    const all = known.byOwner.get(owner) ?? new Map<string, Access>();
    known.byOwner.set(owner, all);
    for (const { access } of all.size < MOST_SUBSCRIPTS ? subscriptsIn(sourceAt(trace, known.sites + 1)) : []) {
      all.set(JSON.stringify(access), access);
    }
  }
  return [...(known.byOwner.get(ownerOf(trace, block))?.values() ?? [])];
}

export class Indexes {
  /** By slot id. */
  readonly read = new Set<string>();
  readonly markers = new Map<string, Marker[]>();
  /** For each sequence, the elements that have a mark. */
  readonly marked = new Map<number, number[]>();

  constructor(
    private readonly trace: Trace,
    private readonly dialect: Dialect,
  ) {}

  /** Each is worked out as things were when its name was read. */
  noteReads(step: number, changes: Changes): void {
    const { trace, dialect } = this;
    if (dialect.steadiness?.hasNoReads) return this.noteStatement(step, changes.before);
    for (const event of changes.reads.slice(0, MOST_READS)) {
      if (event.op !== "read" || event.miss) continue;
      const { line, column } = trace.site(event.site);
      const source = sourceLine(trace.fileOf(event.site), line);
      const subscript = source.includes("[") ? subscriptAt(source, column - 1) : undefined;
      if (subscript) this.noteRead(subscript, trace.stateOf(event.at));
    }
    // Whatever has shifted is no longer in the cell that was read.
    for (const node of this.marked.keys()) {
      const hasShifted = changes.shrunk.has(node) || changes.ranges.get(node)?.some(({ change }) => change === "new");
      for (const index of hasShifted ? this.marked.get(node)! : []) this.read.delete(itemId(node, index));
    }
  }

  noteVariables(state: State): void {
    const { trace } = this;
    const scope = state.frame()?.scope;
    if (!scope) return;
    const evaluator = new Evaluator(this.dialect, state, scope);
    for (const access of subscriptsOf(trace, trace.tape.heap.block.get(scope))) {
      evaluator.follow(access).places.forEach((place, position) => {
        const part = access.parts[position]!;
        const factor = "index" in part ? soleFactor(part.index) : undefined;
        const variable =
          typeof factor === "object" &&
          "name" in factor &&
          factor.parts.length === 0 &&
          evaluator.variable(factor.name);
        if (!variable || this.markers.get(idOf(place))?.some(({ name }) => name === variable.name)) return;
        const colour = trace.blockOf(variable.scope).kind === "module" ? "global" : "local";
        const key = `${fieldId(variable.scope, variable.name)} in ${place.node}`;
        append(this.markers, idOf(place), {
          key,
          text: variable.name,
          colour,
          isSolid: true,
          node: variable.scope,
          name: variable.name,
        });
        if ("index" in place) append(this.marked, place.node, place.index);
      });
    }
  }

  /** Where no reads are recorded, the start of a statement is sure to run, unless it calls the program's own code. */
  private noteStatement(step: number, before: State): void {
    const { trace } = this;
    const isPlain = (number: number): boolean => number <= trace.stepCount && trace.step(number).kind !== "call";
    if (step < 1 || trace.step(step).kind !== "step" || !isPlain(step + 1)) return;
    const source = sourceAt(trace, trace.siteAt(step));
    const unsure = UNSURE.exec(source);
    if (unsure && /\+\+|--/.test(source)) return;
    for (const subscript of subscriptsIn(source)) {
      const isDeclared =
        /\w[\s*]+$/.test(source.slice(0, subscript.start)) &&
        !/(?:return|[\])]|\w \*)\s*$/.test(source.slice(0, subscript.start));
      if (!isDeclared && subscript.start < (unsure?.index ?? Infinity)) this.noteRead(subscript, before);
    }
  }

  private noteRead({ access, isTarget }: Subscript, state: State): void {
    const scope = state.frame()?.scope;
    const last = access.parts.findLastIndex((part) => "index" in part);
    if (!scope || (isTarget && last === access.parts.length - 1)) return;
    const { places } = new Evaluator(this.dialect, state, scope).follow(access);
    const place = (isTarget ? undefined : places[access.parts.length - 1]) ?? places[last];
    if (!place) return;
    this.read.add(idOf(place));
    if ("index" in place) append(this.marked, place.node, place.index);
  }
}
