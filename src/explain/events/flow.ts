// Calls, returns, pauses and errors.
import type { Call, ObjectNode, Raise, Resume, Return, Yield } from "../../trace/ops.ts";
import { nodeOf } from "../../trace/values.ts";
import { goesStraightOn } from "../awaits.ts";
import type { Telling } from "../dialect.ts";
import type { Scene } from "../scene.ts";
import { code, listOf, type Part, prose, say, type Sentence, shorten } from "../sentence.ts";
import { listHolders } from "../sharing.ts";
import { wordingOf } from "../wording.ts";
import { insideRemark, isKeptByItself, lastingHolders, remark } from "./gains.ts";
import { withSurprises } from "./target.ts";

/** How many of the functions that keep a scope are looked at. */
export const MOST_KEEPERS = 8;
/** The most of an error's message that a sentence quotes. */
const MOST_MESSAGE = 200;

export function tellCall(scene: Scene<Call>): Telling {
  const { trace, event } = scene;
  const block = trace.blockOf(event.scope);
  const owner = block.kind === "function" && block.parent ? trace.block(block.parent) : undefined;
  const name = owner?.kind === "class" ? code(`${owner.name}.${block.name}`) : scene.scopeName(event.scope);
  if (scene.scope && trace.blockOf(scene.scope) === block) {
    return withSurprises(say`${name} calls itself, and the new call gets its own variables.`);
  }
  // A generator's or a coroutine's body starts later than the call that made it.
  const runningSite = scene.before.frame()?.site;
  const made = event.from ? trace.site(event.from) : undefined;
  const running = runningSite ? trace.site(runningSite) : undefined;
  if (made && running && (made.line < running.line || made.line > running.endLine) && running.role === "statement") {
    return withSurprises(say`The call of ${name} from ${scene.lineOf(event.from!)} starts now, in a new scope.`);
  }
  const callee = event.from ? trace.site(event.from).subject : undefined;
  const held = nodeOf(scene.valueOf(scene.resolve(callee)));
  const caller = event.from ? scene.lineOf(event.from) : event.by && event.by !== block.name && code(event.by);
  const alias = held !== 0 && held === event.function && callee !== block.name && say` through ${code(callee!)}`;
  const call = caller ? say`${caller} calls ${name}${alias}, which gets` : say`${name} is called, and gets`;
  return withSurprises(say`${call} a new scope.`);
}

/** The call's own functions are freed just after it returns. Only those that outlast this keep anything. */
function lastingKeepers({ trace, event, before }: Scene<Return>): number[] {
  const later = trace.stateAt(Math.min(event.step + 1, trace.stepCount));
  return later.exists(event.scope)
    ? before.keepers(event.scope, MOST_KEEPERS).filter((each) => later.exists(each))
    : [];
}

/** That a scope outlives its call, and who keeps it. */
function keptRemark(scene: Scene<Return>, keepers: number[]): Sentence | undefined {
  const { trace, event, dialect } = scene;
  const blocks = [...new Set(keepers.map((keeper) => trace.block((trace.node(keeper) as ObjectNode).block!)))];
  const own = trace.blockOf(event.scope);
  const captures = blocks.flatMap((block) => block.captures.filter((capture) => trace.block(capture.block) === own));
  const names = [...new Set(captures.map(({ name }) => name))];
  if (names.length === 0) return undefined;
  const users = listOf(blocks.map((block) => dialect.blockName(block)));
  const variables = listOf(names.map((name) => scene.variable({ scope: event.scope, name })));
  return say`Its scope lives on, because ${users} still ${blocks.length === 1 ? "uses" : "use"} ${variables}.`;
}

type Ending = (scene: Scene<Return>, name: Sentence) => Sentence;
/** What is said of a call's end, for each `how`. */
export type Endings<How extends string> = Record<How, Ending>;

export const ENDINGS = {
  error: (_, name) => say`${name} does not handle the error, and ends with it.`,
  closed: (_, name) => say`${name} is closed, and will not continue.`,
  implicit(scene, name) {
    const { value } = scene.event;
    return value ? say`${name} ends, and returns ${scene.value(value)} by default.` : say`${name} returns.`;
  },
} satisfies Endings<string>;

export function returnStatement(scene: Scene<Return>, endings: Endings<string> = ENDINGS): Sentence {
  const { value, how, fresh, scope } = scene.event;
  const name = scene.scopeName(scope);
  if (how !== undefined) return wordingOf(endings, how)?.(scene, name) ?? say`${name} ends.`;
  if (!value) return say`${name} returns.`;
  const node = nodeOf(value);
  if (!node || !scene.dialect.isChangeable(scene.before, node)) return say`${name} returns ${scene.thing(value)}.`;
  const arrival = scene.arrivals(scope).find((event) => nodeOf(event.value) === node);
  const isNew = fresh && !arrival;
  const returns = say`${name} returns ${isNew ? scene.newThing(node) : scene.thing(value)}`;
  const holders = lastingHolders(scene, node);
  const [first, second] = holders.found;
  if (isNew && first) {
    const { names, isOne } = listHolders(scene, scene.after, holders);
    return prose(say`${returns}.`, say`${names} ${isOne ? "holds" : "hold"} it too.`);
  }
  if (arrival && !first?.parameter) {
    const variable = scene.variable({ scope, name: scene.trace.variableOf(arrival) });
    return say`${returns}: the one that came in as ${variable}, not a copy.`;
  }
  if (!first || second || holders.unlisted > 0 || !holders.isWhole)
    return prose(say`${returns}.`, handedRemark(scene, node, holders));
  return say`${returns}: ${listHolders(scene, scene.after, holders).names} itself, not a copy.`;
}

