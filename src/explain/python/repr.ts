// Values as `repr` prints them. Where `repr` would give an address or run the program's own code, which the trace
// cannot know, the text stands in angle brackets: `<Duck legs=2>`, `<function add>`.
import type { Entry } from "../../trace/contents.ts";
import type { ObjectNode } from "../../trace/ops.ts";
import type { State } from "../../trace/state.ts";
import { nodeOf, type Value } from "../../trace/values.ts";
import type { PrintOptions } from "../dialect-core.ts";
import { Printer } from "../printer.ts";
import { objectOf, scopeName } from "../scene.ts";
import { fullName, qualifiedName } from "./classes.ts";
import { bytearrayLiteral } from "./literals.ts";

/** Deeper nesting than this is cut. Python's own `repr` gives up at about the same depth. */
const MOST_DEPTH = 500;
/** A `Counter` prints in order of count, which takes a look at all of it. A narrow text is not worth more than this. */
const MOST_SORTED = 200;

const VIEWS = /^o?dict_(keys|values|items)$/;

export function repr(state: State, value: Value, options: PrintOptions = {}): string {
  const walker = new Walker(state, options);
  walker.value(value);
  return walker.out.finish();
}

class Walker {
  readonly out: Printer;
  /** The nodes that are being printed, so that a cycle is noticed. */
  private readonly open: number[] = [];

  constructor(
    private readonly state: State,
    private readonly options: PrintOptions,
  ) {
    this.out = new Printer(options.width);
  }

  readonly value = (value: Value | undefined): void => {
    const { out, open } = this;
    const { trace } = this.state;
    if (out.room === 0) return;
    if (!value || value.kind === "unknown") return out.add("<unknown>");
    if (value.kind === "plain") return out.add(value.length === undefined ? value.text : `${value.text}…`);
    const { node } = value;
    const label = open.length > 0 ? this.options.label?.(node) : undefined;
    if (label) return out.add(label);
    if (trace.isScope(node)) {
      return out.add(`<${trace.blockOf(node).kind === "module" ? "module" : "frame"} '${scopeName(trace, node)}'>`);
    }
    const object = trace.node(node) as ObjectNode;
    if (open.includes(node)) {
      const isDefaultDict = (object.base ?? object.type) === "defaultdict";
      return isDefaultDict ? out.add(`${this.factoryOf(node, object)}{...})`) : out.add(again(object));
    }
    if (open.length >= MOST_DEPTH) return out.add("…");
    open.push(node);
    this[object.shape](node, object);
    open.pop();
  };

  private between<T>(start: string, items: T[], print: (item: T) => void, end: string, omitted = 0): void {
    this.out.add(start);
    this.out.each(items, print);
    if (omitted > 0) this.out.add(items.length > 0 ? ", …" : "…");
    this.out.add(end);
  }

  private readonly named = ([name, value]: [string, Value | undefined]): void => {
    this.out.add(`${name}=`);
    this.value(value);
  };

  private readonly pair = ({ key, value }: Entry): void => {
    this.value(key);
    this.out.add(": ");
    this.value(value);
  };

  private readonly tuple = ({ key, value }: Entry): void => this.between("(", [key, value], this.value, ")");

  private sequence(node: number, { type, base = type }: ObjectNode): void {
    const { state, out } = this;
    const items = state.items(node, 0, out.room);
    const omitted = state.omitted(node);
    const summary = state.summary(node);
    switch (base) {
      case "tuple":
        return this.between("(", items, this.value, items.length + omitted === 1 ? ",)" : ")", omitted);
      case "namedtuple": {
        const names = (summary ?? "").split(/, ?/);
        const fields = items.map((item, index): [string, Value] => [names[index] ?? "?", item]);
        return this.between(`${type}(`, fields, this.named, ")", omitted);
      }
      case "deque":
        return this.between(`${type}([`, items, this.value, summary ? `], ${summary})` : "])", omitted);
      case "bytearray": {
        const bytes = items.map((item) => (item.kind === "plain" ? Number(item.text) : 0));
        return out.add(`${type}(${bytearrayLiteral(bytes)}${omitted > 0 ? "…" : ""})`);
      }
      default:
        return this.between("[", items, this.value, "]", omitted);
    }
  }

  private set(node: number, { type }: ObjectNode): void {
    const members = this.state.entries(node, 0, this.out.room).map(({ key }) => key);
    const omitted = this.state.omitted(node);
    if (members.length + omitted === 0) return this.out.add(`${type}()`);
    const [start, end] = type === "set" ? ["{", "}"] : [`${type}({`, "})"];
    this.between(start, members, this.value, end, omitted);
  }

  /** The start of a `defaultdict`, up to its entries. */
  private factoryOf(node: number, { type }: ObjectNode): string {
    const factory = this.state.link(node, "default_factory");
    // Only the factory itself is printed, since what it holds could lead back to the dict.
    return `${type}(${factory ? repr(this.state, factory, { width: this.out.room, label: () => "…" }) : "None"}, `;
  }

