// Python's rule for names, over a trace's blocks.
import type { Bind, Block, ObjectNode, Read, Unbind } from "../../trace/ops.ts";
import type { State, Variable } from "../../trace/state.ts";
import type { Trace } from "../../trace/trace.ts";
import type { Stop } from "../dialect.ts";
import { type Scene, scopeName } from "../scene.ts";
import { code, say, type Sentence } from "../sentence.ts";
import { lineNumberIn } from "../source.ts";
import { ENGINE_NAMES } from "./builtins.ts";

const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;

export const variableIn = (block: Block, name: string): Block["variables"][number] | undefined =>
  block.variables.find((variable) => variable.name === name);

export const declarationIn = (block: Block, name: string): Block["declarations"][number] | undefined =>
  block.declarations.find((declaration) => declaration.name === name);

/** The blocks around this one, innermost first. */
export function blocksAround(trace: Trace, block: Block): Block[] {
  const blocks: Block[] = [];
  while (block.parent) blocks.push((block = trace.block(block.parent)));
  return blocks;
}

/** The run of a block that is `scope` or lies around it, or 0. */
export function runOf(trace: Trace, scope: number, block: Block): number {
  while (scope && trace.blockOf(scope) !== block) scope = trace.parentOf(scope);
  return scope;
}

export function moduleOf(trace: Trace, scope: number): number {
  while (trace.parentOf(scope) && trace.blockOf(scope).kind !== "module") scope = trace.parentOf(scope);
  return scope;
}

/** Code inside a class body does not see that body's variables. */
export function outerScope(trace: Trace, scope: number): number {
  do scope = trace.parentOf(scope);
  while (scope && trace.blockOf(scope).kind === "class");
  return scope;
}

/** A program may assign one of the engine's names, such as `__doc__`, and it is then the program's own. */
export function isEngineName(trace: Trace, node: number, name: string): boolean {
  if (!ENGINE_NAMES.has(name)) return false;
  if (trace.isScope(node)) return !variableIn(trace.blockOf(node), name);
  // Of the program's functions and classes, the recorder keeps only what was given to them.
  return (trace.node(node) as ObjectNode).block === undefined;
}

export function blockName({ kind, name }: Block): Sentence {
  if (kind === "lambda") return say`the lambda`;
  if (kind === "comprehension") return name === "<genexpr>" ? say`the generator expression` : say`the comprehension`;
  if (kind === "annotation") return say`the annotation`;
  return kind === "class" ? say`the class ${code(name)}` : [code(name)];
}

/** The key under which code in a block stores a name: `__code` in the class `Safe` is `_Safe__code`. */
function mangled(trace: Trace, block: Block, name: string): string {
  if (!name.startsWith("__") || name.endsWith("__")) return name;
  const owner = [block, ...blocksAround(trace, block)].find(({ kind }) => kind === "class")?.name.replace(/^_+/, "");
  return owner ? `_${owner}${name}` : name;
}

export function resolve(state: State, start: number, text: string): Variable | undefined {
  if (!IDENTIFIER.test(text)) return undefined;
  const { trace } = state;
  const name = mangled(trace, trace.blockOf(start), text);
  for (let scope = start; scope; scope = trace.parentOf(scope)) {
    const block = trace.blockOf(scope);
    if (block.kind === "module") return { scope, name };
    if (block.kind === "class") {
      if (scope !== start) continue;
      if (state.field(scope, name)) return { scope, name };
    }
    const { keyword } = declarationIn(block, name) ?? {};
    if (keyword === "global") break;
    if (keyword || !variableIn(block, name)) continue;
    if (block.kind === "class") break;
    return { scope, name };
  }
  return { scope: moduleOf(trace, start), name };
}

function stopFor(scene: Scene, block: Block): Pick<Stop, "label" | "name" | "place" | "node"> {
  const node = runOf(scene.trace, scene.scope, block) || undefined;
  if (block.kind === "module") {
    return { label: "Global", name: node && scopeName(scene.trace, node), place: "global", node } as Stop;
  }
  const { name } = block;
  if (block.kind === "class") return { label: "Class", name, place: "class", node };
  return block === scene.block
    ? { label: "Local", name, place: "local", node }
    : { label: "Enclosing", name, place: "enclosing", node };
}

export function nameLookup(scene: Scene<Read | Bind | Unbind>): Stop[] {
  const { trace, event, block: own } = scene;
  const key = trace.variableOf(event);
  const name = code(scene.site.name ?? key);
  const owner = event.scope ? trace.blockOf(event.scope) : undefined;
  const miss = event.op === "read" ? event.miss : undefined;
  const stops: Stop[] = [];
  let isOver = false;
  /** Once set, why every block up to the module is passed over. */
  let toGlobal: Sentence | undefined;

  for (const block of [own, ...blocksAround(trace, own)]) {
    const add = (outcome: Stop["outcome"], reason?: Sentence): number =>
      stops.push({ ...stopFor(scene, block), outcome, ...(reason && { reason }) });
    const declaration = declarationIn(block, key);
    const variable = variableIn(block, key);
    const isFunction = block.kind !== "module" && block.kind !== "class";
    if (isOver) add("not reached");
    else if (block === owner || (miss === "unbound" && !owner && isFunction && variable && !declaration)) {
      isOver = miss !== "nowhere";
      if (miss !== "unbound") add(miss ? "missed" : "found");
      else add("unbound", say`${name} belongs here, and has no value.`);
    } else if (block.kind === "module") add("missed");
    else if (toGlobal) add("skipped", toGlobal);
    else if (block.kind === "class" && block !== own && !(own.kind === "annotation" && stops.length === 1)) {
      add("skipped", say`Functions and comprehensions do not see the class body around them.`);
    } else if (declaration) {
      const reason = say`Line ${lineNumberIn(scene.trace, scene.block, declaration.line)} declares ${name} ${code(declaration.keyword)}.`;
      add("skipped", reason);
      if (declaration.keyword === "global") toGlobal = reason;
    } else if (event.op !== "read" && block.kind === "comprehension") {
      add("skipped", say`${code(":=")} binds outside a comprehension.`);
    } else {
      add("missed");
      if (block.kind === "class" && variable) {
        toGlobal = say`The class body assigns ${name}, so until then it means the global.`;
      }
    }
  }
  stops.push({ label: "Built-in", place: "builtin", outcome: isOver ? "not reached" : miss ? "missed" : "found" });
  return stops;
}
