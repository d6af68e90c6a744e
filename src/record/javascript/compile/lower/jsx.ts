// JSX, turned into calls in place:
//
//     <Row id="a" {...rest}>Hi {name}</Row>
//     React.createElement(Row,{"id":"a",...rest},"Hi ",name)                       classic
//     $sw·.element(jsxs,void 0,Row,{"id":"a",...rest,children:["Hi ",name]})       automatic
import { kindOf } from "../../../../scopes/javascript/jsx.ts";
import type { Node } from "../../../../scopes/javascript/model.ts";
import { search } from "../../../../scopes/javascript/resolve.ts";
import { children } from "../../../../scopes/javascript/syntax.ts";
import type { Span } from "../../../../source/positions.ts";
import { HOOKS } from "../../plan.ts";
import { hook, type Rewriter } from "../rewriter.ts";
import { JSX_PACKAGE, JSX_RUNTIME } from "./jsx-settings.ts";

/** The parser has no declarations for these. */
interface Element extends Span {
  openingElement?: Span & { name: Node; attributes: Attribute[] };
  children: Child[];
}
interface Attribute extends Span {
  name?: Span;
  value?: Child | null;
  /** Of a spread. */
  argument?: Node;
}
interface Child extends Span {
  type: string;
  value?: string;
  expression?: Node;
}

export const isElement = (node: Node): boolean => /^JSX(?:Element|Fragment)$/.test(node.type);

/** A string as code on one line. JSON leaves two of JavaScript's line ends as they are. */
export const literal = (text: string): string =>
  JSON.stringify(text).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");

/** Lines are trimmed and joined by a space. A blank that was written as an entity stays, so `raw` says how much goes. */
function textOf(raw: string, decoded: string): string {
  const lines = decoded.split("\n");
  const rawLines = raw.split("\n");
  const written = rawLines.length === lines.length ? rawLines : lines;
  const trimmed = lines.map((line, index) => {
    const { length } = written[index]!;
    const start = index === 0 ? 0 : length - written[index]!.trimStart().length;
    const cut = index === lines.length - 1 ? 0 : length - written[index]!.trimEnd().length;
    return line.slice(start, Math.max(start, line.length - cut));
  });
  return trimmed.filter((line) => line !== "").join(" ");
}

const pauses = (node: Node): boolean => /^(?:Await|Yield)Expression$/.test(node.type) || children(node).some(pauses);

export function lowerElement(rewriter: Rewriter, node: Node): void {
  new ElementWriter(rewriter, node).write();
}

/** Goes through an element once from left to right, and blanks all that is not an expression of the program's. */
class ElementWriter {
  private at: number;
  private readonly tag: Node | undefined;
  private readonly attributes: Attribute[];
  private readonly children: Child[];

  constructor(
    private readonly rewriter: Rewriter,
    private readonly node: Node,
  ) {
    const { openingElement, children } = node as unknown as Element;
    this.at = node.start;
    this.tag = openingElement?.name;
    this.attributes = openingElement?.attributes ?? [];
    this.children = children.filter((child) =>
      child.type === "JSXText"
        ? this.stringOf(child) !== ""
        : child.expression?.type !== ("JSXEmptyExpression" as string),
    );
  }

  write(): void {
    const { rewriter, attributes } = this;
    const { isAutomatic, factory } = rewriter.jsx;
    const spreadAt = attributes.findIndex(({ argument }) => argument);
    const keyAt = attributes.findLastIndex((attribute) => this.nameOf(attribute) === "key");
    if (!isAutomatic) this.classic(factory, factory);
    // The spread may hold a key too, and only `createElement` lets the later one win.
    else if (spreadAt >= 0 && keyAt > spreadAt) {
      rewriter.jsxImports.add(JSX_PACKAGE);
      this.classic(`${JSX_PACKAGE}.createElement`, "createElement");
    } else this.automatic();
    this.skipTo(this.node.end);
  }

  private classic(factory: string, title: string): void {
    const { rewriter, attributes, children } = this;
    const props = attributes.map((each) => this.sourceOfAttribute(each)).join(", ");
    const sources = [
      this.sourceOfTag(),
      props ? `{ ${props} }` : "null",
      ...children.map((each) => this.sourceOf(each)),
    ];
    const site = this.callSite(title, sources);
    const argument = (method: string, write: () => void): void => {
      this.put(site ? `${site}.${method}(` : "");
      write();
      this.put(site ? ")," : ",");
    };
    this.put(site ? `${site}.done(${site}.begin(${rewriter.here}),(${site}.callee(${this.reading(factory)}),` : " ");
    this.put(`${factory}(`);
    argument("pass", () => this.writeTag());
    argument("pass", () => {
      this.put(props ? "{" : "null");
      for (const attribute of attributes) this.writeAttribute(attribute);
      this.put(props ? "}" : "");
    });
    for (const child of children) {
      const isSpread = child.type === "JSXSpreadChild";
      this.put(isSpread ? "..." : "");
      argument(isSpread ? "spread" : "pass", () => this.writeValue(child));
    }
    this.put(site ? ")))" : ")");
  }

