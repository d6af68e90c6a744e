// The library's data. All of it is public, and none of it may name a type from the rest of src/.

/** A recorded run. Only `record` and `openTrace` make one. */
export interface Trace {
  /** Such as `python` or `javascript`. A TypeScript program runs as `javascript`. */
  readonly language: string;
  /** Steps count from 1 up to this. */
  readonly steps: number;
  /** How the run ended. `cut short` is a trace that lacks its end. */
  readonly ending: "finished" | "error" | "limit" | "stopped" | "crashed" | "cut short";
  /** The exit status, unless the trace was cut short. */
  readonly status: number | undefined;
  /** What the program wrote to standard output. A trace keeps the first 10 million characters of its output. */
  readonly stdout: string;
  /** The same for standard error, which has the report of an error that ended the run. */
  readonly stderr: string;
  /** A message for each name in `only` that matches no function, or whose function was never called. */
  readonly warnings: readonly string[];
  /** The contents of a trace file, which `openTrace`, the commands and the page all read. */
  toBytes(): Uint8Array;
}

export interface RecordOptions {
  /** The program is the name of a module, to run as `python -m` does. */
  module?: boolean;
  /** Files and folders to record besides the project's own. A relative path starts from `cwd`. */
  include?: string[];
  /** Files and folders to leave unrecorded. */
  exclude?: string[];
  /** Record only the calls of these functions or methods, and what they call. */
  only?: string[];
  /** C and C++: more sources, objects or libraries to build with. A relative path starts from `cwd`. */
  with?: string[];
  /** C and C++: more flags for compiling and linking, quoted as for a shell. */
  cflags?: string;
  /** Hears how a compiled program was built, such as by which Makefile. */
  onNotice?(message: string): void;
  /** The program's own arguments. */
  args?: string[];
  /** Its whole standard input. By default it has none. */
  input?: string;
  /** Its working folder, from which a relative path to the program starts too. */
  cwd?: string;
  /** The program is stopped after this many steps. The default is the command's. */
  maxSteps?: number;
  /** A CPython to use in place of the embedded one. */
  python?: string;
}

export interface Variable {
  name: string;
  /** As the language prints it, and cut with `…` at 1,000 characters. */
  value: string;
  /** Variables with the same number hold the very same object. Numbers, strings and the like have none. */
  object?: number;
}

/** One run of a module, function, class body or block. */
export interface Scope {
  id: number;
  /** The name of its module, function or class. */
  name: string;
  /** The `id` of the scope in which its code was written, never the caller's. That one may have ended. */
  parent?: number;
  /** `kept` has ended, but a closure uses its variables. `loaded` is a module that has run. */
  status: "running" | "waiting" | "paused" | "kept" | "loaded";
  variables: Variable[];
}

export interface State {
  step: number;
  file: string;
  /** In a notebook, the number of the code cell, from 1. `line` then counts within it. */
  cell?: number;
  line: number;
  /** What the step did, in words. Code stands between backticks. */
  sentences: string[];
  /** The main file's comes first. */
  scopes: Scope[];
}

export interface Answer {
  value: string;
  /** If the value is an object: an expression for each variable, field, item or default that holds it, up to 100. */
  holders?: string[];
  /** How many more holders there are. */
  holdersLeftOut?: number;
  /** Where the object first appeared, and where each of `holders` came to hold it, oldest first. */
  origins?: { step: number; file: string; cell?: number; line: number; test?: string; text: string }[];
  /** What else shares it, and what of it was not watched. */
  caveats?: string[];
  /** The methods that were called on it, or on objects inside it, where a library keeps their insides to itself. */
  calls?: { step: number; file: string; cell?: number; line: number; test?: string; text: string }[];
  /** The bindings and mutations that made it so, oldest first. */
  changes: { step: number; file: string; cell?: number; line: number; test?: string; kind: string; text: string }[];
}

export interface DrawOptions {
  theme?: "light" | "dark";
  /** With `boxes`, every object is a plain box, and none is part of a chain, tree or table. */
  shapes?: "boxes";
  /** Puts the code beside the picture, with the step's line marked. */
  code?: boolean;
  /** Puts what the step did beneath the picture. */
  sentence?: boolean;
  /** By default it is the theme's. `white` goes with the light theme only. */
  background?: "white" | "none";
}

/** Lines and columns start at 1, a column counts UTF-16 code units, and the end is exclusive. */
export interface FileRange {
  file: string;
  /** In a notebook, the number of the code cell, from 1. Lines then count within it. */
  cell?: number;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** Another name for `FileRange`, which programs written for 0.1.0 use. */
export type Place = FileRange;

export interface Finding extends FileRange {
  rule: string;
  /** An `error` fails whenever it is reached. */
  severity: "error" | "warning";
  message: string;
  related: (FileRange & { message: string })[];
  help: string;
  /** A `safe` fix may be applied without a look. Any other has a `caveat`, which says what may change. */
  fix: { title: string; safe: boolean; caveat?: string; edits: (Omit<FileRange, "file"> & { text: string })[] } | null;
}

/** A scope as it is written. */
export interface Outline {
  kind: "module" | "function" | "lambda" | "class" | "comprehension" | "annotation" | "block";
  name: string;
  /** In a notebook, as in a `FileRange`. */
  cell?: number;
  line: number;
  /** Where each name that the scope binds, uses or hands on lives. `global` includes what is built in. */
  names: Record<string, "local" | "enclosing" | "global">;
  children: Outline[];
}
