// What is said of a run in which only some calls were recorded.
import { distance } from "fastest-levenshtein";
import { isNamedBy, type Named, namesTo } from "../source/function-names.ts";
import { chosenIn, isPartial } from "../trace/only.ts";
import type { Bind, Block, Unbind } from "../trace/ops.ts";
import type { Trace } from "../trace/trace.ts";
import type { Telling } from "./dialect.ts";
import { ACTORS, tellMutate } from "./events/mutate.ts";
import type { Scene } from "./scene.ts";
import { code, listOf, prose, say, type Sentence } from "./sentence.ts";

const MOST_NAMES = 10;
const MOST_NEAR_NAMES = 3;
/** A name is near if no more than this share of it has to change. */
const NEAR_SHARE = 0.4;

/** What was watched, if that was not all. */
export function onlyRemark(trace: Trace): Sentence | false {
  const names = listOf(chosenIn(trace).map(code), MOST_NAMES);
  return (
    isPartial(trace) &&
    say`Only the calls of ${names} were recorded, with what they call. The rest of the program was not watched.`
  );
}

/** For an answer about who holds an object and what changed it. */
export function onlyCaveat(trace: Trace): Sentence | false {
  const remark = onlyRemark(trace);
  return (
    remark && prose(remark, say`Variables there may hold this too, and a change that was undone there is not listed.`)
  );
}

function tellVariable(scene: Scene<Bind | Unbind>): Sentence {
  const { event, trace, before } = scene;
  const variable = { scope: event.scope, name: trace.variableOf(event) };
  const name = scene.label(variable);
  if (event.op === "unbind") return say`Code outside what was recorded removed ${name}.`;
  const old = before.field(variable.scope, variable.name);
  const was = old && say` (it was ${scene.brief(old)})`;
  return say`Code outside what was recorded set ${name} to ${scene.thing(event.value)}${was}.`;
}

/** Tells the events that stand for the unrecorded part of the run, and no others. */
export function tellOutside(scene: Scene): Telling | undefined {
  if (!("site" in scene.event) || scene.site.role !== "outside") return undefined;
  if (scene.is("note") && scene.event.topic === "only")
    return { sentence: prose(onlyRemark(scene.trace)), weight: "change" };
  if (scene.is("bind") || scene.is("unbind")) return { sentence: tellVariable(scene), weight: "change" };
  if (!scene.is("mutate")) return undefined;
  return { sentence: tellMutate(scene, ACTORS, say`Code outside what was recorded`).sentence, weight: "change" };
}

function namedOf(trace: Trace, { kind, name, parent }: Block): Named {
  return { kind, name, parent: parent ? namedOf(trace, trace.block(parent)) : undefined };
}

function nearNames(trace: Trace, wanted: string): string[] {
  const last = wanted.split(/[.:]/).at(-1)!.replace(/\(.*/, "").toLowerCase();
  const costs = new Map<string, number>();
  for (const block of trace.blocks) {
    if ((block.kind !== "function" && block.kind !== "class") || !/^[\p{L}_$#]/u.test(block.name)) continue;
    const name = block.name.toLowerCase();
    const cost = distance(last, name) / Math.max(last.length, name.length);
    const isPart = last.length > 2 && name.includes(last);
    if (cost <= NEAR_SHARE || isPart) costs.set(namesTo(namedOf(trace, block)).join("."), cost);
  }
  return [...costs.keys()].sort((a, b) => costs.get(a)! - costs.get(b)!).slice(0, MOST_NEAR_NAMES);
}

/** A message for each name given to `--only` that led to no step. */
export function idleNames(trace: Trace): string[] {
  if (!isPartial(trace)) return [];
  const ran = new Set<Block>();
  for (let step = 1; step <= trace.stepCount; step++) ran.add(trace.block(trace.site(trace.siteAt(step)).block));
  return chosenIn(trace).flatMap((wanted) => {
    const found = trace.blocks.filter((each) => isNamedBy(wanted, namedOf(trace, each), trace.file(each.file).path));
    const [first] = found;
    if (found.some((block) => ran.has(block))) return [];
    const own = found.map((block) => namesTo(namedOf(trace, block)).join("."));
    const near = nearNames(trace, wanted).filter((name) => !own.includes(name) && name !== wanted);
    const hint = near.length > 0 ? `. Did you mean ${near.join(" or ")}?` : "";
    if (!first) {
      const advice = hint || ". For installed code, add --include PATH";
      return `--only ${wanted}: no function has that name in the project's files that the run loaded${advice}`;
    }
    const when = trace.end?.reason === "finished" ? "was never called" : "had not been called when the run ended";
    return `--only ${wanted}: ${own[0]}, on line ${first.line} of ${trace.file(first.file).path}, ${when}${hint}`;
  });
}
