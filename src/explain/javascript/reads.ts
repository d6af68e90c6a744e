// Reads of variables and of `this`.
import { distance } from "fastest-levenshtein";
import { isStandIn } from "../../trace/only.ts";
import type { Block, Read } from "../../trace/ops.ts";
import type { Variable } from "../../trace/state.ts";
import { keyOf } from "../../trace/values.ts";
import type { Telling } from "../dialect.ts";
import { isOrWas, resultOfRead } from "../events/later.ts";
import { readName, tellRead } from "../events/world.ts";
import { callScopeOf, type Scene } from "../scene.ts";
import { code, type Phrase, prose, say, type Sentence } from "../sentence.ts";
import { sourceLine } from "../source.ts";
import { blockName, blocksFrom, BUILTINS, followAlias, isNamespace, variableIn } from "./names.ts";

/** About one slip in so many letters is still taken for a typo. */
const LETTERS_PER_SLIP = 3;

const surprise = (...sentences: Phrase[]): Telling => ({ sentence: prose(...sentences), weight: "surprise" });
const routine = (sentence: Sentence): Telling => ({ sentence: prose(sentence), weight: "routine" });
const failure = (...sentences: Phrase[]): Telling => ({ sentence: prose(...sentences), weight: "error" });

/** How many of a file's blocks are searched for a name that is out of reach. */
const MOST_BLOCKS = 500;
/** How many of the waiting calls are searched for a newer variable of the same name. */
const MOST_CALLERS = 8;

function tellDeadZone(scene: Scene<Read>): Telling {
  const { trace, event } = scene;
  const name = readName(scene);
  const block = trace.blockOf(event.scope!);
  const { line = block.line, role = "let" } = variableIn(block, name.text) ?? {};
  const start = say`${name} has no value yet.`;
  if (role === "import") return failure(start, say`Its module has not got that far, because the imports form a cycle.`);
  if (role === "parameter") return failure(start, say`A default value can only use the parameters before it.`);
  if (role === "this") return failure(start, say`In a class that extends another, ${code("super()")} makes it.`);
  const outer = blocksFrom(trace, block)
    .slice(1)
    .find((each) => variableIn(each, name.text));
  const hidden =
    outer &&
    say`It hides the ${name} of line ${variableIn(outer, name.text)!.line} in all of ${blockName(block)}, even before then.`;
  return failure(
    start,
    say`Line ${line} declares it with ${code(role)}, and until that line has run it is in its temporal dead zone.`,
    hidden,
  );
}

function whyMissing(scene: Scene<Read>): Sentence | undefined {
  const { trace, block } = scene;
  const { text } = readName(scene);
  if (/^(?:document|localStorage)$/.test(text))
    return say`There is no DOM here: only a page's scripts run, and not the page.`;
  const isNear = (each: Block): boolean => each.file === block.file && !!variableIn(each, text);
  const homes = trace.tape.blocks.slice(0, MOST_BLOCKS).filter(isNear);
  const home = homes.findLast(({ line }) => line <= scene.site.line) ?? homes[0];
  if (home) {
    const { line, role } = variableIn(home, text)!;
    const reason = home.kind === "block" && say`, as a ${code(role)} variable does`;
    return say`The ${code(text)} of line ${line} exists only inside ${blockName(home)}${role !== "function" && reason}.`;
  }
  const visible = [
    ...blocksFrom(trace, block).flatMap(({ variables }) => variables.map(({ name }) => name)),
    ...BUILTINS,
  ];
  const alike = visible.find(
    (name) =>
      name.toLowerCase() === text.toLowerCase() ||
      (text.length > LETTERS_PER_SLIP && distance(name, text) <= text.length / LETTERS_PER_SLIP),
  );
  return alike ? say`Did you mean ${code(alike)}?` : undefined;
}

function tellThis(scene: Scene<Read>): Telling {
  const { event, trace, before } = scene;
  const name = readName(scene);
  const isInArrow =
    blocksFrom(trace, scene.block).find(({ kind }) => kind !== "block")?.kind === "function" &&
    trace.placeOf(event) !== "local";
  const value = event.scope ? before.field(event.scope, "this") : event.value;
  const is = value ? isOrWas(scene, value) : "is unknown";
  const source = event.scope ? say`that of ${scene.scopeName(event.scope)}` : say`the one at the top of the file`;
  if (isInArrow)
    return surprise(
      say`An arrow function has no ${name} of its own. It uses ${source}, where it was written${value ? resultOfRead(scene, value, scene.thing(value)) : ": unknown"}.`,
    );
  return routine(event.scope ? say`${name} ${is}.` : say`At the top of this file, ${name} ${is}.`);
}

