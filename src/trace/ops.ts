// The records of a trace, in the order a recorder may write them. docs/trace-format.md gives their bytes.
//
// Files, blocks, sites and nodes are each numbered from 1 in the order they are defined, and are defined before they
// are used. Scopes and objects are both nodes and share one numbering. keywords.ts leads to the meaning of each keyword.
import type { Condition, Exhausted, Operand, Test } from "./condition-ops.ts";
import type { Keyword, LinkName } from "./keywords.ts";
import type { CaseEnd, CaseStart } from "./suite-ops.ts";
import type { Value } from "./values.ts";
import type { Progress, Work, WorkCut } from "./work-ops.ts";

/** The first record. File 1 is the program itself. */
export interface Header {
  op: "header";
  language: string;
  /** For people: `CPython 3.14.2`. */
  engine: string;
  /** The engine reports each object's end with `free`. Otherwise only reachability is known. */
  frees?: true;
}

export interface SourceFile {
  op: "file";
  /** Relative to the program's folder, with forward slashes. */
  path: string;
  source: string;
  /** Of a notebook, whose `source` is its code cells in order: the line on which each starts. Sites count lines of the whole. */
  cells?: number[];
}

export const BLOCK_KINDS = ["module", "function", "lambda", "class", "comprehension", "annotation", "block"] as const;

/** A scope as written. Each time it runs, it gets a `scope`. */
export interface Block {
  op: "block";
  kind: (typeof BLOCK_KINDS)[number];
  name: string;
  file: number;
  line: number;
  parent?: number;
  /** The names that are local here, each with the first line that makes it so and the role of that binding. */
  variables: { name: string; line: number; role: Keyword<"variableRole">; captured?: true }[];
  /** Statements that send a name elsewhere: `global`, `nonlocal`. */
  declarations: { name: string; line: number; keyword: Keyword<"declaration"> }[];
  /** The variables of enclosing, non-module blocks that this block or one inside it uses. */
  captures: { name: string; block: number }[];
}

/** A place in the source at which something happens. Columns count UTF-16 code units from 1; the end is exclusive. */
export interface Site {
  op: "site";
  block: number;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  /** What is written here. */
  role: Keyword<"siteRole">;
  /** The variable or attribute, as typed. */
  name?: string;
  /** The name under which it is stored, where that differs (Python's private names). */
  key?: string;
  /** Source text: the object of an attribute, item or method (`self.items`); the callee; what is assigned. */
  subject?: string;
}

/** One run of a block. A module's scope is also the module object. */
export interface ScopeNode {
  op: "scope";
  block: number;
  /** The scope in which this code was defined, never the caller's. */
  parent?: number;
  /** `parent` is one of several runs of its block that cannot be told apart. Captured variables are still right. */
  parentUnsure?: true;
  /** A module's name. */
  name?: string;
}

export const SHAPES = ["sequence", "set", "mapping", "instance", "function", "class", "generator", "opaque"] as const;

/** An object, empty until a `fill`. Sequences use items, sets and mappings entries; any shape has fields and links. */
export interface ObjectNode {
  op: "object";
  shape: (typeof SHAPES)[number];
  /** The name of its type: `list`, `Duck`. */
  type: string;
  /** The built-in type that `type` derives from, where they differ: `list`, `namedtuple`, `dataclass`. */
  base?: string;
  /** A function's, class's or library module's own name. */
  name?: string;
  /** Its items or entries cannot change. */
  frozen?: true;
  /** It belongs to unrecorded code, so it has more inside than the trace holds. */
  library?: true;
  /** For a function or class of the program: its code, and the scope in which it was made. */
  block?: number;
  scope?: number;
}

/** One edit of a node. A field or link without a value is removed. Links are references that the engine keeps. */
export type Change =
  | { kind: "field"; name: string; value?: Value }
  | { kind: "link"; name: LinkName; value?: Value }
  | { kind: "splice"; start: number; remove: number; values: Value[] }
  | { kind: "put"; key: Value; value?: Value }
  | { kind: "drop"; key: Value }
  | { kind: "clear" }
  | { kind: "summary"; text: string }
  | { kind: "omitted"; count: number }
  | { kind: "size"; bytes: number };

/** Edits that are no event: what a node holds when first seen, or a set's new order. */
export interface Fill {
  op: "fill";
  node: number;
  changes: Change[];
}

/** The object is gone, or the paused scope can never run again. */
export interface Free {
  op: "free";
  node: number;
}

/** The runtime keeps this node (a timer's callback), or with `released`, no longer does. */
export interface Hold {
  op: "hold";
  node: number;
  by: string;
  released?: true;
}

/** Starts a step: one statement, or one turn of a loop header. */
export interface Statement {
  op: "step";
  site: number;
}

/** Starts or continues a scope without a step of its own: a module, class body, comprehension or block. */
export interface Enter {
  op: "enter";
  scope: number;
}

