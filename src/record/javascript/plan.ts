// What the compiler hands to the probe: the rewritten code, and a description of each block and site in it.
import type { Term, Test } from "../../trace/condition-ops.ts";
import type { JavaScriptKeyword } from "../../trace/keywords/javascript.ts";
import type { Block, Site } from "../../trace/ops.ts";

/**
 * The one global that rewritten code uses: the array of all sites. Every hook is a method of a site, as in
 * `$sw·[12].read(scope, x)`, so an error message that quotes rewritten code says which text it stands for.
 */
export const HOOKS = "$sw·";

/** With `--only`, a second global, and a constant: the flag of probe/gate.ts. */
export const GATE = `${HOOKS}gate`;

/** What a host may put in place of `import` in `import()`, and of `import.meta`. Neither moves a column. */
export const DYNAMIC_IMPORT = `${HOOKS}im`;
export const IMPORT_META = `${HOOKS}metadat`;

/** `script` shares the global scope with other scripts, as in an HTML page. */
export type Format = "commonjs" | "module" | "script";

/** `initializer` is a class field's value or a `static` block. */
export type Flavour = "function" | "arrow" | "method" | "getter" | "setter" | "constructor" | "initializer";

/** `parent` and the blocks of `captures` are positions in the unit's own list; the module's parent is -1. */
export interface BlockPlan extends Pick<Block, "kind" | "name" | "line" | "variables" | "captures"> {
  parent: number;
  flavour: Flavour | undefined;
  isAsync: boolean;
  isGenerator: boolean;
  /** A function's or class's text, as `toString` gives it. */
  text: string;
  signature: string;
}

export type Role = JavaScriptKeyword<"siteRole">;

/** What becomes of an expression's value, where that matters to a hook. */
export type Use =
  | "dropped" // it is a whole statement
  | "kept" // it is assigned
  | "returned" // it follows `return`
  | "put back" // it is assigned to the object whose method gave it, as in `x = x.sort()`
  | "tested" // the code around it is ready for `undefined`
  | "drained" // it is spread
  | "destructured" // an array pattern takes it apart
  | "delegated"; // `yield*` walks it

/** `block` is a position in the unit's own list. */
export interface SitePlan extends Omit<Site, "op" | "key"> {
  /** Which hooks it has. */
  kind: "name" | "member" | "call" | "flow" | "scope" | "operand" | "test";
  role: Role;
  /** How the engine's error messages would quote the expression that this site's hook wraps. */
  quoted?: string;
  /** The column of the property's name, which is where a stack places a property or a method's call. */
  nameColumn?: number;
  /** A call's arguments as written. */
  sources?: string[];
  /** Other sites, by number: a function's parameters, a loop's variables, a class's unreachable functions. */
  sites?: number[];
  /** A parameter's place among the arguments. */
  position?: number;
  /** A function's site for `this`; an optional chain's next link; a turn's loop; the property that a term reads. */
  next?: number;
  /** It is what a call calls. */
  isCallee?: boolean;
  /** The assignment only adds to the end of its variable's value. */
  appends?: boolean;
  /** An import's module, as written. */
  module?: string;
  use?: Use;
  /** A method is called on a variable or a property, and not on a value that was just made. */
  isOfPlace?: boolean;
  /** The loop around this call is left after it. */
  isLast?: boolean;
  /** The line of the loop whose counter is this call's first argument. */
  countedBy?: number;
  /** For a `for…of`: the last line of its body. */
  lastLine?: number;
  /** Of a test. Its terms name their sites by the compiler's numbers. */
  purpose?: Test["purpose"];
  terms?: Term[];
}

/** Where an exported name comes from: a variable of the module, or an export of another. */
export interface ExportPlan {
  exported: string;
  name: string;
  module: string | undefined;
  /** The variable is assigned again after its declaration. */
  changes: boolean;
}

/** `text` is the source's own, `hook` was put between, and `relay` is the call of a copy that is a function. */
export type StretchKind = "text" | "hook" | "relay";

/** The columns, from 0, that a part of a function's copy has in the rewritten line; and its place in the source. */
export interface Copied {
  from: number;
  to: number;
  line: number;
  column: number;
  kind: StretchKind;
}

/** One piece of code that the engine is given: a file, or one script of a page. */
export interface Script {
  format: Format;
  /** It was written as an ES module. As CommonJS, its code only returns a function, which a `Linker` must run. */
  isLinked: boolean;
  code: string;
  /** For each line with insertions: pairs of a column in the source, from 0, and the length inserted there. */
  insertions: Record<number, number[]>;
  /** With `--only`: for each line with copies of functions, where their parts are from. */
  copies?: Record<number, Copied[]>;
  /** From the `line:column` at which V8 places a rewritten call or property to the column that it would have had. */
  nameColumns: Record<string, number>;
  /** Where each module that it imports is named in `code`. Without a `module`, it is the keyword of an `import()`. */
  specifiers: { start: number; end: number; module: string | undefined }[];
  /** The variables of its top level that are no properties of the global object, and the names that it leaves open. */
  lexicals: string[];
  globals: string[];
  /** Its source, if it was compiled without hooks. It then has no sites. */
  unrecorded: string | undefined;
  /** The number of the site of its module. */
  site: number;
  /** Set if it does not parse. JavaScript's `code` is then its source, for the engine to refuse in its own words. */
  mistake: { message: string; line: number; column: number } | undefined;
}

/** A compiled file. Its sites are numbered on from those of the files before it. */
export interface Unit {
  path: string;
  source: string;
  scripts: Script[];
  blocks: BlockPlan[];
  sites: SitePlan[];
  exports: ExportPlan[];
}
