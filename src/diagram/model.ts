// What a step shows, before anything has a size or a place.
import type { Sentence } from "../explain/sentence.ts";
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
  colour: Colour;
  /** Beside the title: a scope's status, or an object's count of references. */
  status: Sentence;
  notes: Sentence[];
  slots: Slot[];
  tags: Tag[];
  /** `resting` is kept or paused, `unreached` exists though no variable leads to it, and `gone` ended in this step. */
  life: "running" | "alive" | "resting" | "unreached" | "gone";
  isMutated?: boolean;
  isSelected?: boolean;
  /** The nearest box of a scope around this one. */
  parent?: string;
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
  hops: Hop[];
}

export const BUILTINS = "builtins";

export const boxId = (node: number): string => `n${node}`;
export const fieldId = (node: number, name: string): string => `${node}.${name}`;
export const itemId = (node: number, index: number): string => `${node}[${index}`;
export const entryId = (node: number, key: string): string => `${node}{${key}`;
export const linkId = (node: number, name: string): string => `${node}>${name}`;

export function newBox(id: string, kind: Box["kind"], title: Sentence, rest: Partial<Box> = {}): Box {
  return {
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
    ...rest,
  };
}

/** Slots with those stored in place inside them, in reading order. */
export function allSlots(slots: Slot[]): Slot[] {
  return slots.some(({ inner }) => inner) ? slots.flatMap((slot) => [slot, ...allSlots(slot.inner ?? [])]) : slots;
}

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}
