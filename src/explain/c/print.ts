// Values as a debugger would print them. A pointer is written as the address of what it leads to, never as a number.
import type { ObjectNode } from "../../trace/ops.ts";
import { homesOf, pointee, slotAt } from "../../trace/places.ts";
import type { State } from "../../trace/state.ts";
import type { Pointer, Value } from "../../trace/values.ts";
import { type Slot, valueIn } from "../../trace/why.ts";
import type { PrintOptions } from "../dialect-core.ts";
import { Printer } from "../printer.ts";
import { callScopeOf } from "../scene.ts";

const MOST_DEPTH = 32;
const UNKNOWNS = new Map([
  ["unrecorded", "not recorded"],
  ["indeterminate", "garbage"],
]);

/** The types whose nodes have elements, where any other stands for a lone value on the heap. */
const HAS_ELEMENTS = /\]$|^std::(?:vector|array|deque|stack|optional|\w*(?:list|queue|set))<.*>$/s;

export const typeOf = ({ trace }: State, node: number): string => (trace.node(node) as ObjectNode).type;

export const isSet = (type: string): boolean => /^std::\w*set<.*>$/s.test(type);

/** The members of a set, and what an `optional` holds, have no index. */
export function itemNames(state: State, node: number): string[] | undefined {
  const type = typeOf(state, node);
  // A sequence with names counts as a record, whose box has no caption, and a block needs its own.
  if (state.summary(node)) return undefined;
  return isSet(type) || /^std::optional<.*>$/s.test(type) ? Array<string>(state.length(node)).fill("") : undefined;
}

export const emptyText = (state: State, node: number): string | undefined =>
  /^std::optional<.*>$/s.test(typeOf(state, node)) ? "nullopt" : undefined;

/** A member of a set, as it would stand between brackets. */
export function keyText(state: State, value: Value): string {
  if (value.kind !== "inline") return value.kind === "plain" ? value.text : "…";
  const parts = [...state.items(value.node), ...state.fields(value.node).map(([, field]) => field)];
  return `{${parts.map((part) => (part.kind === "plain" ? part.text : "…")).join(", ")}}`;
}

/** The fields of a map or a tuple have their brackets in their names. */
export function slotText(state: State, base: string, slot: Slot): string {
  if ("name" in slot) return slot.name.startsWith("[") ? base + slot.name : `${base}.${slot.name}`;
  if (!("index" in slot)) return base;
  const type = state.trace.isScope(slot.node) ? "" : typeOf(state, slot.node);
  if (/^std::optional<.*>$/s.test(type)) return `${base}.value()`;
  const member = isSet(type) ? valueIn(state, slot) : undefined;
  return `${base}[${member ? keyText(state, member) : slot.index}]`;
}

/** A place as its outermost node and the slots from there. A lone scalar on the heap is the whole of its block. */
export function pathOf(state: State, node: number, slot?: Slot): { root: number; slots: Slot[] } {
  const slots = [...homesOf(state, node), ...(slot ? [slot] : [])];
  const [first] = slots;
  const root = first?.node ?? node;
  const isLone = first && "index" in first && first.index === 0 && !HAS_ELEMENTS.test(typeOf(state, root));
  return { root, slots: isLone ? slots.slice(1) : slots };
}

/** The recorder's caption for an object outside any variable: `malloc, line 4`, `temporary`. */
export function originOf(state: State, node: number): { by: string; where?: string } {
  const [by = "", where] = state.summary(node)?.split(/, (.*)/) ?? [];
  return { by, where };
}

