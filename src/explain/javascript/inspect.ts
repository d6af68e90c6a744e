// Values as `util.inspect` prints them with its default depth and length, on one line.
import type { JavaScriptKeyword } from "../../trace/keywords/javascript.ts";
import type { ObjectNode } from "../../trace/ops.ts";
import type { State } from "../../trace/state.ts";
import { nodeOf, type Value } from "../../trace/values.ts";
import type { PrintOptions } from "../dialect-core.ts";
import { Printer } from "../printer.ts";
import { objectOf, scopeName } from "../scene.ts";
import { wordingOf } from "../wording.ts";
import { quoted } from "./literals.ts";

const MOST_DEPTH = 2;
const MOST_ITEMS = 100;
/** To put properties in order takes a look at all of them. A narrow text is not worth more than this. */
const MOST_SORTED = 500;
/** How much of a long string the recorder keeps. */
const KEPT_CHARACTERS = 256;
/** How many items are read at a time, to measure a run of holes. */
const HOLES_AT_ONCE = 4096;
/** Where keys come in the language's order. An index comes at its own number, which is less than either. */
const NAME_RANK = 2 ** 32;
const SYMBOL_RANK = NAME_RANK + 1;
const UNKNOWN: Record<JavaScriptKeyword<"unknownReason">, string> = {
  hole: "<empty item>",
  getter: "[Getter]",
  setter: "[Setter]",
  accessor: "[Getter/Setter]",
};

export const isHole = (value: Value | undefined): boolean => value?.kind === "unknown" && value.reason === "hole";
const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
const isIndex = (name: string): boolean => String(Number(name) >>> 0) === name;

export function inspect(state: State, value: Value, options: PrintOptions = {}): string {
  // An object is marked before it is known to be inside itself, so one that is gets printed again.
  const cycles: number[] = [];
  const first = new Inspection(state, options, cycles).run(value);
  return cycles.length > 0 ? new Inspection(state, options, cycles).run(value) : first;
}

