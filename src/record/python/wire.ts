// The numbers on the wire between the probe and its host. `npm run probe-tables` copies them to probe/tags.py.
//
// The probe sends batches: a length, then one flat list in `marshal` format (probe/wire.py writes, adapter.ts reads).
// A node's number is always a float, and a program's floats travel as text, so a value needs no tag of its own.

/**
 * What starts a record. Tags are negative because the two commonest records have none, and are one positive number each.
 * A step is its site. A read of a variable is its scope's number plus `FRACTION` times its site.
 */
export enum Tag {
  Operand = -27,
  Exhausted,

  // The short forms of probe/plain_calls.py, probe/heap.py and probe/plain_edits.py.
  PlainCall,
  PlainObject,
  Append,
  SetIndex,
  SetKey,
  SetField,

  /** The read of a name that no scope has. */
  Builtin,
  Bind,
  /** A `Bind` with the fields that are seldom needed. */
  BindMore,
  Unbind,
  Attribute,
  Mutate,
  Fill,
  Object,
  Scope,
  Free,
  Call,
  Return,
  Yield,
  Resume,
  Enter,
  Leave,
  /** A record that is too rare to deserve a packed form. It has the trace's own field names. */
  Other,
  /** Gives a number to fields that many records have in common. */
  Template,
  Parameter,
}

/** What the engine found a test, or a part of its `and` or `or`, to be. */
export enum Finding {
  TestFalse,
  TestTrue,
  PartFalse,
  PartTrue,
}

/** A finding is one number too, below every tag: `FIRST_FINDING`, less `FINDINGS` times its site, less the `Finding`. */
export const FIRST_FINDING = -64;
export const FINDINGS = 4;

/** What starts each change in a `Mutate` or a `Fill`. */
export enum Edit {
  Field,
  Link,
  Splice,
  Put,
  Drop,
  Clear,
  Summary,
  Omitted,
  Size,
}

/** What the host says of a file's code when the probe asks for it. */
export enum Reply {
  Unreadable,
  /** The interpreter would read the same from the disk. */
  AsOnDisk,
  Reworked,
  /** Reworked from a session at the prompt. */
  Transcript,
  /** A notebook, as notebook.ts lays it out. */
  Notebook,
}

/** What a read's site is multiplied by, to be sent as the fraction of its scope's number. */
export const FRACTION = 2 ** -24;
/** As an attribute's holder: its subject. */
export const SUBJECT = -1;
/** The size of a batch's length, and of each number in a reply. The lowest byte comes first. */
export const INT_BYTES = 4;

// A reply starts with the number of its question. These are the offsets of its other parts.
export const REPLY_LENGTH_AT = INT_BYTES;
export const REPLY_KIND_AT = REPLY_LENGTH_AT + INT_BYTES;
export const REPLY_TEXT_AT = REPLY_KIND_AT + 1;
