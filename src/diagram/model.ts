// What a step shows, before anything has a size or a place.
import type { Sentence } from "../explain/sentence.ts";
import type { Linked } from "./linked.ts";
import type { Table } from "./tables.ts";
import type { Colour } from "./theme.ts";

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Where an arrow ends: at a box, or at one slot of it. */
export interface Target {
  box: string;
  slot?: string;
}

/** A variable's name, set beside the node or cell at which it stands. */
export interface Marker {
  /** The same for as long as the variable lasts. */
  key: string;
  text: string;
  colour: Colour;
  /** Those of waiting calls are hollow. */
  isSolid: boolean;
  node?: number;
  name?: string;
}

/** One row or cell of a box. */
export interface Slot {
  id: string;
  /** A `link` is kept by the engine, a `caption` is a line of code, and a `gap` stands for slots that are not shown. */
  kind: "variable" | "field" | "item" | "entry" | "member" | "link" | "result" | "caption" | "gap";
  label: string;
  /** The value as code. */
  text?: string;
  /** More of the value, where `text` is cut. */
  fullText?: string;
  /** The diagram's own words about the value: `dangling`. */
  remark?: string;
  target?: Target;
  /** It holds a slot's address, or is a second name for that slot. */
  pointer?: "address" | "alias";
  /** The parameters of a method that is written in place. */
  signature?: string;
  /** The parts of an aggregate that is stored in place. */
  inner?: Slot[];
  change?: "new" | "changed" | "removed";
  /** What it held before this step: as text, or as the arrow that it had. */
  was?: string;
  oldTarget?: Target;
  /** It ended with its scope. */
  isGone?: boolean;
  /** The colour of the lookup that ends here. */
  lit?: Colour;
  isSelected?: boolean;
  isPointed?: boolean;
  /** The step read it by a subscript. */
  isRead?: boolean;
  /** The index variables that stand at it. */
  markers?: Marker[];
  /** Its value is the language's word for no object. */
  isNothing?: boolean;
  /** It is in a shape, and has no value yet. */
  isUnset?: boolean;
  /** It holds a function or class that has no box, and `remark` and `text` describe that. */
  isBrief?: boolean;
  /** A link to the class that the title names. */
  isImplied?: boolean;
  /** What its target is called. This stands in place of the arrow, unless it `showsArrow` too. */
  mention?: string;
  showsArrow?: boolean;
  /** Its arrow ends at the first element of a block, which needs no row of its own for that. */
  meetsSide?: boolean;
  /** It is a link of a chain or tree, or leads to what a chain's node holds. */
  way?: "forward" | "back" | "load";
  /** Its target, which is drawn in its place. */
  nested?: Box;
  node?: number;
  name?: string;
  variable?: string;
  fold?: string;
  refold?: string;
}

/** A few words on a box's top edge. They concern this step alone, so they take no room inside. */
export interface Tag {
  text: string;
  /** Set as code before the text: the name that a lookup seeks. */
  name?: string;
  colour: Colour;
  isSolid?: boolean;
}

export interface Box {
  id: string;
  /** 0 for a box that stands for no node. */
  node: number;
  /** The first three stand in the column of scopes. */
  kind: "builtins" | "scope" | "fold" | "object";
  title: Sentence;
  /** Where `title` leaves out its label. */
  fullTitle?: Sentence;
  colour: Colour;
  /** Beside the title: a scope's status, or an object's count of references. */
  status: Sentence;
  notes: Sentence[];
  slots: Slot[];
  tags: Tag[];
  /** `resting` is kept or paused, `unreached` exists though no variable leads to it, and `gone` ended in this step. */
  life: "running" | "alive" | "resting" | "unreached" | "gone";
  /** It lists waiting work, and is no object of the program's. */
  isQueue?: boolean;
  isMutated?: boolean;
  isSelected?: boolean;
  /** The nearest box of a scope around this one. */
  parent?: string;
  /** What it holds, if it is plain data that can be part of a shape. */
  sort?: "sequence" | "set" | "mapping" | "record";
  type?: string;
  /** For a record or mapping, its type: only objects of one kin are alike. */
  kin?: string;
  /** Its type is one that the program defines. */
  hasClass?: boolean;
  /** Its title tells it from the others of its type. */
  isLabelled?: boolean;
  /**
   * Its part in a shape: a `link` of a chain, a `fork` of a tree, the `tray` of a fork's children, a `table`, or a `row`
   * of one, or a `chip` in a row. Any other object is `brief`, which puts a list's title beside its cells. Plain boxes have no form.
   */
  form?: "link" | "fork" | "tray" | "table" | "row" | "chip" | "brief";
  /** The chain or tree that it is in. */
  linked?: Linked;
  /** For a table. Its `loose` rows are not in the container yet, or no longer. */
  table?: Table & { loose: Box[] };
  /** The table or fork that it is drawn in. */
  outer?: string;
  markers?: Marker[];
  /** Its tags only repeat those of the node before it, and are not painted. */
  isHushed?: boolean;
  /** For a part of a shape, in place of a slot of that kind. */
  caption?: string;
  fold?: string;
  refold?: string;
}

