// A node's contents as slots: those that fit, those that this step changed, and gaps for the rest.
import { counted } from "../explain/sentence.ts";
import type { Entry } from "../trace/contents.ts";
import type { State } from "../trace/state.ts";
import { keyOf, nodeOf, type Value } from "../trace/values.ts";
import type { Context } from "./context.ts";
import { entryId, fieldId, itemId, linkId, newSlot, type Slot } from "./model.ts";
import { fit } from "./text.ts";
import { timesOpened, variableKey } from "./view.ts";

export const MOST_NAME = 24;
/** The most of a text that its tooltip has. */
export const MOST_FULL_TEXT = 400;
const MOST_PINNED = 6;
/** How many more slots each opening of a fold shows. */
export const PAGE = 30;

/** A container of up to `whole` slots is shown whole, and a longer one by its `head` and `tail`. */
interface Window {
  whole: number;
  head: number;
  tail: number;
}
const ELEMENTS: Window = { whole: 16, head: 6, tail: 2 };
const NAMES: Window = { whole: 28, head: 18, tail: 4 };

/** Gives a slot its value: as text, as an arrow, or as parts stored in place. */
export type Fill = (slot: Slot, value: Value | undefined, old?: Value) => Slot;

export class SlotLister {
  constructor(
    private readonly context: Context,
    private readonly node: number,
    private readonly state: State,
    private readonly fill: Fill,
  ) {}

  all(): Slot[] {
    const { node, state } = this;
    if (this.context.trace.isScope(node)) return this.fields();
    const omitted = state.omitted(node);
    const contents = this.context.object(node)!.shape === "sequence" ? this.items() : this.entries();
    const text = contents.length + omitted === 0 ? this.context.dialect.emptyText?.(state, node) : undefined;
    if (text) contents.push(Object.assign(newSlot(`${node} nothing`, "item", ""), { text }));
    if (omitted > 0) contents.push(this.gap("cut", `cut short: ${counted(omitted, "more", "more")} not recorded`));
    return contents.concat(this.fields(), this.links());
  }

  private gap(key: string, label: string, rest?: Partial<Slot>): Slot {
    return Object.assign(newSlot(`${this.node} ${key}`, "gap", label), rest);
  }

  /** The slots of a run of `length`, of which `range` makes only those that are shown. */
  private window(
    part: string,
    length: number,
    { whole, head, tail }: Window,
    pins: () => number[],
    range: (start: number, end: number) => Slot[],
  ): Slot[] {
    if (length <= whole) return range(0, length);
    const fold = `${part} ${this.node}`;
    const opened = timesOpened(this.context.view, fold);
    const pinned = pins().filter((index) => index >= 0 && index < length);
    const spans = [
      [0, Math.min(length, head + opened * PAGE)],
      ...pinned.slice(0, MOST_PINNED).map((index) => [index, index + 1]),
      [length - tail, length],
    ].sort(([a], [b]) => a! - b!) as [number, number][];
    const slots: Slot[] = [];
    let next = 0;
    for (const [start, end] of spans) {
      // A gap takes as much room as the one slot that it would hide.
      if (start > next + 1) {
        slots.push(this.gap(`${part} ${next}`, counted(start - next, "more", "more"), { fold }));
        next = start;
      }
      if (end > next) slots.push(...range(next, end));
      next = Math.max(next, end);
    }
    return opened ? [...slots, this.gap(`${part} less`, "fewer", { refold: fold })] : slots;
  }

  private written(slot: Slot, value: Value | undefined): Slot {
    // Looking an id up means hashing it, and most nodes have no write to find.
    const { writes, mutated, rebound } = this.context.changes;
    const write = mutated.has(this.node) || rebound.has(this.node) ? writes.get(slot.id) : undefined;
    const { read, markers } = this.context.indexes;
    slot.change ??= write?.change;
    if (read.size > 0 && read.has(slot.id)) slot.isRead = true;
    if (markers.size > 0 && markers.has(slot.id)) slot.markers = markers.get(slot.id);
    return this.fill(slot, value, write?.old);
  }

  private fields(): Slot[] {
    const { context, node, state } = this;
    const { trace, dialect, view, changes, search } = context;
    const isScope = trace.isScope(node);
    const sought = search?.stops.at(-1)?.node === node ? search.name : undefined;
    const chosen = view.selected?.node === node ? view.selected.name : undefined;
    const hidden = isScope && Array.isArray(view.hidden) ? view.hidden : [];
    const isShown = ([name, value]: [string, Value | undefined]): boolean => {
      if (context.hides(value) || (hidden.length > 0 && hidden.includes(variableKey(trace, node, name)))) return false;
      return !isScope || name === sought || !dialect.isEngineName(trace, node, name);
    };
    const absent = changes.removedNames.get(node)?.slice() ?? [];
    if (sought !== undefined && search?.stops.at(-1)?.outcome === "unbound") absent.push(sought);
    const fields: [string, Value | undefined][] = state.fields(node);
    if (absent.length > 0)
      for (const name of new Set(absent)) if (!state.field(node, name)) fields.push([name, undefined]);
    const shown = fields.filter(isShown);
    const leads = context.leads.get(node) ?? [];
    const isPinned = ([name, value]: [string, Value | undefined]): boolean =>
      name === sought || name === chosen || changes.writes.has(fieldId(node, name)) || leads.includes(nodeOf(value));
    const pins = (): number[] => shown.flatMap((field, index) => (isPinned(field) ? [index] : []));
    return this.window("names", shown.length, NAMES, pins, (start, end) =>
      shown.slice(start, end).map(([name, value]) => {
        const slot = newSlot(fieldId(node, name), isScope ? "variable" : "field", fit(name, MOST_NAME));
        slot.node = node;
        slot.name = name;
        if (isScope) slot.variable = variableKey(trace, node, name);
        slot.isSelected = name === chosen;
        slot.isPointed = view.pointed?.node === node && view.pointed.name === name;
        slot.isGone = isScope && value !== undefined && state !== context.state && !this.isKept(name);
        this.written(slot, value);
        if (!value) slot.remark = slot.change === "removed" ? "deleted" : "no value";
        return slot;
      }),
    );
  }

