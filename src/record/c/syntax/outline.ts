// A source file's functions, with their blocks and the statements that count as steps.
import { Language, type Node, Parser } from "web-tree-sitter";
import type { Span } from "../../../source/positions.ts";
import { installedFile } from "../../installed.ts";
import { childrenOf, type Expression, expressionOf } from "./expressions.ts";
import { type Choice, choicesIn, type Fork, type Switch, switchOf, testOf } from "./tests.ts";

/** A function's own scope, or a block in it. */
export interface Scope extends Span {
  parent?: Scope;
  /** For the scope of a range `for`'s variable, which starts anew at each turn: the loop's header. */
  header?: Span;
}

/** What is run as one step: a statement, a condition, or one part of a loop's header. */
export interface Statement extends Span {
  kind: "plain" | "return" | "goto" | "condition" | "update" | "range";
  scope: Scope;
  /** The loops that repeat it, outermost first. */
  loops: Span[];
  expression: Expression;
  /** The offset of a `for`, whose place the compiler may give to its update. */
  keyword?: number;
  fork?: Fork;
  cases?: Switch;
  choices?: Choice[];
}

export interface Routine extends Span {
  /** From its start to its body. */
  head: Span;
  isLambda: boolean;
  /** It did not parse, so its statements are whole lines of which nothing is known. */
  isByLines?: boolean;
  scopes: Scope[];
  statements: Statement[];
  /** The offset of each block's closing brace, where its objects are destroyed. */
  braces: Map<number, Scope>;
}

const spanOf = (first: Node, last = first): Span => ({ start: first.startIndex, end: last.endIndex });
const GROUPS =
  /^(?:labeled_statement|else_clause|attributed_statement|try_statement|field_initializer_list|preproc_(?:if|el).*)$/;
const KINDS: Record<string, Statement["kind"]> = { return_statement: "return", goto_statement: "goto" };

class Outliner {
  readonly routine: Routine;
  private loops: Span[] = [];

  constructor(node: Node, body: Node) {
    const scope = spanOf(node);
    const head = { start: node.startIndex, end: (node.childForFieldName("declarator") ?? node.firstChild!).endIndex };
    const braces = new Map([[body.endIndex - 1, scope]]);
    this.routine = {
      ...scope,
      head,
      isLambda: node.type === "lambda_expression",
      scopes: [scope],
      statements: [],
      braces,
    };
    for (const child of childrenOf(node)) if (child.type === "field_initializer_list") this.visit(child, scope);
    for (const child of childrenOf(body)) this.visit(child, scope);
  }

  private open(node: Node, parent: Scope, header?: Span): Scope {
    const scope = { ...spanOf(node), parent, header };
    this.routine.scopes.push(scope);
    return scope;
  }

  private add(node: Node | null, scope: Scope, kind: Statement["kind"], span = node && spanOf(node)): void {
    if (!node) return;
    const { loops } = this;
    this.routine.statements.push({
      ...span!,
      kind,
      scope,
      loops,
      expression: expressionOf(node),
      choices: choicesIn(node),
    });
  }

  /** Says where the test that was added last leads. */
  private fork(node: Node, test: Node | null, ...whenTrue: (Node | null)[]): void {
    if (!test || !whenTrue[0] || node.hasError) return;
    const alternative = node.childForFieldName("alternative");
    this.routine.statements.at(-1)!.fork = {
      test: testOf(test),
      whenTrue: whenTrue.flatMap((each) => (each ? [spanOf(each)] : [])),
      whenFalse: alternative ? spanOf(alternative) : undefined,
      loop: node.type === "if_statement" ? undefined : spanOf(node),
      isDo: node.type === "do_statement",
    };
  }

  private repeat(node: Node, visit: () => void): void {
    const outer = this.loops;
    this.loops = [...outer, spanOf(node)];
    visit();
    this.loops = outer;
  }

  private visit(node: Node | null, outer: Scope): void {
    if (!node) return;
    const field = (name: string): Node | null => node.childForFieldName(name);
    const condition = field("condition");
    const body = field("body");
    switch (node.type) {
      case "compound_statement": {
        const scope = this.open(node, outer);
        this.routine.braces.set(node.endIndex - 1, scope);
        return childrenOf(node).forEach((child) => this.visit(child, scope));
      }
      case "if_statement":
      case "switch_statement": {
        const scope = this.open(node, outer);
        this.add(condition, scope, "plain", spanOf(node.firstChild!, condition ?? node));
        this.fork(node, condition, field("consequence"));
        if (condition && body) this.routine.statements.at(-1)!.cases = switchOf(node, condition, body);
        return [field("consequence"), field("alternative"), body].forEach((child) => this.visit(child, scope));
      }
      case "while_statement":
      case "do_statement":
        return this.repeat(node, () => {
          const scope = this.open(node, outer);
          const keyword = node.children.find(({ type }) => type === "while");
          if (keyword && condition) this.add(condition, scope, "condition", spanOf(keyword, condition));
          if (keyword) this.fork(node, condition, body);
          this.visit(body, scope);
        });
      case "for_statement": {
        const scope = this.open(node, outer);
        this.add(field("initializer"), scope, "plain");
        return this.repeat(node, () => {
          this.add(condition, scope, "condition");
          this.fork(node, condition, body, field("update"));
          this.add(field("update"), scope, "update");
          if (field("update")) this.routine.statements.at(-1)!.keyword = node.startIndex;
          this.visit(body, scope);
        });
      }
      case "for_range_loop": {
        const header = spanOf(node.firstChild!, body?.previousSibling ?? node);
        this.add(field("right"), outer, "range", header);
        return this.visit(body, this.open(node, outer, header));
      }
      case "catch_clause":
        return this.visit(body, this.open(node, outer));
      // Inside a function, this is a macro with a body: `REPEAT(i, n) { … }`.
      case "function_definition":
        return this.repeat(node, () => this.visit(body, this.open(node, outer)));
      case "case_statement":
        return childrenOf(node)
          .slice(field("value") ? 1 : 0)
          .forEach((child) => this.visit(child, outer));
    }
    if (!GROUPS.test(node.type)) return this.add(node, outer, KINDS[node.type] ?? "plain");
    for (const child of childrenOf(node)) this.visit(child, outer);
  }
}

export interface Outline {
  /** An inner one comes after the one around it. */
  routines: Routine[];
  /** The declarations outside functions. */
  declarations: Span[];
}

function isMacro(node: Node): boolean {
  let parent = node.parent;
  while (parent && parent.type.endsWith("_statement") && parent.type !== "compound_statement") parent = parent.parent;
  return (
    node.type === "function_definition" && parent?.type === "compound_statement" && !node.childForFieldName("type")
  );
}

export async function createOutliner(language: "c" | "cpp"): Promise<(text: string) => Outline> {
  await Parser.init();
  const grammar = await Language.load(installedFile(`tree-sitter-${language}.wasm`));
  return (text) => {
    const parser = new Parser().setLanguage(grammar);
    const tree = parser.parse(text)!;
    const routines = tree.rootNode.descendantsOfType(["function_definition", "lambda_expression"]).flatMap((node) => {
      const body = node.childForFieldName("body") ?? childrenOf(node).find(({ type }) => type === "try_statement");
      return body && !isMacro(node) ? [new Outliner(node, body).routine] : [];
    });
    const declarations = tree.rootNode.descendantsOfType("declaration").map((node) => spanOf(node));
    tree.delete();
    parser.delete();
    return { routines, declarations };
  };
}