/** Who keeps the object that a call hands over, or else something inside it. */
function handedRemark(
  scene: Scene<Return | Yield>,
  node: number,
  holders = lastingHolders(scene, node),
): Sentence | undefined {
  if (holders.found.length === 0) return insideRemark(scene, node)?.sentence;
  return say`It is the same ${scene.noun(node)} as ${listHolders(scene, scene.after, holders).names}, not a copy.`;
}

export function tellReturn(
  scene: Scene<Return>,
  statement = returnStatement(scene),
  keepers = lastingKeepers(scene),
): Telling {
  const kept = keptRemark(scene, keepers);
  if (!kept) return withSurprises(statement);
  const { value, scope } = scene.event;
  const isHandedOut = keepers.includes(nodeOf(value)) || !isKeptByItself(scene.before, scope, keepers);
  return withSurprises(statement, remark(kept, isHandedOut));
}

type Pause = (scene: Scene<Yield>, name: Sentence) => Sentence;
/** What is said of a pause, for each `how`. */
export type Pauses<How extends string> = Record<How, Pause>;

/** How many steps are looked through for a generator's last pause. */
const MOST_STEPS = 64;

/**
 * That a generator hands unrecorded code the object that it handed over last time. What that code builds of the items,
 * as in `print(list(rows()))`, may never be in the trace, so this is the only place to tell it.
 */
function yieldedAgainRemark(scene: Scene<Yield>, node: number): Sentence | undefined {
  const { trace, event } = scene;
  for (let step = event.step - 1; step > Math.max(1, event.step - MOST_STEPS); step--) {
    const start = trace.tape.stepOp(step);
    if (start.op !== "resume" || start.scope !== event.scope) continue;
    // If the program's own code took the item, it had a step between the two.
    const last = trace.tape.stepOp(step - 1);
    if (last.op !== "yield" || last.scope !== event.scope || nodeOf(last.value) !== node) return undefined;
    const noun = scene.noun(node);
    return say`It yielded this very ${noun} last time too, so whatever keeps both items has one ${noun} twice.`;
  }
  return undefined;
}

function handOver(scene: Scene<Yield>, name: Sentence, verb: string): Sentence {
  const { value } = scene.event;
  const statement = say`${name} ${verb} ${value ? scene.thing(value) : "a value"} and pauses, keeping its variables.`;
  const node = nodeOf(value);
  if (!node || !scene.dialect.isChangeable(scene.before, node)) return prose(statement);
  return prose(statement, handedRemark(scene, node), yieldedAgainRemark(scene, node));
}

export const PAUSES = {
  await: ({ trace, event }, name) =>
    goesStraightOn(trace, event.step)
      ? say`${name} need not wait here: this ${code("await")} is over at once, so no other task gets a turn.`
      : say`${name} pauses to wait, and keeps its variables. Other code can run.`,
  delegate: (scene, name) => handOver(scene, name, "passes on"),
} satisfies Pauses<string>;

export function tellYield(scene: Scene<Yield>, pauses: Pauses<string> = PAUSES): Telling {
  const { scope, how } = scene.event;
  const name = scene.scopeName(scope);
  if (how === undefined) return withSurprises(handOver(scene, name, "yields"));
  return withSurprises(wordingOf(pauses, how)?.(scene, name) ?? say`${name} pauses, keeping its variables.`);
}

export function tellResume(scene: Scene<Resume>, showsValue = true): Telling {
  const { scope, value, by } = scene.event;
  const name = scene.scopeName(scope);
  const receipt = value && showsValue && say`, and receives ${scene.thing(value)}`;
  if (goesStraightOn(scene.trace, scene.event.step - 1)) return withSurprises(say`${name} goes straight on${receipt}.`);
  const start = by ? say`${code(by)} resumes ${name}` : say`${name} continues`;
  return withSurprises(say`${start} where it paused${receipt}.`);
}

/** `TypeError: the message`. */
export const errorText = ({ type, message }: Raise): Part =>
  code(message ? `${type}: ${shorten(message, MOST_MESSAGE)}` : type);

export function tellRaise(scene: Scene<Raise>, cause?: Sentence, error: Raise = scene.event): Telling {
  return { sentence: prose(say`This raises ${errorText(error)}.`, cause), weight: "error" };
}
