// The state of one script's rewriting, and the ways to write a hook. The other files here each take one kind of syntax.
import type { Function as FunctionNode } from "acorn";
import type { JavaScriptAnalysis, JavaScriptScope, Node } from "../../../scopes/javascript/model.ts";
import { functionOf } from "../../../scopes/javascript/model.ts";
import type { Span } from "../../../source/positions.ts";
import { HOOKS, type Role, type Script, type SitePlan, type Unit, type Use } from "../plan.ts";
import { Blocks } from "./blocks.ts";
import type { Edits } from "./edits.ts";
import { mergedNames, objectOf } from "./lower/merging.ts";
import { type Quote, quoteAsV8 } from "./quote.ts";
import type { Setting } from "./setting.ts";
import { withoutTypes } from "./untyped.ts";

/** How many characters of source a sentence is given, and how many of those come from the end of a longer text. */
const MOST_SOURCE = 120;
const KEPT_END = 19;

type Details = Partial<Omit<SitePlan, "kind" | "role">>;

/**
 * Syntax nests without end: a call holds expressions, and a function statements. expressions.ts and statements.ts import
 * the file for each kind of syntax, so those files find the way back in through the rewriter.
 */
export interface Grammar {
  expression(rewriter: Rewriter, node: Node, name?: string): void;
  statements(rewriter: Rewriter, body: Node[], after?: (statement: Node) => void): void;
  /** Any code that gets no hooks. */
  lower(rewriter: Rewriter, node: Node, name?: string): void;
  /** A function, with `--only`. */
  twins(rewriter: Rewriter, node: Node & FunctionNode, isDerived?: boolean): void;
}

/** The code for a site, from its number. */
export const hook = (site: number): string => ` ${HOOKS}[${site}]`;

export class Rewriter implements Setting {
  readonly analysis: JavaScriptAnalysis;
  readonly options: Setting["options"];
  readonly tsconfig: Setting["tsconfig"];
  readonly format: Setting["format"];
  readonly jsx: Setting["jsx"];
  readonly isLinked: boolean;
  readonly isCompiled: boolean;
  readonly lowersUsing: boolean;
  /** Whether the code being rewritten gets hooks. */
  isRecorded: boolean;
  /** The names that `--only` was given. */
  readonly only: string[] | undefined;
  /** How many copies of functions the code is inside, and the scopes around it that have a handle: see twins.ts. */
  copies = 0;
  readonly handles = new Set<JavaScriptScope>();
  /** The variables of the automatic JSX runtime that the code uses. */
  readonly jsxImports = new Set<string>();
  /** The namespaces around the code, innermost last. */
  readonly namespaces: Node[] = [];
  /** The names that are properties of a namespace or an enum, each with the block of it that they are in. */
  readonly merged: Map<Node, Node>;
  /** Expressions whose value must go through a helper, each with the code for that helper. */
  readonly wrappers = new Map<Node, string>();
  /** The constructors that must run their class's fields. */
  readonly deferring = new Set<Node>();
  /** The declarations that have been made into `var`s. */
  readonly loosened = new Set<Node>();
  private readonly quote: Quote;
  /** The source with its types blanked, and nothing else. */
  private readonly erased: string;
  readonly blocks: Blocks;
  readonly nameColumns: Script["nameColumns"] = {};
  readonly dynamicImports: Node[] = [];
  /** What uses.ts has found out about code that has yet to be rewritten. */
  readonly uses = new Map<Node, Use>();
  readonly lastCalls = new Set<Node>();
  readonly countedBy = new Map<Node, number>();
  readonly moduleSite: number;
  readonly expression: (node: Node, name?: string) => void;
  readonly statements: (body: Node[], after?: (statement: Node) => void) => void;
  /** The scopes that the code being rewritten can name at run time, innermost last. */
  private readonly open: JavaScriptScope[];
  /** For each class around the code: its private names, and whether each is a field. */
  readonly privateNames: Map<string, boolean>[] = [];

  constructor(
    setting: Setting,
    readonly edits: Edits,
    readonly unit: Unit,
    /** How many sites earlier files have. */
    private readonly base: number,
    private readonly grammar: Grammar,
  ) {
    const { analysis, options } = setting;
    this.analysis = analysis;
    this.options = options;
    this.tsconfig = setting.tsconfig;
    this.format = setting.format;
    this.jsx = setting.jsx;
    this.isLinked = setting.isLinked;
    this.isCompiled = setting.isCompiled;
    this.only = options.isUnrecorded || !options.only?.length ? undefined : options.only;
    this.lowersUsing = this.only !== undefined || setting.isCompiled || setting.isLinked || options.lacksUsing === true;
    this.isRecorded = !options.isUnrecorded && !this.only;
    this.erased = analysis.isTyped ? edits.slice({ start: 0, end: analysis.source.text.length }) : analysis.source.text;
    this.quote = options.quote ?? quoteAsV8;
    this.merged = analysis.isTyped ? mergedNames(analysis) : new Map<Node, Node>();
    // Bound, since a method would add a frame to the stack for each level of nesting.
    this.expression = grammar.expression.bind(undefined, this);
    this.statements = grammar.statements.bind(undefined, this);
    this.blocks = new Blocks(analysis, edits, unit.blocks);
    this.open = [analysis.root];
    this.moduleSite = this.site("scope", "module", { start: 0, end: 0 });
  }