/** Whether the running function was made while a loop's `var` had another value than it has now. */
function isReadLate(scene: Scene<Read>, variable: Variable, line: number): boolean {
  const { trace, event, before } = scene;
  const header = sourceLine(trace.file(trace.blockOf(variable.scope).file), line);
  if (scene.isHere(variable.scope) || !/\bfor\s*\(\s*var\b/.test(header)) return false;
  const running = scene.callOf(callScopeOf(trace, scene.scope))?.function;
  if (!running || trace.firstSeen(running) >= event.step) return false;
  const now = before.field(variable.scope, variable.name)!;
  const then = trace.stateOf(trace.tape.heap.born.get(running)).field(variable.scope, variable.name);
  const wasSet = then !== undefined && !(then.kind === "plain" && then.type === "undefined");
  return wasSet && keyOf(then) !== keyOf(now);
}

/** A function that an earlier call made may run under a later one, as a callback of React's does. */
function staleRemark(scene: Scene<Read>, { scope, name }: Variable): Sentence | undefined {
  const { trace, before } = scene;
  const block = trace.blockOf(scope);
  for (let depth = 1, frame; depth < MOST_CALLERS && (frame = before.frame(depth)); depth++) {
    if (trace.blockOf(frame.scope) !== block) continue;
    const fresh = before.field(frame.scope, name);
    if (!fresh || block.kind !== "function" || keyOf(fresh) === keyOf(before.field(scope, name)!)) return undefined;
    return say`The call of ${scene.scopeName(scope)} that is running now has another ${code(name)}, which is ${scene.thing(fresh)}.`;
  }
  return undefined;
}

export function tellJavaScriptRead(scene: Scene<Read>): Telling {
  const { event, trace, before, site } = scene;
  const name = readName(scene);
  if (event.miss === "unbound") return tellDeadZone(scene);
  if (event.miss && site.role === "typeof")
    return surprise(
      say`No scope here has a variable ${name}, so ${code("typeof")} gives ${code("'undefined'")}.`,
      whyMissing(scene),
    );
  if (event.miss) return failure(say`No scope here has a variable ${name}.`, whyMissing(scene));
  if (site.role === "this") return tellThis(scene);
  if (!event.scope) return tellRead(scene);

  const variable = { scope: event.scope, name: trace.variableOf(event) };
  const original = followAlias(before, variable);
  const value = before.field(original.scope, original.name);
  if (!value) return tellRead(scene);
  if (original !== variable)
    return surprise(say`${name} is a live view of ${scene.label(original)}, which ${isOrWas(scene, value, "is now")}.`);
  const block = trace.blockOf(event.scope);
  const declared = variableIn(block, variable.name);
  const last =
    declared?.role === "var" && value.kind === "plain" && value.type === "undefined"
      ? scene.recentWrite(variable)
      : undefined;
  if (last && "site" in last && trace.site(last.site).role === "hoisted" && declared!.line >= site.line) {
    const isAssigned = sourceLine(trace.file(block.file), declared!.line).includes("=");
    const hoisted = say`Its ${code("var")} on line ${declared!.line} is hoisted: the variable exists from the start${isAssigned && ", but the value comes only when that line runs"}.`;
    return surprise(say`${name} ${isOrWas(scene, value)}.`, hoisted);
  }
  if (declared?.role === "var" && isReadLate(scene, variable, declared.line))
    return surprise(
      say`${name} ${isOrWas(scene, value)}: it has changed since this function was made.`,
      say`The ${code("var")} on line ${declared.line} is one variable for all turns of its loop. With ${code("let")}, each turn has its own.`,
    );
  if (trace.placeOf(event) !== "enclosing") return tellRead(scene);
  const isOver = trace.tape.heap.finished.get(event.scope) < event.at;
  const statement = say`${name} ${isOrWas(scene, value)}, from ${scene.scopeName(event.scope)}, where this function was made.`;
  if (!isOver || isNamespace(block) || isStandIn(trace, event.scope)) return routine(statement);
  const run = block.name === "loop" ? "turn" : "run of the block";
  const kept = say`That ${block.kind === "block" ? run : "call"} is over, but the function keeps the variable itself, not a copy of its value.`;
  return surprise(statement, kept, staleRemark(scene, variable));
}
