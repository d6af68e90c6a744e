// The numbers that start each record, value and change. They are the format: see docs/trace-format.md.

export const enum RecordTag {
  Header = 0,
  File = 1,
  Block = 2,
  Site = 3,
  Scope = 4,
  Object = 5,
  Fill = 6,
  Free = 7,
  Hold = 8,
  Step = 9,
  Enter = 10,
  Leave = 11,
  Thread = 12,
  Call = 13,
  Return = 14,
  Yield = 15,
  Resume = 16,
  Read = 17,
  Bind = 18,
  Unbind = 19,
  Attribute = 20,
  Mutate = 21,
  Raise = 22,
  Import = 23,
  Output = 24,
  Input = 25,
  Note = 26,
  End = 27,
  Test = 28,
  Operand = 29,
  Condition = 30,
  Exhausted = 31,
  NoteWithValues = 32,
  CaseStart = 33,
  CaseEnd = 34,
  Notebook = 35,
  Work = 36,
  Progress = 37,
  WorkCut = 38,
}

export const enum ValueTag {
  Plain = 0,
  Reference = 1,
  Pointer = 2,
  Inline = 3,
  Unknown = 4,
}

export const enum ChangeTag {
  Field = 0,
  Link = 1,
  Splice = 2,
  Put = 3,
  Drop = 4,
  Clear = 5,
  Summary = 6,
  Omitted = 7,
  Size = 8,
}

/** The bit of a mask that says whether an optional field is present, by the field's place among the optional ones. */
export const enum Optional {
  First = 1,
  Second = 2,
  Third = 4,
  Fourth = 8,
  Fifth = 16,
  Sixth = 32,
}

export const MISSES = ["unbound", "nowhere"] as const;
export const STREAMS = ["stdout", "stderr"] as const;