  get scope(): JavaScriptScope {
    return this.open.at(-1)!;
  }

  /** The code for the running scope. */
  get here(): string {
    return this.nameOf(this.scope);
  }

  /** A module's functions can be called before its first line has run, so its scope is not kept in a variable. */
  nameOf(scope: JavaScriptScope): string {
    return scope.parent ? `${HOOKS}${this.blocks.numberOf(scope)}` : `${hook(this.moduleSite)}.module()`;
  }

  /** The role of a site at which the running function returns. */
  exitRole(role: "return" | "end"): Role {
    const { isAsync, isGenerator } = this.blocks.planOf(functionOf(this.scope));
    return isAsync && !isGenerator ? `async-${role}` : role;
  }

  /**
   * V8 places a call or a property at its name, unless what comes before is a call, as a hook is. It then takes the `(`
   * or `.` after `before`. This notes the way back.
   */
  markName(before: Span, name: Span): void {
    const { lines } = this.analysis;
    const { line, column } = lines.position(this.edits.skip(before.end));
    const ofName = lines.position(name.start);
    if (line === ofName.line) this.nameColumns[`${line}:${column}`] = ofName.column;
  }

  /** Makes code fit to run, and gives it no hooks. */
  unrecorded(node: Node, name?: string): void {
    if (!this.lowersUsing) return;
    const { isRecorded } = this;
    this.isRecorded = false;
    this.grammar.lower(this, node, name);
    this.isRecorded = isRecorded;
  }

  recording(isRecorded: boolean, rewrite: () => void): void {
    const earlier = this.isRecorded;
    this.isRecorded = isRecorded;
    rewrite();
    this.isRecorded = earlier;
  }

  twins(node: Node & FunctionNode, isDerived?: boolean): void {
    this.grammar.twins(this, node, isDerived);
  }

  /** Puts its object before each name in a stretch that is a member of another block. */
  qualifyMerged({ start, end }: Span): void {
    for (const [name, owner] of this.merged)
      if (name.start >= start && name.end <= end && this.edits.slice(name).trim())
        this.insert(name.start, `${objectOf(owner)}.`);
  }

  /** Rewrites an expression inside its helper, and tells whether it has one. */
  wrap(node: Node): boolean {
    const helper = this.wrappers.get(node);
    if (!helper) return false;
    this.wrappers.delete(node);
    this.around(node, ` ${helper}(`, () => this.expression(node), ")");
    // With `--only` it is rewritten once for each body.
    this.wrappers.set(node, helper);
    return true;
  }

  isOpen(scope: JavaScriptScope): boolean {
    return this.open.includes(scope);
  }

  inside<T>(scope: JavaScriptScope | undefined, rewrite: () => T): T {
    if (!scope) return rewrite();
    this.open.push(scope);
    const result = rewrite();
    this.open.pop();
    return result;
  }

  site(kind: SitePlan["kind"], role: Role, { start, end }: Span, details: Details = {}): number {
    const from = this.analysis.lines.position(start);
    const to = this.analysis.lines.position(end);
    const block = this.blocks.numberOf(this.scope);
    const plan = { kind, role, block, ...from, endLine: to.line, endColumn: to.column, ...details };
    return this.base + this.unit.sites.push(plan) - 1;
  }

  /** The number that the next site will get. */
  get nextSite(): number {
    return this.base + this.unit.sites.length;
  }

  planOf(site: number): SitePlan {
    return this.unit.sites[site - this.base]!;
  }

  /** Source text for a sentence. A long one keeps its ends, which say what form it has. */
  text({ start, end }: Span): string {
    const { text } = this.analysis.source;
    if (end - start <= MOST_SOURCE) return withoutTypes(text.slice(start, end), this.erased.slice(start, end));
    return `${text.slice(start, start + MOST_SOURCE - KEPT_END - "…".length)}…${text.slice(end - KEPT_END, end)}`;
  }

  insert(at: number, text: string): void {
    this.edits.insert(at, text);
  }

  around({ start, end }: Span, before: string, rewrite: () => void, after: string): void {
    this.insert(start, before);
    rewrite();
    this.insert(end, after);
  }

  /** Passes an expression through a hook that returns it. `call` is the hook up to that argument: `read(scope,`. */
  through(node: Node, site: number, call: string, rewrite: () => void, rest = ""): void {
    this.planOf(site).quoted ??= this.quote(node);
    const open = node.type === "SequenceExpression" ? "(" : "";
    const close = open && ")";
    this.around(node, `${hook(site)}.${call}${open}`, rewrite, `${close}${rest})`);
  }

  /** Runs hooks before and after an expression, and keeps its value. */
  between(node: Node, before: string[], rewrite: () => void, after: () => string[]): void {
    const site = this.site("flow", "expression", node, { quoted: this.quote(node) });
    this.insert(node.start, `${hook(site)}.first((${before.map((each) => `${each},`).join("")}`);
    rewrite();
    this.insert(node.end, `),${after().join()})`);
  }
}
