// Works out simple tests on constants.
import type * as ast from "../../scopes/python/syntax/ast.ts";

type Node = ast.Node;
/** The expression that a name stands for, if that is certain. */
type Lookup = (name: Node) => Node | undefined;
type Value = number | string | null;

function valueOf(node: Node | undefined, lookup: Lookup): Value | undefined {
  if (node?.type === "Name") return valueOf(lookup(node), () => undefined);
  if (node?.type === "UnaryOp" && node.op === "-") {
    const value = valueOf(node.operand, lookup);
    return typeof value === "number" ? -value : undefined;
  }
  if (node?.type !== "Constant") return undefined;
  if (node.kind === "None" || node.kind === "str") return node.kind === "None" ? null : node.value;
  if (node.kind === "bool") return Number(node.value === "True");
  const number = node.kind === "int" || node.kind === "float" ? Number(node.value!.replaceAll("_", "")) : NaN;
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : undefined;
}

function compare(left: Value, op: string, right: Value): boolean | undefined {
  if (op === "==" || op === "!=") return (left === right) === (op === "==");
  if (op === "is" || op === "is not") return right === null ? (left === null) === (op === "is") : undefined;
  if (typeof left !== "number" || typeof right !== "number") return undefined;
  return { "<": left < right, "<=": left <= right, ">": left > right, ">=": left >= right }[op];
}

/** How a test comes out. For a `for` statement that is false if it has nothing to loop over. */
export function truthOf(test: Node, lookup: Lookup): boolean | undefined {
  if (test.type === "For") return truthOf(test.iter, lookup) === false ? false : undefined;
  if (test.type === "Compare") {
    const values = [test.left, ...test.comparators].map((each) => valueOf(each, lookup));
    if (values.includes(undefined)) return undefined;
    const results = test.ops.map((op, index) => compare(values[index]!, op, values[index + 1]!));
    return results.includes(undefined) ? undefined : !results.includes(false);
  }
  const written = test.type === "Name" ? lookup(test) : test;
  if (written && "elts" in written) return written.elts.length > 0 ? undefined : false;
  const value = valueOf(test, lookup);
  return value === undefined ? undefined : Boolean(value);
}