/** A field's name as a key in an object literal. */
function keyText(name: string): string {
  if (name === "__proto__") return `['${name}']`;
  const isWrittenOut = /^[['"`]/.test(name);
  return isWrittenOut || /^[a-zA-Z_]\w*$/.test(name) ? name : quoted(name);
}

/** What is inside a promise. The trace gives that for the end of each step, so within one that changes it, it is unknown. */
function promised(state: State, node: number): string {
  const { trace, step, moment } = state;
  const { agenda } = trace;
  const piece = step < agenda.cutAt ? agenda.ofNode(node) : undefined;
  const stage =
    piece && agenda.standingOf(piece, trace.end && moment >= trace.endOf(trace.stepCount) ? Infinity : step)?.stage;
  if (stage?.state === "pending") return "<pending>";
  if (!stage?.value || (stage.step === step && moment < trace.endOf(step))) return "<unknown>";
  const text = stage.value.kind === "plain" ? stage.value.text : `[${objectOf(trace, stage.value)?.type ?? "Object"}]`;
  return stage.state === "rejected" ? `<rejected> ${text}` : text;
}

class Inspection {
  private readonly printer: Printer;
  private readonly path: number[] = [];

  constructor(
    private readonly state: State,
    private readonly options: PrintOptions,
    private readonly cycles: number[],
  ) {
    this.printer = new Printer(options.width);
  }

  run(value: Value): string {
    this.value(value);
    return this.printer.finish();
  }

  private value(value: Value): void {
    const { printer, state, path, cycles } = this;
    if (value.kind === "unknown") return printer.add(wordingOf(UNKNOWN, value.reason) ?? "<unknown>");
    if (value.kind === "plain") {
      const rest = value.length === undefined ? "" : `... ${plural(value.length - KEPT_CHARACTERS, "more character")}`;
      return printer.add(value.text + rest);
    }
    if (value.kind === "pointer") {
      const held = state.field(value.node, value.name ?? "");
      return held && held.kind !== "pointer" ? this.value(held) : printer.add("<uninitialized>");
    }
    const { node } = value;
    if (state.trace.isScope(node)) return printer.add(`[Scope: ${scopeName(state.trace, node)}]`);
    const label = path.length > 0 ? this.options.label?.(node) : undefined;
    if (label !== undefined) return printer.add(label);
    if (path.includes(node)) {
      if (!cycles.includes(node)) cycles.push(node);
      return printer.add(`[Circular *${cycles.indexOf(node) + 1}]`);
    }
    const object = state.trace.node(node) as ObjectNode;
    const target = object.type === "Proxy" ? state.link(node, "target") : undefined;
    if (target && nodeOf(target) < node) return this.value(target);
    if (cycles.includes(node)) printer.add(`<ref *${cycles.indexOf(node) + 1}> `);
    this.object(node, object);
  }

  private object(node: number, object: ObjectNode): void {
    const { printer, state, path } = this;
    const { shape, base } = object;
    const type = this.typeOf(node, object);
    const isCrowded = printer.room < MOST_SORTED && state.fields(node, MOST_SORTED).length === MOST_SORTED;
    if (isCrowded && shape === "instance") return printer.add(type === "Object" ? "{ … }" : `${type} { … }`);
    const fields = this.fields(node, object);
    const title = this.title(node, object);
    const isWeak = /^Weak(?:Map|Set)$/.test(base ?? type);
    if (isWeak) return printer.add(`${type} { <items unknown> }`);
    if (title !== undefined && fields.length === 0) return printer.add(title);
    const count = state.length(node) + state.omitted(node);
    const isBare = state.link(node, "[[Prototype]]")?.kind === "plain";
    const ownName = isBare ? `[${type}: null prototype]` : type;
    const name = type === "Arguments" ? "[Arguments]" : ownName;
    const isContainer = shape === "sequence" || shape === "set" || shape === "mapping";
    const isEmpty = count + fields.length === 0;
    if (path.length > MOST_DEPTH && !isEmpty) return printer.add(isBare ? name : `[${type}]`);
    const sized = isContainer && name === type ? `${name}(${count})` : name;
    const prefix = title ?? (name === "Array" || name === "Object" ? "" : sized);
    const isKeyed = type === "Arguments";
    const [open, close] = shape === "sequence" && !isKeyed ? "[]" : "{}";
    if (isKeyed)
      fields.unshift(...state.items(node, 0, printer.room).map((item, index): [string, Value] => [`${index}`, item]));
    printer.add(`${prefix}${prefix && " "}${open}${isEmpty ? "" : " "}`);
    path.push(node);
    const parts: (() => void)[] = [];
    if (isContainer && !isKeyed)
      parts.push(...(shape === "sequence" ? this.items(node, count) : this.entries(node, count)));
    for (const [key, value] of fields) {
      parts.push(() => {
        printer.add(`${keyText(key)}: `);
        this.value(value);
      });
    }
    printer.each(parts, (print) => print());
    path.pop();
    printer.add(`${isEmpty ? "" : " "}${close}`);
  }

  /** `util.inspect` hides a class's methods. Where the text is for a reader, a prototype shows its name and them. */
  private get isExact(): boolean {
    return this.options.width === undefined;
  }

  /** To `util.inspect`, a prototype is an instance of the class that its own class extends. */
  private typeOf(node: number, { type, base }: ObjectNode): string {
    if (base !== "prototype" || !this.isExact) return type;
    const parent = objectOf(this.state.trace, this.state.link(node, "[[Prototype]]"));
    return parent?.type.replace(/\.prototype$/, "") ?? "Object";
  }

  /** What stands for an object that is not shown by its contents. */
  private title(node: number, { shape, type, base, name, library }: ObjectNode): string | undefined {
    const { state } = this;
    const summary = state.summary(node);
    if (shape === "class" && !library) {
      const parent = objectOf(state.trace, state.link(node, "[[Prototype]]"))?.name;
      return `[class ${name ?? "(anonymous)"}${parent ? ` extends ${parent}` : ""}]`;
    }
    if (shape === "function" || shape === "class") return name ? `[${type}: ${name}]` : `[${type} (anonymous)]`;
    if (shape === "generator") return "Object [Generator] {}";
    if (base === "exception") return `[${summary}]`;
    if (shape !== "opaque") return undefined;
    if (summary === undefined) return `${name ?? type} { ${promised(state, node)} }`;
    return /^(?:Date|RegExp)$/.test(base ?? type) ? summary : `[${type}: ${summary}]`;
  }

  /** The enumerable ones, in the language's order: indexes, then names, then symbols. */
  private fields(node: number, object: ObjectNode): [string, Value][] {
    const { shape, base, library } = object;
    if (library) return [];
    const isCode = shape === "class" || shape === "function" || (base === "prototype" && this.isExact);
    const isShown = ([name, value]: [string, Value]): boolean => {
      if (name.startsWith("#") || (name.startsWith("[") && !/^\[(?:Symbol\(|cause\]|errors\])/.test(name)))
        return false;
      if (base === "exception" && name === "name") return false;
      if (!isCode) return true;
      const code = objectOf(this.state.trace, value);
      const { trace } = this.state;
      const isMember = code?.block && trace.block(trace.block(code.block).parent ?? code.block).kind === "class";
      return name !== "prototype" && !isMember && value.kind !== "unknown";
    };
    const rank = (name: string): number => {
      if (isIndex(name)) return Number(name);
      return name.startsWith("[Symbol(") ? SYMBOL_RANK : NAME_RANK;
    };
    return this.state
      .fields(node)
      .filter(isShown)
      .sort(([a], [b]) => rank(a) - rank(b));
  }

  private items(node: number, count: number): (() => void)[] {
    const { state, printer } = this;
    const parts: (() => void)[] = [];
    const most = Math.min(MOST_ITEMS, printer.room);
    const known = state.length(node);
    let index = 0;
    while (index < known && parts.length < most) {
      const [item] = state.items(node, index, index + 1);
      const holes = isHole(item) ? this.holesFrom(node, index) : 0;
      parts.push(holes > 0 ? () => printer.add(`<${plural(holes, "empty item")}>`) : () => this.value(item!));
      index += holes || 1;
    }
    return index < count ? [...parts, () => printer.add(`... ${plural(count - index, "more item")}`)] : parts;
  }

  private holesFrom(node: number, start: number): number {
    for (let index = start; ; index += HOLES_AT_ONCE) {
      const run = this.state.items(node, index, index + HOLES_AT_ONCE);
      const end = run.findIndex((each) => !isHole(each));
      if (end >= 0) return index + end - start;
      if (run.length < HOLES_AT_ONCE) return index + run.length - start;
    }
  }

  private entries(node: number, count: number): (() => void)[] {
    const { state, printer } = this;
    const parts = state.entries(node, 0, Math.min(MOST_ITEMS, printer.room)).map(({ key, value }) => () => {
      this.value(key);
      if (!value) return;
      printer.add(" => ");
      this.value(value);
    });
    const rest = count - parts.length;
    return rest > 0 ? [...parts, () => printer.add(`... ${plural(rest, "more item")}`)] : parts;
  }
}