/** One move of a lookup, from a box in which the name is not to the next place. */
export interface Hop {
  from: string;
  to: Target;
  colour: Colour;
}

export interface Picture {
  /** From top to bottom. */
  scopes: Box[];
  objects: Box[];
  /** The lists of waiting work, which no arrow leaves or meets. */
  queues?: Box[];
  hops: Hop[];
}

/** Whether a slot's reference is an arrow that belongs to the layout, as opposed to a name or a nested box. */
export const hasArrow = ({ target, mention, nested }: Slot): boolean =>
  target !== undefined && mention === undefined && !nested;

/** Whether a slot only says that its box holds nothing. A part of a shape does without it. */
export const isBlank = ({ kind, label }: Slot): boolean =>
  kind === "gap" && (label === "empty" || label === "no fields");

export const BUILTINS = "builtins";

export const boxId = (node: number): string => `n${node}`;
export const fieldId = (node: number, name: string): string => `${node}.${name}`;
export const itemId = (node: number, index: number): string => `${node}[${index}`;
export const entryId = (node: number, key: string): string => `${node}{${key}`;
export const linkId = (node: number, name: string): string => `${node}>${name}`;

export function newBox(id: string, kind: Box["kind"], title: Sentence, rest: Partial<Box> = {}): Box {
  const box: Box = {
    id,
    node: 0,
    kind,
    title,
    colour: "muted",
    status: [],
    notes: [],
    slots: [],
    tags: [],
    life: "alive",
    // What most boxes get later is named here, so that they keep one layout in memory and are quick to read.
    isMutated: undefined,
    isLabelled: undefined,
    parent: undefined,
    sort: undefined,
    type: undefined,
    kin: undefined,
    hasClass: undefined,
    form: undefined,
    linked: undefined,
    outer: undefined,
    markers: undefined,
    caption: undefined,
    refold: undefined,
  };
  return Object.assign(box, rest);
}

/** It names the usual fields, for the same reason as a box does. */
export const newSlot = (id: string, kind: Slot["kind"], label: string): Slot => ({
  id,
  kind,
  label,
  text: undefined,
  fullText: undefined,
  remark: undefined,
  target: undefined,
  change: undefined,
  was: undefined,
  oldTarget: undefined,
  isGone: undefined,
  isSelected: undefined,
  isPointed: undefined,
  isNothing: undefined,
  isUnset: undefined,
  isBrief: undefined,
  mention: undefined,
  showsArrow: undefined,
  way: undefined,
  nested: undefined,
  node: undefined,
  name: undefined,
  variable: undefined,
  fold: undefined,
});

/** Slots with those stored in place inside them, in reading order. */
export function allSlots(slots: Slot[]): Slot[] {
  for (const { inner } of slots) if (inner) return slots.flatMap((slot) => [slot, ...allSlots(slot.inner ?? [])]);
  return slots;
}

/** As `flatMap`, which takes several times as long. That counts in whatever a plan does for each of its pictures. */
export function gather<T, U>(items: Iterable<T>, partsOf: (item: T) => readonly U[]): U[] {
  const all: U[] = [];
  for (const item of items) for (const part of partsOf(item)) all.push(part);
  return all;
}

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}
