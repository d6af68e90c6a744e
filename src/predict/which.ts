// "Which variable is this?"
import { isStandIn } from "../trace/only.ts";
import { isMainScope, type Scene } from "../explain/scene.ts";
import { code, prose, say, type Sentence } from "../explain/sentence.ts";
import type { Bind, Read, Site } from "../trace/ops.ts";
import { explanationOf, type Moment, pose, type Question, where, type WrongOption } from "./question.ts";

const MOST_FRAMES = 20;

/** Whether the name stands for several variables on its line, as in `[x for x in x]`. A question names only the line. */
function isAmbiguous({ scene, events }: Moment<Scene<Read | Bind>>): boolean {
  const { trace, event, site, block } = scene;
  const isNamesake = ({ name, line, block: id }: Site): boolean =>
    name === site.name && line === site.line && trace.block(id).file === block.file;
  return (
    events.some(
      (other) => other.op === event.op && isNamesake(trace.site(other.site)) && other.scope !== event.scope,
    ) || trace.tape.sites.some((other) => other.block !== site.block && isNamesake(other))
  );
}

/** All the runs of one block have one label, so an option never turns on which run is meant. */
function label(scene: Scene, scope: number, name: string): Sentence {
  const { trace } = scene;
  const isGlobal = isMainScope(trace, scope) && trace.files.length === 1;
  return isGlobal ? say`The global ${code(name)}` : say`The ${code(name)} of ${scene.scopeName(scope)}`;
}

/** The other variables of this name that a reader can see in the picture. */
function rivals({ scene, start }: Moment<Scene<Read | Bind>>, name: string): WrongOption[] {
  const { trace, event } = scene;
  const around: number[] = [];
  for (let scope = scene.scope; scope; scope = trace.parentOf(scope)) around.push(scope);
  const stack = start.stack(start.thread, MOST_FRAMES).map(({ scope }) => scope);
  const isUnbound = event.op === "read" && event.miss === "unbound";
  return [...new Set([...around, ...stack.reverse(), ...start.modules()])]
    .filter((scope) => {
      if (!start.exists(scope) || trace.blockOf(scope) === trace.blockOf(event.scope!)) return false;
      // A second name for a variable is that variable, and so would be right as well.
      const value = start.field(scope, name);
      return value !== undefined && value.kind !== "pointer" && value.kind !== "unknown";
    })
    .map((scope) => {
      const isCaller = event.op === "read" && !around.includes(scope) && stack.includes(scope);
      const text = label(scene, scope, name);
      if (isCaller) return { text, misconception: "caller" };
      return { text, misconception: isUnbound && around.includes(scope) ? "outerFirst" : "oneScope" };
    });
}

export function whichVariable(moment: Moment<Scene<Read | Bind>>): Question | undefined {
  const { scene, start } = moment;
  const { trace, event, site } = scene;
  const { scope } = event;
  const name = trace.variableOf(event);
  if (!scope || name !== site.name) return undefined;
  if (event.op === "read" && event.miss === "nowhere") return undefined;
  if (event.op === "bind" && (event.how || site.role === "parameter")) return undefined;
  const value = event.op === "read" ? scene.before.field(scope, name) : event.value;
  if (value?.kind === "pointer" || scene.before.field(scope, name)?.kind === "pointer") return undefined;
  if (site.role === "import" || !start.exists(scope)) return undefined;

  const place = trace.placeOf(event);
  // That a module's own line means the module's own variable is no question.
  if (scene.block.kind === "module" && trace.blockOf(scope) === scene.block) return undefined;
  const wrong = rivals(moment, name);
  const isOuter = place === "global" || place === "enclosing";
  if (event.op === "bind" && isOuter && scene.block.kind === "function") {
    wrong.push({ text: say`A new ${code(name)}, local to ${scene.scopeName(scene.scope)}`, misconception: "local" });
  }
  if (event.op === "read" && place === "enclosing") {
    wrong.push(
      start.statusOf(scope) === "kept" && !isStandIn(trace, scope)
        ? { text: say`None: ${scene.scopeName(scope)} has ended, so it is an error`, misconception: "gone" }
        : {
            text: say`None: ${scene.scopeName(scene.scope)} has no ${code(name)}, so it is an error`,
            misconception: "walled",
          },
    );
  }
  if (wrong.length === 0 || isAmbiguous(moment)) return undefined;
  const truth = say`${label(scene, scope, name)}${place === "unbound" && ", which has no value: an error"}`;
  const prompt = prose(say`which ${code(name)} does ${where(scene)} ${event.op === "read" ? "read" : "set"}?`);
  return pose(
    { kind: "which", step: event.step, site: event.site, prompt, explanation: explanationOf(scene) },
    truth,
    wrong,
  );
}
