// C's and C++'s rule for names.
import type { Bind, Block, Read, Unbind } from "../../trace/ops.ts";
import type { State, Variable } from "../../trace/state.ts";
import type { Stop } from "../dialect.ts";
import { callScopeOf, type Scene } from "../scene.ts";
import { code, say, type Sentence } from "../sentence.ts";

export function blockName({ kind, name, line }: Block): Sentence {
  return kind === "block" || kind === "lambda" ? say`the ${kind} on line ${line}` : [code(name)];
}

/** A variable exists from its declaration on, so until then its name means one further out. */
export function resolve(state: State, start: number, name: string): Variable | undefined {
  const { trace } = state;
  const call = trace.blockOf(callScopeOf(trace, start)).name;
  const [, owner, own] = /^(.*)::(.*)$/.exec(name) ?? [];
  for (let scope = start; scope; scope = trace.parentOf(scope)) {
    // A function's static variable is kept with the globals, as `function::name`.
    const names = trace.blockOf(scope).kind === "module" ? [`${call}::${name}`, name] : [owner === call ? own! : name];
    const found = names.find((each) => state.field(scope, each));
    if (found) return { scope, name: found };
  }
  return undefined;
}

/** The blocks from the running one outwards. The compiler settled the search, and this shows how. */
export function nameLookup(scene: Scene<Read | Bind | Unbind>): Stop[] {
  const { trace, event } = scene;
  const stops: Stop[] = [];
  let isOver = false;
  for (let node = scene.scope; node; node = trace.parentOf(node)) {
    const { kind, name, line } = trace.blockOf(node);
    const outcome = isOver ? "not reached" : node === event.scope ? "found" : "missed";
    if (kind === "module") stops.push({ label: "Global", place: "global", node, outcome });
    else
      stops.push({
        label: kind === "block" ? "Block" : "Local",
        name: kind === "block" ? `line ${line}` : name,
        place: "local",
        node,
        outcome,
      });
    isOver ||= node === event.scope;
  }
  return stops;
}
