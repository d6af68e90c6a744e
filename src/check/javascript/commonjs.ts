// What a CommonJS file exports, if plain assignments at its top level do all of it.
import { keyName, typescript, unwrap } from "../../scopes/javascript/syntax.ts";
import { type Exports, WHOLE } from "./export-table.ts";
import type { ScriptFile } from "./file.ts";
import { frameOf, memberAround, memberOn, type Node, parentOf, propertyOf, thisFrame } from "./tree.ts";

const UNKNOWN: Exports = { table: { format: "commonjs", names: new Map(), stars: [], open: true }, values: new Map() };
const NOTHING: Exports = { ...UNKNOWN, table: { ...UNKNOWN.table, format: "script", open: false } };

export function commonJsExports(file: ScriptFile): Exports {
  const { program, root } = file.analysis;
  const mentions = [...file.outsiders("module"), ...file.outsiders("exports")].sort((a, b) => a.start - b.start);
  const isIndirect =
    root.evaluates ||
    file.outsiders("arguments").length + file.outsiders("define").length > 0 ||
    ["module", "exports"].some((name) => (root.variables.get(name)?.keyword ?? "undeclared") !== "undeclared") ||
    program.body.some((statement) => typescript(statement).type === "TSExportAssignment") ||
    file.all("ReturnStatement").some((node) => frameOf(node) === program) ||
    file.all("ThisExpression").some((node) => mayAddExports(node, program));
  if (isIndirect) return UNKNOWN;

  const values = new Map<string, Node>();
  const plain = new Set<Node>();
  let open = false;
  /** Whether `exports` and `module.exports` are still one object. */
  let isAliased = true;
  for (const { node, name } of mentions) {
    const object = name === "exports" ? node : memberOn(node);
    if (!object) {
      // As in `require.main === module`.
      if (parentOf(node).type === "BinaryExpression") continue;
      return UNKNOWN;
    }
    if (name === "module" && propertyOf(object) !== "exports") return UNKNOWN;
    const replacement = assignedAtTop(object);
    if (replacement) {
      isAliased = false;
      if (name === "exports") continue;
      values.clear();
      values.set(WHOLE, replacement);
      // Any other object may have properties that are not in sight, and may change under another name.
      open = !addProperties(replacement, values);
      continue;
    }
    const member = memberOn(object);
    const key = member && propertyOf(member);
    if (!member || key === undefined) return UNKNOWN;
    const value = assignedAtTop(member);
    if (value) plain.add(member);
    if (value && (isAliased || name === "module")) values.set(key, value);
  }
  if (mentions.length === 0) return NOTHING;
  const names = new Map([...values.keys()].map((local) => [local, { local }]));
  // Any other assignment to a property may be to these exports, and so add a name or replace a value at any time.
  for (const member of file.assignedMembers()) {
    const key = propertyOf(member);
    if (key === undefined || plain.has(member)) continue;
    names.set(key, { local: key });
    values.delete(key);
  }
  return { table: { format: "commonjs", names, stars: [], open }, values };
}

/** The value, if this is the target of an assignment that is a whole statement of the program. */
function assignedAtTop(target: Node): Node | undefined {
  const parent = parentOf(target);
  if (parent.type !== "AssignmentExpression" || parent.operator !== "=" || parent.left !== target) return undefined;
  const statement = parentOf(parent);
  return statement.type === "ExpressionStatement" && parentOf(statement).type === "Program"
    ? unwrap(parent.right)
    : undefined;
}

/** Whether it is an object literal, all of whose names are written out. */
function addProperties(object: Node, values: Map<string, Node>): boolean {
  if (object.type !== "ObjectExpression") return false;
  const found = new Map<string, Node>();
  for (const property of object.properties) {
    if (property.type !== "Property" || property.kind !== "init") return false;
    const key = keyName(property.key, property.computed);
    if (key === undefined || key === "__proto__") return false;
    found.set(key, property.value);
  }
  for (const [key, value] of found) values.set(key, value);
  return true;
}

/** At the top, `this` is the exports. So it is in an exported function that is called as a method. */
function mayAddExports(node: Node, program: Node): boolean {
  if (thisFrame(node) === program) return true;
  const member = memberOn(node);
  return !memberAround(node) && (!member || propertyOf(member) === undefined);
}
