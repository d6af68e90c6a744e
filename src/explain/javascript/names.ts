// JavaScript's rule for names, over a trace's blocks.
import type { Bind, Block, Read, Unbind } from "../../trace/ops.ts";
import type { State, Variable } from "../../trace/state.ts";
import type { Trace } from "../../trace/trace.ts";
import type { Stop } from "../dialect.ts";
import { type Scene, scopeName } from "../scene.ts";
import { code, say, type Sentence } from "../sentence.ts";
import { NAME } from "./paths.ts";

const IDENTIFIER = new RegExp(`^${NAME}$`, "u");
export const ANONYMOUS = "(anonymous)";

/** The built-ins that a program is likely to hide by accident. */
export const BUILTINS = new Set(
  (
    "Array Boolean Date Error Function JSON Map Math Number Object Promise Proxy Reflect RegExp Set String Symbol " +
    "WeakMap WeakSet console setTimeout setInterval parseInt parseFloat isNaN undefined NaN Infinity"
  ).split(" "),
);

export const variableIn = (block: Block, name: string): Block["variables"][number] | undefined =>
  block.variables.find((variable) => variable.name === name);

/** This block and those around it, innermost first. */
export function blocksFrom(trace: Trace, block: Block): Block[] {
  const blocks = [block];
  while (block.parent) blocks.push((block = trace.block(block.parent)));
  return blocks;
}

/** Any other block is named for its kind of statement. */
export const isNamespace = ({ kind, name }: Pick<Block, "kind" | "name">): boolean =>
  kind === "block" && !/^(?:block|loop|with)$/.test(name);

export function blockName({ kind, name, line }: Block): Sentence {
  if (isNamespace({ kind, name })) return say`the namespace ${code(name)}`;
  if (kind === "block") return say`the ${name === "loop" ? name : "block"} on line ${line}`;
  if (kind === "class") return say`the class ${code(name)}`;
  return name === ANONYMOUS ? say`the function on line ${line}` : [code(name)];
}

/** An import of a variable that can change leads on to the exporter's own. */
export function followAlias(state: State, variable: Variable): Variable {
  const value = state.field(variable.scope, variable.name);
  return value?.kind === "pointer" && value.name !== undefined ? { scope: value.node, name: value.name } : variable;
}

export function resolve(state: State, start: number, name: string): Variable | undefined {
  if (!IDENTIFIER.test(name)) return undefined;
  const { trace } = state;
  for (let scope = start; scope; scope = trace.parentOf(scope))
    if (variableIn(trace.blockOf(scope), name)) return followAlias(state, { scope, name });
  // The globals that a program makes are kept with the main file's variables.
  const main = trace.tape.heap.modules[0];
  if (!main) return undefined;
  return { scope: main, name: variableIn(trace.blockOf(main), name) ? `globalThis.${name}` : name };
}

/** `isLocal` says that no function's edge lies between the block and the running code. */
function stopFor(trace: Trace, block: Block, node: number | undefined, isLocal: boolean): Omit<Stop, "outcome"> {
  if (block.kind === "module") {
    const name = node === undefined ? undefined : scopeName(trace, node);
    return { label: "Global", name: name || undefined, place: "global", node };
  }
  const place = isLocal ? "local" : "enclosing";
  if (block.kind === "block") return { label: "Block", name: `line ${block.line}`, place, node };
  return { label: isLocal ? "Local" : "Enclosing", name: block.name || undefined, place, node };
}

export function nameLookup(scene: Scene<Read | Bind | Unbind>): Stop[] {
  const { trace, event } = scene;
  const name = scene.site.name ?? trace.variableOf(event);
  const owner = event.scope ? trace.blockOf(event.scope) : undefined;
  const miss = event.op === "read" ? event.miss : undefined;
  const stops: Stop[] = [];
  let isOver = false;
  let isLocal = true;
  let scope = scene.scope;

  for (const block of blocksFrom(trace, scene.block).filter(({ kind }) => kind !== "class")) {
    let node = scope;
    while (node && trace.blockOf(node) !== block) node = trace.parentOf(node);
    scope = node || scope;
    const stop = stopFor(trace, block, node || undefined, isLocal);
    if (isOver) stops.push({ ...stop, outcome: "not reached" });
    else if (block === owner && miss) {
      const reason = say`${code(name)} belongs here, and its declaration has not run.`;
      stops.push({ ...stop, outcome: "unbound", reason });
    } else if (block === owner) stops.push({ ...stop, outcome: "found" });
    else if (name === "this" && block.kind === "function")
      stops.push({ ...stop, outcome: "skipped", reason: say`An arrow function has no ${code("this")} of its own.` });
    else stops.push({ ...stop, outcome: "missed" });
    isOver ||= block === owner;
    isLocal &&= block.kind === "block";
  }
  if (owner && !isOver)
    stops.push({ label: "Global", name: "globalThis", place: "global", node: event.scope, outcome: "found" });
  return [
    ...stops,
    { label: "Built-in", place: "builtin", outcome: owner ? "not reached" : miss ? "missed" : "found" },
  ];
}
