// Code that cannot run, so that nothing in it can fail.
import type * as ast from "../../scopes/python/syntax/ast.ts";
import { isRead } from "../flow.ts";
import { remembered } from "../lookup.ts";
import { wantsMoreEvidence } from "./evidence.ts";
import { addTo, fileOf, type PythonFile } from "./file.ts";
import { qualifiedName } from "./origins.ts";
import { ancestor, blockOf, frameOf, outwards, parentOf, variableOf } from "./tree.ts";

const firstExitOf = remembered((block: readonly ast.Node[]) =>
  block.find(({ type }) => ["Return", "Raise", "Continue", "Break"].includes(type)),
);

/** Whether the code stands after a statement that always leaves its block, in a function that is left over, or in a test that is switched off. */
export function isDead(node: ast.Node): boolean {
  const isAfterExit = [node, ...Array.from(outwards(node), ([parent]) => parent)].some((each) => {
    const block = blockOf(each);
    return !!block && (firstExitOf(block)?.start ?? Infinity) < each.start;
  });
  return isAfterExit || isLeftOver(frameOf(node)) || isSwitchedOff(frameOf(node));
}

/** An inner function that nothing mentions can never be called. In a script, its call may be yet to be written. */
const isLeftOver = remembered((frame: ast.Node): boolean => {
  if (frame.type === "Module") return false;
  const outer = frameOf(frame);
  const variable = frame.type === "FunctionDef" && frame.decorators.length === 0 ? variableOf(frame.name) : undefined;
  if (variable?.scope.kind !== "function" || variable.references.some(isRead)) return isLeftOver(outer);
  const file = fileOf(frame);
  return !file.isReflective(outer) && wantsMoreEvidence(file);
});

const decoratorName = (decorator: ast.Node): string =>
  qualifiedName(decorator.type === "Call" ? decorator.func : decorator) ?? "";

/** Whether the function, or a function or class around it, is skipped on every run of the tests. */
const isSkipped = remembered((node: ast.Node): boolean => {
  const decorators = "decorators" in node ? node.decorators : [];
  if (decorators.some((each) => /^(?:pytest\.mark|unittest)\.skip$/.test(decoratorName(each)))) return true;
  const outer = ancestor(node, "FunctionDef", "ClassDef");
  return !!outer && isSkipped(outer);
});

const takersByName = remembered((file: PythonFile) => {
  const takers = new Map<string, ast.Node[]>();
  for (const parameter of file.all("Parameter")) addTo(takers, parameter.name.id, parentOf(parameter));
  return takers;
});

/** A test file's own fixture runs only for the tests and fixtures that ask for it, by a parameter or by its name in quotes. */
function isSwitchedOff(frame: ast.Node, seen = new Set<ast.Node>()): boolean {
  if (isSkipped(frame) || seen.has(frame)) return true;
  seen.add(frame);
  if (frame.type !== "FunctionDef") return false;
  const file = fileOf(frame);
  const { path, text } = file.analysis.source;
  const { id } = frame.name;
  const fixture = frame.decorators.find((each) => decoratorName(each) === "pytest.fixture");
  if (!fixture || /autouse|name/.test(file.text(fixture)) || path.endsWith("conftest.py")) return false;
  const takers = takersByName(file).get(id) ?? [];
  return (
    takers.length > 0 &&
    takers.every((each) => isSwitchedOff(each, seen)) &&
    !text.includes(`"${id}"`) &&
    !text.includes(`'${id}'`)
  );
}
