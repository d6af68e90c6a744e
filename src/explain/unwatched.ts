// A library's objects whose inside no recorder sees. All that is known is who holds one, and what was called on it.
import type { Attribute, Mutate } from "../trace/ops.ts";
import type { State } from "../trace/state.ts";
import type { Trace, TraceEvent } from "../trace/trace.ts";
import { nodeOf } from "../trace/values.ts";
import { nodesInside } from "../trace/why.ts";
import type { DialectCore } from "./dialect-core.ts";
import type { Telling } from "./dialect.ts";
import { withSharing } from "./events/mutate.ts";
import { withSurprises } from "./events/target.ts";
import { objectOf, referenceTo, type Scene } from "./scene.ts";
import { code, prose, say, type Sentence, someOf, toText } from "./sentence.ts";
import { nearHolders } from "./sharers.ts";
import { listHolders } from "./sharing.ts";
import { sourceLine } from "./source.ts";

/** How many of the objects inside a value are searched for those that are not watched. */
const MOST_INSIDE = 10_000;

export function isUnwatched(state: State, dialect: DialectCore, node: number): boolean {
  const { trace } = state;
  if (objectOf(trace, referenceTo(node))?.shape !== "opaque" || state.summary(node) !== undefined) return false;
  // A view, an iterator or a proxy is told by what it is linked to.
  const isLinked = state.links(node).some(([name, target]) => !dialect.isObviousLink(trace, name, target));
  return !isLinked && dialect.isChangeable(state, node);
}

/** A value's own node, and those inside it, as far as they are not watched. */
export function unwatchedIn(state: State, dialect: DialectCore, root: number): number[] {
  if (!root || state.trace.isScope(root)) return [];
  return [...nodesInside(state, root, MOST_INSIDE)].filter((node) => isUnwatched(state, dialect, node));
}

export function unwatchedCaveat(state: State, dialect: DialectCore, root: number): Sentence | false {
  const nodes = unwatchedIn(state, dialect, root);
  if (nodes.includes(root)) return say`Its inside is not watched, so it may have changed in ways that are not listed.`;
  const nouns = new Map(nodes.map((node) => dialect.noun(state, node)).map((noun) => [toText(noun), noun]));
  if (nouns.size === 0) return false;
  const kinds = someOf([...nouns.values()].map((noun) => say`${nodes.length > nouns.size ? "each" : "the"} ${noun}`));
  return say`The inside of ${kinds} in it is not watched, and may have changed in ways that are not listed.`;
}

/** Whether an attribute is read in order to be called at once. */
function isCalled(trace: Trace, { site, found }: Attribute): boolean {
  const { endLine, endColumn } = trace.site(site);
  return found !== "nowhere" && /^\s*(?:\?\.)?\(/.test(sourceLine(trace.fileOf(site), endLine).slice(endColumn - 1));
}

/** The calls of methods on some objects, oldest first. It takes a pass over the last `mostSteps` of their lives. */
export function callsOn(state: State, nodes: number[], mostSteps = Infinity): TraceEvent<Attribute>[] {
  const { trace, step, moment } = state;
  if (nodes.length === 0) return [];
  const wanted = new Set(nodes);
  const born = nodes.reduce((first, node) => Math.min(first, trace.firstSeen(node)), step);
  const calls: TraceEvent<Attribute>[] = [];
  for (const event of trace.events(Math.max(born, step - mostSteps), step)) {
    if (event.op !== "attribute" || event.at >= moment || !wanted.has(nodeOf(event.subject))) continue;
    if (isCalled(trace, event)) calls.push(event);
  }
  return calls;
}

/** Tells what the program does to an object that is not watched, and nothing else. */
export function tellUnwatched(scene: Scene): Telling | undefined {
  if (scene.is("attribute")) return tellUnwatchedCall(scene);
  return scene.is("mutate") && scene.event.changes.length === 0 ? tellUnwatchedWrite(scene) : undefined;
}

function tellUnwatchedWrite(scene: Scene<Mutate>): Telling | undefined {
  const { before, dialect, event, site } = scene;
  if (!isUnwatched(before, dialect, event.node)) return undefined;
  const object = site.subject ? scene.source(site.subject) : say`the ${scene.noun(event.node)}`;
  const part = event.how === "attribute" && site.name && say`${code(site.name)} of `;
  return withSharing(scene, withSurprises(say`this line writes to ${part}${object}, whose inside is not watched.`));
}

function tellUnwatchedCall(scene: Scene<Attribute>): Telling | undefined {
  const { before, dialect, event, site, trace } = scene;
  const node = nodeOf(event.subject);
  if (!node || !isUnwatched(before, dialect, node) || !isCalled(trace, event)) return undefined;
  const noun = scene.noun(node);
  const used = scene.resolve(site.subject);
  const spot = used && { owner: used.scope, slot: { node: used.scope, name: used.name } };
  const others = nearHolders(before, node, { spot });
  // Without a variable, one of the holders is the place that this line named.
  const isShared = others.found.length > (used ? 0 : 1);
  const { names, isOne } = isShared ? listHolders(scene, before, others) : { names: undefined, isOne: true };
  const subject = site.subject ? scene.source(site.subject) : say`the ${noun}`;
  const weightAlone = used || others.found.length > 0 ? "change" : "routine";
  return {
    sentence: prose(
      say`${code(site.name ?? "")} is called on ${subject}, whose inside is not watched.`,
      names && say`${names} ${isOne ? "is" : "are"} the same ${noun}, so any change shows there too.`,
    ),
    weight: isShared ? "surprise" : weightAlone,
  };
}