  private isKept(name: string): boolean {
    const { state } = this.context;
    return state.exists(this.node) && state.field(this.node, name) !== undefined;
  }

  private items(): Slot[] {
    const { context, node, state } = this;
    const length = state.length(node);
    const pointed = context.pointedAt.get(node) ?? [];
    const pins = (): number[] => [
      ...(context.changes.ranges.get(node) ?? []).map(({ start }) => start),
      ...pointed,
      ...new Set(context.indexes.marked.get(node)),
      ...(context.leads.get(node) ?? []).map((lead) => state.indexOf(node, lead)),
    ];
    const names = context.dialect.itemLabels?.(state, node) ?? context.dialect.itemNames(state, node);
    return this.window("items", length, ELEMENTS, pins, (start, end) =>
      state.items(node, start, end).map((value, offset) => {
        const index = start + offset;
        const slot = newSlot(itemId(node, index), "item", fit(names?.[index] ?? String(index), MOST_NAME));
        slot.change = context.changes.itemChange(node, index);
        return this.written(slot, value);
      }),
    );
  }

  private entries(): Slot[] {
    const { context, node, state } = this;
    const length = state.length(node);
    if (length === 0) return [];
    // Reaching a mapping's end takes a pass over it, and that end is where nearly every change is.
    let known = { start: Math.max(0, length - ELEMENTS.whole), entries: state.entries(node, length - ELEMENTS.whole) };
    const indexOf = (isIt: (entry: Entry) => boolean): number => {
      if (known.start > 0 && !known.entries.some(isIt)) known = { start: 0, entries: state.entries(node) };
      return known.start + known.entries.findIndex(isIt);
    };
    const pins = (): number[] => {
      const keys = context.changes.keys.get(node) ?? [];
      const leads = context.leads.get(node) ?? [];
      const changed = keys.slice(0, MOST_PINNED).flatMap((key) => state.entry(node, key) ?? []);
      return [
        ...changed.map((entry) => indexOf((each) => each === entry)),
        ...leads.map((lead) => indexOf(({ value }) => value?.kind === "reference" && value.node === lead)),
      ];
    };
    return this.window("items", length, ELEMENTS, pins, (start, end) =>
      (start < known.start
        ? state.entries(node, start, end)
        : known.entries.slice(start - known.start, end - known.start)
      ).flatMap((entry) => this.entry(entry)),
    );
  }

  private entry({ key, value }: Entry): Slot[] {
    const { context, node, state } = this;
    const id = entryId(node, keyOf(key));
    if (!value) return [this.written(newSlot(id, "member", ""), key)];
    // A key that can be shared and changed needs an arrow of its own.
    if (nodeOf(key) && !context.object(nodeOf(key))?.frozen && !context.isJustAName(nodeOf(key))) {
      const keySlot = this.fill({ id: `${id} key`, kind: "result", label: "key" }, key);
      return [keySlot, this.written({ id, kind: "result", label: "its value" }, value)];
    }
    const label = fit(context.dialect.print(state, key, { width: MOST_NAME * 2 }), MOST_NAME);
    return [this.written(newSlot(id, "entry", label), value)];
  }

  /** An object's title names its class, so that link is drawn only by a lookup that follows it. */
  private links(): Slot[] {
    const { context, node } = this;
    const links = this.state.links(node).filter(([name, value]) => {
      if (name === "class" || context.hides(value)) return false;
      const target = nodeOf(value);
      if (name === "frame") return target !== 0 && this.state.exists(target);
      if (context.dialect.isQuietLink?.(this.state, node, name, value)) return false;
      return !context.dialect.isObviousLink(context.trace, name, value);
    });
    return this.window("links", links.length, ELEMENTS, Array<number>, (start, end) =>
      links.slice(start, end).map(([name, value]) => {
        const label = fit(name.replace(/^base \d+$/, "base"), MOST_NAME);
        const isImplied = context.hasShapes && context.dialect.isClassLink(context.trace, node, name, value);
        return this.written({ id: linkId(node, name), kind: "link", label, isImplied }, value);
      }),
    );
  }
}
