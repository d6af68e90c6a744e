import type { Keyword } from "./keywords.ts";

/** What a slot (a variable, field or element) can hold, in any language. */
export type Value = Plain | Reference | Pointer | Inline | Unknown;

/** A number, string or the like: it cannot change, so it is written out wherever it stands. */
export interface Plain {
  kind: "plain";
  type: string;
  /** As the language prints it inside a container, quotes included. */
  text: string;
  /** The full length, when `text` holds only the start. */
  length?: number;
  /** Slots that hold the same identity at one moment hold the very same object. It says nothing across moments. */
  identity?: number;
}

/** A reference to a node: an object, or a scope that the program can hold as a value (a module, a paused frame). */
export interface Reference {
  kind: "reference";
  node: number;
}

/** A reference to a slot of a node: the field or variable `name`, or the element `index`, or else the whole node. */
export interface Pointer {
  kind: "pointer";
  node: number;
  name?: string;
  index?: number;
  /** The slot is a second name for its target (C++'s `int&`, an ES import) rather than holding its address. */
  alias?: true;
}

/** An aggregate stored in the slot itself (a C struct or array). Its parts are the slots of `node`. */
export interface Inline {
  kind: "inline";
  node: number;
}

/** No value to show. */
export interface Unknown {
  kind: "unknown";
  reason: Keyword<"unknownReason">;
}

/** The node that a value leads to, or 0. */
export function nodeOf(value: Value | undefined): number {
  return (value as { node?: number } | undefined)?.node ?? 0;
}

/** A string that is equal for two values just when they are the same key of a mapping or member of a set. */
export function keyOf(value: Value): string {
  switch (value.kind) {
    case "plain":
      return `${value.type} ${value.length === undefined ? "" : `${value.length}/${value.identity}`} ${value.text}`;
    case "pointer":
      return `&${value.node} ${value.index} ${value.name}`;
    case "unknown":
      return `?${value.reason}`;
    default:
      return `#${value.node}`;
  }
}