/** `block@4` for an array that line 4 made, `block@4#2` for that line's second, `Node@list.c:7` for a struct. */
function shortName(state: State, node: number): string {
  const { by, where = "" } = originOf(state, node);
  const { shape, type } = state.trace.node(node) as ObjectNode;
  const [, line, file, count = ""] = /^line (\d+)(?: of (.*?))?(?: \((#\d+)\))?$/.exec(where) ?? [];
  if (line) return `${shape === "instance" ? type : "block"}@${file ? `${file}:` : ""}${line}${count}`;
  if (by === "the arguments") return "arguments";
  return by === "temporary" ? `temporary ${type}` : `library's ${type}`;
}

/** The text in an array of characters, if it is ended by a zero. */
function textOf(items: Value[]): string | undefined {
  let text = "";
  for (const item of items) {
    if (item.kind !== "plain" || item.type !== "char") return undefined;
    if (item.text === String.raw`'\0'`) return `"${text}"`;
    text += item.text === `'"'` ? '\\"' : item.text === String.raw`'\''` ? "'" : item.text.slice(1, -1);
  }
  return undefined;
}

class Writer extends Printer {
  constructor(
    private readonly state: State,
    private readonly options: PrintOptions,
  ) {
    super(options.width);
  }

  /** `isFollowed` says that a pointer led here, so that further ones are not followed. */
  value(value: Value, depth: number, isFollowed = false): void {
    if (value.kind === "plain") this.add(value.length === undefined ? value.text : `${value.text}…`);
    else if (value.kind === "unknown") {
      this.add(depth > 0 && value.reason === "uninitialised" ? "?" : `<${UNKNOWNS.get(value.reason) ?? value.reason}>`);
    } else if (depth > MOST_DEPTH) this.add("…");
    else if (value.kind === "pointer") this.pointer(value, depth, isFollowed);
    else this.contents(value.node, depth, isFollowed);
  }

  private contents(node: number, depth: number, isFollowed: boolean): void {
    const { state } = this;
    if (state.trace.isScope(node)) return this.add("<scope>");
    const { shape, type } = state.trace.node(node) as ObjectNode;
    if (shape === "opaque") return this.add(`<${type}>`);
    const items = state.items(node, 0, this.room);
    const text = /^char\[/.test(type) ? textOf(items) : undefined;
    if (text) return this.add(text);
    if (/^std::optional<.*>$/s.test(type) && items.length === 0) return this.add("nullopt");
    const target = /^std::function<.*>$/s.test(type) ? (state.field(node, "target") ?? false) : undefined;
    if (target === false) return this.add("nullptr");
    if (target?.kind === "inline") this.add(typeOf(state, target.node));
    if (target) return this.value(target, depth + 1, isFollowed);
    this.add("{");
    this.each(items, (item) => this.value(item, depth + 1, isFollowed));
    this.each(state.fields(node), ([name, value]) => {
      this.add(`${name} = `);
      this.value(value, depth + 1, isFollowed);
    });
    this.add(state.omitted(node) > 0 ? ", …}" : "}");
  }

  private pointer(pointer: Pointer, depth: number, isFollowed: boolean): void {
    const { state } = this;
    const { trace } = state;
    if (!state.exists(pointer.node)) return this.add("<dangling>");
    const { root, slots } = pathOf(state, pointer.node, slotAt(pointer));
    const path = slots.reduce((text, slot) => slotText(state, text, slot), "");
    this.add(pointer.alias ? "ref " : "&");
    if (trace.isScope(root)) {
      const call = callScopeOf(trace, root);
      const running = state.frame()?.scope;
      const isInSight =
        trace.blockOf(call).kind === "module" || (running !== undefined && callScopeOf(trace, running) === call);
      return this.add(`${isInSight ? "" : `${trace.blockOf(call).name}::`}${path.slice(1)}`);
    }
    // Whoever asks for labels wants short names.
    const label = this.options.label && (this.options.label(root) ?? shortName(state, root));
    if (label) return this.add(path && label.includes(" ") ? `(${label})${path}` : label + path);
    const isBytes = (trace.node(root) as ObjectNode).shape === "opaque";
    this.add(`(${typeOf(state, root)})`);
    if (isFollowed || depth > 0) this.add(isBytes ? "" : "{…}");
    else if (!isBytes) this.contents(root, depth + 1, true);
    this.add(path);
  }
}

export function print(state: State, value: Value, options: PrintOptions = {}): string {
  const writer = new Writer(state, options);
  writer.value(value, 0);
  // A reference stands for its target, so it shows that value too.
  const target = value.kind === "pointer" && value.alias && pointee(state, value);
  if (target) {
    writer.add(" = ");
    writer.value(target.value, 1, true);
  }
  return writer.finish();
}
