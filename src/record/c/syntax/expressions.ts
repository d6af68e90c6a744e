// The parts of a statement that say which slots it reads and writes.
import type { Node } from "web-tree-sitter";
import type { Span } from "../../../source/positions.ts";

export type Expression = Span & { text: string } & Form;
export type CallExpression = Expression & { kind: "call" };

type Form =
  | { kind: "name"; name: string }
  | { kind: "number"; value: number }
  | { kind: "member"; object: Expression; name: string; isArrow: boolean }
  | { kind: "index"; object: Expression; index: Expression }
  | { kind: "follow" | "address"; operand: Expression }
  | { kind: "cast"; operand: Expression; type: string }
  | { kind: "assign"; target: Expression; operator: string; value: Expression }
  | { kind: "update"; target: Expression; delta: number; isPrefix: boolean }
  | { kind: "binary"; left: Expression; operator: string; right: Expression }
  /** After `test`, each of `parts` may or may not run. */
  | { kind: "choice"; operator: "and" | "or" | "?"; test: Expression; parts: Expression[] }
  /** A call, or the making of an object by the constructor `name`. */
  | { kind: "call"; name: string; callee?: Expression; args: Expression[]; made?: "object" | "new" | "new[]" }
  /** `at` is the offset of the name. */
  | { kind: "declare"; name: string; at: number; value?: Expression }
  | { kind: "text" }
  | { kind: "list" | "other"; parts: Expression[] };

export const UNEVALUATED =
  /^(?:sizeof_expression|alignof_expression|decltype|lambda_expression|type_descriptor|compound_statement)$/;

export const childrenOf = (node: Node | null): Node[] =>
  node?.namedChildren.filter(({ type }) => type !== "comment") ?? [];

/** `sort`, of `std::sort<int>`. */
export const bareName = (text: string): string =>
  /\boperator\b.*/s.exec(text)?.[0] ?? text.replace(/<.*>/s, "").replace(/^.*(?:::|\.|->)\s*/s, "");

const make = (node: Node, form: Form): Expression => ({
  ...form,
  start: node.startIndex,
  end: node.endIndex,
  text: node.text,
});

/** The name inside a declarator such as `*names[3]`. */
function declaredName(declarator: Node): Node {
  if (!declarator.type.endsWith("declarator") || declarator.type === "structured_binding_declarator") return declarator;
  const inner = declarator.childForFieldName("declarator") ?? childrenOf(declarator).at(-1);
  return inner ? declaredName(inner) : declarator;
}

function declaration(declarator: Node, type: string, initial = declarator.childForFieldName("value")): Expression {
  const name = declaredName(declarator);
  // `Shape s(side);` looks like a function's declaration, and only the compiler knows that it is none.
  const given = initial ?? declarator.childForFieldName("parameters");
  const isDirect = given !== null && /^(?:argument|parameter)_list$/.test(given.type);
  const value = isDirect
    ? make(given, { kind: "call", name: type, args: childrenOf(given).map(expressionOf), made: "object" })
    : given && expressionOf(given);
  return make(declarator, { kind: "declare", name: name.text, at: name.startIndex, value: value ?? undefined });
}

function numberOf(text: string): Form {
  const digits = /^(0x[\da-f]+|0b[01]+|0|-?[1-9]\d*)[ul]*$/i.exec(text)?.[1];
  return digits ? { kind: "number", value: Number(digits) } : { kind: "other", parts: [] };
}

function formOf(node: Node): Form | Expression {
  const field = (name: string): Node | null => node.childForFieldName(name);
  const part = (name: string): Expression =>
    field(name) ? expressionOf(field(name)!) : make(node, { kind: "other", parts: [] });
  const parts = (of: Node | null = node): Expression[] => childrenOf(of).map(expressionOf);
  const operator = field("operator")?.text ?? "";
  switch (node.type) {
    case "identifier":
    case "type_identifier":
    case "qualified_identifier":
    case "this":
      return { kind: "name", name: node.text.replace(/\s/g, "") };
    case "number_literal":
      return numberOf(node.text);
    case "string_literal":
    case "concatenated_string":
    case "raw_string_literal":
      return { kind: "text" };
    case "field_expression":
      return { kind: "member", object: part("argument"), name: field("field")?.text ?? "", isArrow: operator === "->" };
    case "subscript_expression":
      return { kind: "index", object: part("argument"), index: parts(field("indices"))[0] ?? part("index") };
    case "pointer_expression":
      return { kind: operator === "*" ? "follow" : "address", operand: part("argument") };
    case "cast_expression":
      return { kind: "cast", operand: part("value"), type: field("type")?.text ?? "" };
    case "assignment_expression":
      return { kind: "assign", target: part("left"), operator: operator.slice(0, -1), value: part("right") };
    case "update_expression": {
      const isPrefix = node.text.startsWith(operator);
      return { kind: "update", target: part("argument"), delta: operator === "++" ? 1 : -1, isPrefix };
    }
    case "binary_expression":
      if (/^(?:&&|\|\||and|or)$/.test(operator)) {
        const join = /^[&a]/.test(operator) ? "and" : "or";
        return { kind: "choice", operator: join, test: part("left"), parts: [part("right")] };
      }
      return { kind: "binary", left: part("left"), operator, right: part("right") };
    case "conditional_expression":
      return {
        kind: "choice",
        operator: "?",
        test: part("condition"),
        parts: [part("consequence"), part("alternative")],
      };
    case "call_expression": {
      const callee = part("function");
      const args = parts(field("arguments"));
      const type = /^\w+_cast\s*<(.*)>$/s.exec(callee.text)?.[1];
      // A `dynamic_cast` may give null.
      if (type && args[0])
        return { kind: "cast", operand: args[0], type: callee.text.startsWith("dynamic") ? "" : type };
      return { kind: "call", name: bareName(callee.text), callee, args };
    }
    case "new_expression": {
      const made = field("declarator") ? "new[]" : "new";
      return { kind: "call", name: field("type")?.text ?? "", args: parts(field("arguments")), made };
    }
    case "field_initializer": {
      const name = node.firstNamedChild!;
      const args = parts(node.lastNamedChild);
      const object = make(name, { kind: "name", name: "this" });
      const target = make(name, { kind: "member", object, name: name.text, isArrow: true });
      const made = make(node, { kind: "call", name: bareName(name.text), args, made: "object" });
      return { kind: "assign", target, operator: "", value: made };
    }
    case "declaration": {
      const type = bareName(field("type")?.text ?? "");
      const each = (declarator: Node): Expression => declaration(declarator, type, field("value") ?? undefined);
      return { kind: "other", parts: node.childrenForFieldName("declarator").map(each) };
    }
    case "initializer_list":
      return { kind: "list", parts: parts() };
    case "parenthesized_expression":
    case "expression_statement":
    case "return_statement":
    case "parameter_declaration":
      if (childrenOf(node).length === 1) return expressionOf(childrenOf(node)[0]!);
  }
  return { kind: "other", parts: UNEVALUATED.test(node.type) ? [] : parts() };
}

export function expressionOf(node: Node): Expression {
  const form = formOf(node);
  return "start" in form ? form : make(node, form);
}