  private mapping(node: number, object: ObjectNode): void {
    const { type, base = type } = object;
    const { state, out } = this;
    const entries = state.entries(node, 0, out.room);
    const omitted = state.omitted(node);
    if (base === "defaultdict")
      return this.between(`${this.factoryOf(node, object)}{`, entries, this.pair, "})", omitted);
    if (base === "frozendict") {
      if (entries.length + omitted === 0) return out.add(`${type}()`);
      return this.between(`${type}({`, entries, this.pair, "})", omitted);
    }
    if (base !== "Counter" && base !== "OrderedDict") return this.between("{", entries, this.pair, "}", omitted);
    if (entries.length + omitted === 0) return out.add(`${type}()`);
    if (base === "Counter") {
      if (omitted > 0 || state.length(node) > Math.max(MOST_SORTED, out.room)) return out.add(`${type}({…})`);
      return this.between(`${type}({`, mostCommon(state.entries(node)), this.pair, "})");
    }
    const isBefore312 = /\b3\.11\b/.test(state.trace.header.engine);
    if (isBefore312) this.between(`${type}([`, entries, this.tuple, "])", omitted);
    else this.between(`${type}({`, entries, this.pair, "})", omitted);
  }

  private instance(node: number, { type, base = type }: ObjectNode): void {
    const { state, out } = this;
    const field = (name: string): Value | undefined => state.field(node, name);
    const itemsOf = (name: string): Value[] =>
      nodeOf(field(name)) ? state.items(nodeOf(field(name)), 0, out.room) : [];
    switch (base) {
      case "dataclass": {
        const names = state.summary(node)?.split(/, ?/).filter(Boolean) ?? [];
        // A dataclass that `__init__` has not filled yet has no `repr`.
        if (!names.every(field)) break;
        const owner = objectOf(state.trace, state.link(node, "class"));
        const fields = names.map((name): [string, Value | undefined] => [name, field(name)]);
        return this.between(`${owner ? qualifiedName(state.trace, owner) : type}(`, fields, this.named, ")");
      }
      case "enum": {
        const name = field("_name_");
        if (name?.kind !== "plain") break;
        out.add(`<${type}${name.type === "str" ? `.${name.text.slice(1, -1)}` : ""}: `);
        this.value(field("_value_"));
        return out.add(">");
      }
      case "exception":
        return this.between(`${type}(`, itemsOf("args"), this.value, ")");
      case "SimpleNamespace":
      case "Namespace":
        return this.between(`${type === "SimpleNamespace" ? "namespace" : type}(`, state.fields(node), this.named, ")");
      case "UserList":
      case "UserDict":
      case "UserString":
        if (!field("data")) break;
        return this.value(field("data"));
      case "ndarray":
      case "array":
      case "DataFrame":
      case "Series":
        if (!state.summary(node)) break;
        return out.add(state.summary(node)!);
      case "ChainMap":
        return this.between(`${type}(`, itemsOf("maps"), this.value, ")");
    }
    const fields = state.fields(node, out.room);
    this.between(`<${type}${fields.length > 0 ? " " : " object"}`, fields, this.named, ">");
  }

  private function(node: number, object: ObjectNode): void {
    const self = this.state.link(node, "self");
    if (self) return this.between(`<built-in method ${object.name} of `, [self], this.value, ">");
    const kind = object.type === "builtin_function_or_method" ? "built-in function" : "function";
    this.out.add(`<${kind} ${object.name}>`);
  }

  private class(node: number, object: ObjectNode): void {
    this.out.add(`<class '${this.state.summary(node) ?? fullName(this.state.trace, object)}'>`);
  }

  private generator(node: number, { type, name }: ObjectNode): void {
    const { trace } = this.state;
    const frame = nodeOf(this.state.link(node, "frame"));
    name ??= frame && trace.isScope(frame) ? trace.blockOf(frame).name : undefined;
    this.out.add(`<${type} object${name ? ` ${name}` : ""}>`);
  }

  private opaque(node: number, { type, name }: ObjectNode): void {
    const { state, out } = this;
    const summary = state.summary(node);
    const over = nodeOf(state.link(node, "over"));
    const view = VIEWS.exec(type)?.[1];
    if (view && over) {
      const print =
        view === "items" ? this.tuple : (entry: Entry) => this.value(view === "keys" ? entry.key : entry.value);
      return this.between(`${type}([`, state.entries(over, 0, out.room), print, "])", state.omitted(over));
    }
    if (type === "partial" && state.link(node, "function")) {
      const print = ([link, value]: [string, Value]): void =>
        link.startsWith("keyword ") ? this.named([link.slice("keyword ".length), value]) : this.value(value);
      return this.between("functools.partial(", state.links(node), print, ")");
    }
    if (state.link(node, "self")) {
      const method = objectOf(state.trace, state.link(node, "function"));
      out.add(`<bound method ${method ? qualifiedName(state.trace, method) : (name ?? "?")} of `);
      this.value(state.link(node, "self"));
      return out.add(">");
    }
    out.add(summary ?? (name ? `<${type} '${name}'>` : `<${type} object>`));
  }
}

/** What stands for an object inside itself. */
function again({ shape, type, base = type }: ObjectNode): string {
  if (base === "tuple" || base === "namedtuple") return "(...)";
  if (shape === "sequence") return "[...]";
  if (shape === "mapping") return base === "OrderedDict" ? "..." : "{...}";
  if (shape === "set") return `${type}(...)`;
  return type === "SimpleNamespace" ? "namespace(...)" : "...";
}

/** Highest count first; in the order added if the counts are not all numbers. */
function mostCommon(entries: Entry[]): Entry[] {
  const countOf = ({ value }: Entry): number => (value?.kind === "plain" ? Number(value.text) : NaN);
  return entries.some((entry) => Number.isNaN(countOf(entry)))
    ? entries
    : entries.sort((a, b) => countOf(b) - countOf(a));
}
