// The numbers that start each record, value and change. They are the format: see docs/trace-format.md.

// prettier-ignore
export const enum RecordTag {
  Header, File, Block, Site, Scope, Object, Fill, Free, Hold, Step, Enter, Leave, Thread, Call, Return, Yield, Resume,
  Read, Bind, Unbind, Attribute, Mutate, Raise, Import, Output, Input, Note, End,
}
// prettier-ignore
export const enum ValueTag { Plain, Reference, Pointer, Inline, Unknown }
// prettier-ignore
export const enum ChangeTag { Field, Link, Splice, Put, Drop, Clear, Summary, Omitted, Size }

export const MISSES = ["unbound", "nowhere"] as const;
export const STREAMS = ["stdout", "stderr"] as const;
