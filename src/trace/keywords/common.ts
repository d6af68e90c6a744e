// The fields that hold keywords, and the keywords that every language's recorder writes.

export const COMMON_KEYWORDS = {
  /** `Site.role`: what is written at a site. */
  siteRole: [
    "statement", // a statement, or the first line of a compound one
    "turn", // a loop's header, each time that it runs
    "function", // a function's first line, or the name that its definition binds
    "parameter", // a parameter's name
    "call", // a call
    "return", // where a function returns
    "assignment", // the target of `=`
    "augmented", // the target of `+=` and its like
    "loop", // a loop's own variable
    "test", // a condition, or a part of one
    "outside", // no place at all: it stands for the code that `--only` left out, and lies where recording began or ended
  ],
  /** The `role` of a block's variable: what makes the name local there. */
  variableRole: [
    "parameter", // it is a parameter
  ],
  /** The `keyword` of a block's declaration, which sends a name to another block. */
  declaration: [],
  /** `Bind.how` and `Unbind.how`. Absent where the site's own text says it all. */
  bindHow: [
    "self", // the object that a method is called on
    "unseen", // found afterwards, with nothing to say what did it
  ],
  /** `Bind.rule`: why `self` is this object, where a language has several ways to choose it. */
  rule: [],
  /** `Return.how`. Absent where a value was written and returned. */
  returnHow: [
    "implicit", // no value was written
    "error", // an exception passes through
  ],
  /** `Yield.how`. Absent for a plain `yield`. */
  yieldHow: [],
  /** `Mutate.how`: what changed the object. */
  mutateHow: [
    "call", // unrecorded code that was called, named in `by`
    "unseen", // found afterwards, with nothing to say what did it
  ],
  /** `Import.how`. */
  importHow: [],
  /** `Attribute.via`. Absent where the value was simply stored there. */
  via: [],
  /** `Note.topic`. */
  topic: [
    "only", // only the calls of the functions that the details name were recorded
  ],
  /** `Unknown.reason`: why a slot has no value to show. */
  unknownReason: [],
  /** The name of a link, which is a reference that the engine keeps for an object. */
  link: [],
  /** The first word of a link's name that goes on with a name or a number. */
  linkPrefix: [],
} as const;

export type Field = keyof typeof COMMON_KEYWORDS;

/** All the keywords that one language's recorder writes. */
export type Vocabulary = Record<Field, readonly string[]>;