/** Leaves a scope and all above it without a step. With `paused` it can be entered again. */
export interface Leave {
  op: "leave";
  scope: number;
  paused?: true;
}

/** What follows happens on this thread, which has a stack of its own. The first is 0. */
export interface Thread {
  op: "thread";
  thread: number;
}

/** Starts a step. A `bind` for each parameter follows. */
export interface Call {
  op: "call";
  /** The function's first line. */
  site: number;
  scope: number;
  function?: number;
  /** The call expression, if the program's own code made this call directly. */
  from?: number;
  /** Otherwise, what did: the name of a library function, `timer`. */
  by?: string;
  /** For a callback: the call of `by` that queued it. */
  queued?: number;
}

/** Starts a step, and ends the scope and all above it. */
export interface Return {
  op: "return";
  site: number;
  scope: number;
  value?: Value;
  how?: Keyword<"returnHow">;
  /** The object is known to have been made during this call. */
  fresh?: true;
}

/** Starts a step, and pauses the scope and all above it. */
export interface Yield {
  op: "yield";
  site: number;
  scope: number;
  value?: Value;
  how?: Keyword<"yieldHow">;
}

/** Starts a step, and continues a paused scope with the value sent in. */
export interface Resume {
  op: "resume";
  site: number;
  scope: number;
  value?: Value;
  by?: string;
}

/** A name was read. With neither `scope` nor `miss` it is built in. */
export interface Read {
  op: "read";
  site: number;
  /** The scope that has the variable; its value is in the state. */
  scope?: number;
  /** Only for a built-in. */
  value?: Value;
  miss?: "unbound" | "nowhere";
}

export interface Bind {
  op: "bind";
  site: number;
  scope: number;
  value: Value;
  /** Where the site does not name the variable: a star import, a write through `globals()`. */
  name?: string;
  /** How a parameter got its value, or how a write that does not name the variable reached it. */
  how?: Keyword<"bindHow">;
  /** For a parameter: the argument as written. For a write by a `call`: the function. */
  source?: string;
  /** Found late: it happened at some time from this step on. */
  since?: number;
  /** For `self`, where a language has several ways to choose it. */
  rule?: Keyword<"rule">;
}

export interface Unbind {
  op: "unbind";
  site: number;
  scope: number;
  name?: string;
  how?: Keyword<"bindHow">;
  since?: number;
}

export interface Attribute {
  op: "attribute";
  site: number;
  subject: Value;
  value?: Value;
  /** `instance`, `nowhere`, or the name of the class, prototype or module that supplied it. */
  found: string;
  /** The node that supplied it, if the trace has it. */
  holder?: number;
  /** The places tried before, in order, named as `found` is. */
  missed: string[];
  via?: Keyword<"via">;
}

export interface Mutate {
  op: "mutate";
  site: number;
  node: number;
  how: Keyword<"mutateHow">;
  /** The method or function that did it. */
  by?: string;
  changes: Change[];
  since?: number;
}

export interface Raise {
  op: "raise";
  site: number;
  type: string;
  /** Absent where only the program's own code could say it. */
  message?: string;
  value?: Value;
  /** For a call that failed because of its callee: what was called. */
  callee?: Value;
}

export interface Import {
  op: "import";
  site: number;
  module: string;
  how: Keyword<"importHow">;
  /** The file that was found: a `file` of the trace if `own`, else the engine's path. Absent if it is built in. */
  path?: string;
  own?: true;
  /** It stands in front of a standard module of the same name. */
  hides?: true;
}

export interface Output {
  op: "output";
  stream: "stdout" | "stderr";
  text: string;
}

export interface Input {
  op: "input";
  site: number;
  text: string;
}

/** A fact that fits no other event, such as code that could not be watched. */
export interface Note {
  op: "note";
  site: number;
  topic: Keyword<"topic">;
  details: string[];
  /** The objects and values that it is about. They are no references, and keep nothing alive. */
  values?: Value[];
}

export const END_REASONS = ["finished", "error", "limit", "stopped", "crashed"] as const;

/** The last record. A trace without one was cut short. */
export interface End {
  op: "end";
  reason: (typeof END_REASONS)[number];
  status: number;
  /** Which limit, or which signal. After an error: what the engine lacks, if that caused it. */
  detail?: string;
}

/** The records that a reader of the run is told about. */
export type EventOp =
  | Call
  | Return
  | Yield
  | Resume
  | Read
  | Bind
  | Unbind
  | Attribute
  | Mutate
  | Raise
  | Import
  | Output
  | Input
  | Note
  | Condition
  | Exhausted
  | Free;

export type Op =
  | Header
  | SourceFile
  | Block
  | Site
  | Test
  | Operand
  | ScopeNode
  | ObjectNode
  | Fill
  | Hold
  | Statement
  | Enter
  | Leave
  | Thread
  | CaseStart
  | CaseEnd
  | Work
  | Progress
  | WorkCut
  | End
  | EventOp;
