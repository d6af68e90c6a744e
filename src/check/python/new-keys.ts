// Whether a store into a dict, during a loop over it, adds a key or only replaces a value.
import type * as ast from "../../scopes/python/syntax/ast.ts";
import { contains } from "../rule.ts";
import { fileOf, type PythonFile } from "./file.ts";
import { makerOf } from "./infer.ts";
import { descendants, outwards, parentOf, variableOf } from "./tree.ts";

type Node = ast.Node;

/** Whether a key that is stored during the loop is probably not in the dict yet. */
export function isNewKey(file: PythonFile, loop: ast.For, subject: Node, key: Node): boolean {
  const text = file.text(key);
  const parts = loop.target.type === "Tuple" ? loop.target.elts : [loop.target];
  const isValues = file.text(loop.iter).endsWith(".values()");
  const own = file.text(loop.iter).startsWith("enumerate") ? descendants(parts.at(-1)!) : isValues ? [] : [parts[0]!];
  if (
    own.some((each) => file.text(each) === text) ||
    file.text(loop.target).replace(/^\(|\)$/g, "") === text.replace(/^\(|\)$/g, "")
  )
    return false;
  for (const [parent] of outwards(key)) {
    if (
      parent.type === "If" &&
      contains(loop, parent) &&
      file.text(parent.test).includes(`${text} in ${file.text(subject)}`)
    )
      return false;
  }
  const maker = makerOf(subject);
  // A constant key that the loop compares with is one that it has met.
  if (
    key.type === "Constant" &&
    descendants(loop).some((node) => node.type === "Compare" && file.text(node).includes(text))
  )
    return false;
  if (key.type === "Constant")
    return (
      maker?.type === "Dict" &&
      maker.keys.length > 0 &&
      !maker.keys.some((each) => each?.type !== "Constant" || each.value === key.value)
    );
  const isRead = descendants(loop).some(
    (node) => node.type === "Subscript" && node.ctx === "load" && file.text(node) === file.text(parentOf(key)),
  );
  const origin = makerOf(key) ?? key;
  // The turn's own key may come by another name, or as the first of an item that is not unpacked.
  const isPair = loop.target.type === "Name" && file.text(loop.iter).endsWith("items()");
  const ownTexts = isPair ? [`${file.text(loop.target)}[0]`] : own.map((each) => file.text(each));
  if (fileOf(origin) === file && ownTexts.includes(file.text(origin))) return false;
  return (
    !isRead &&
    descendants(origin).some((node) => parts.some((part) => variableOf(part) && variableOf(part) === variableOf(node)))
  );
}