  private automatic(): void {
    const { rewriter, children } = this;
    const { isDevelopment } = rewriter.jsx;
    const isList = children.length > 1 || children[0]?.type === "JSXSpreadChild";
    const title = isDevelopment ? "jsxDEV" : isList ? "jsxs" : "jsx";
    const site = this.callSite(title, []);
    const { line, column } = rewriter.analysis.lines.position(this.node.start);
    const place = `{fileName:${literal(rewriter.unit.path)},lineNumber:${line},columnNumber:${column}}`;
    const make = `${JSX_RUNTIME}.${title}`;
    rewriter.jsxImports.add(JSX_RUNTIME);
    this.put(` ${HOOKS}.element(${site ? `${site}.implied(${rewriter.here},${make})` : make},`);
    this.put(isDevelopment ? `[${isList},${place}],` : "void 0,");
    this.writeTag();
    this.put(",{");
    for (const attribute of this.attributes) {
      if (this.nameOf(attribute) === "key") this.writeKey(attribute);
      else this.writeAttribute(attribute);
    }
    if (children.length > 0) this.put(isList ? "children:[" : "children:");
    for (const child of children) {
      this.put(child.type === "JSXSpreadChild" ? "..." : "");
      this.writeValue(child);
      this.put(",");
    }
    this.put(isList ? "]})" : "})");
  }

  /** A factory that no scope declares is read through a hook, so that its absence is told as any name's is. */
  private reading(factory: string): string {
    const { rewriter, node } = this;
    const name = factory.split(".")[0]!;
    if (name === JSX_PACKAGE || search(name, rewriter.scope)) return factory;
    const site = hook(rewriter.site("name", "name", node, { name, quoted: name }));
    return `${site}.read(${site}.seek(null),${name})${factory.slice(name.length)}`;
  }

  /** The code for the site of the element's call, if it is recorded. */
  private callSite(subject: string, sources: string[]): string | undefined {
    const { rewriter, node } = this;
    if (!rewriter.isRecorded) return undefined;
    return hook(rewriter.site("call", "call", node, { subject, sources, quoted: `${subject}(...)` }));
  }

  private writeTag(): void {
    const { tag, rewriter } = this;
    if (tag && !kindOf(tag).startsWith("JSX")) this.writeExpression(tag);
    else if (tag) this.put(literal(this.raw(tag)));
    else this.put(rewriter.jsx.isAutomatic ? `${JSX_RUNTIME}.Fragment` : rewriter.jsx.fragment);
  }

  private writeAttribute(attribute: Attribute): void {
    const name = this.nameOf(attribute);
    this.put(name === undefined ? "..." : `${literal(name)}:`);
    if (attribute.argument) this.writeExpression(attribute.argument);
    else this.writeValue(attribute.value, name);
    this.put(",");
  }

  private writeKey({ value }: Attribute): void {
    // A function cannot pause for the one around it, so such a key is evaluated where it stands.
    const isEarly = !!value && pauses(value as Node);
    this.put(`[${HOOKS}.KEY]:${isEarly ? "(key=>()=>key)(" : "()=>("}`);
    this.writeValue(value);
    this.put("),");
  }

  private writeValue(value: Child | null | undefined, name?: string): void {
    if (!value) this.put("true");
    else if (value.type === "JSXText" || value.type === "Literal") this.put(literal(this.stringOf(value)));
    else this.writeExpression(value.expression ?? (value as Node), name);
  }

  private writeExpression(expression: Node, name?: string): void {
    this.skipTo(expression.start);
    this.put("(");
    this.rewriter.expression(expression, name);
    this.at = expression.end;
    this.put(")");
  }

  private put(code: string): void {
    if (code) this.rewriter.insert(this.at, code);
  }

  private skipTo(end: number): void {
    this.rewriter.edits.blank({ start: this.at, end });
    this.at = end;
  }

  private raw({ start, end }: Span): string {
    return this.rewriter.analysis.source.text.slice(start, end);
  }

  private nameOf({ name }: Attribute): string | undefined {
    return name && this.raw(name);
  }

  private stringOf(text: Child): string {
    return text.type === "JSXText" ? textOf(this.raw(text), text.value!) : text.value!;
  }

  private sourceOfTag(): string {
    const { tag } = this;
    if (!tag) return this.rewriter.jsx.fragment;
    return kindOf(tag).startsWith("JSX") ? literal(this.raw(tag)) : this.raw(tag);
  }

  private sourceOfAttribute(attribute: Attribute): string {
    const { argument, value } = attribute;
    if (argument) return `...${this.rewriter.text(argument)}`;
    return `${this.nameOf(attribute)}: ${value ? this.sourceOf(value) : "true"}`;
  }

  private sourceOf(value: Child): string {
    return value.type === "JSXText" ? literal(this.stringOf(value)) : this.rewriter.text(value.expression ?? value);
  }
}
