// The surprises that a binding can hold: sharing, and hiding.
import type { Bind } from "../../trace/ops.ts";
import type { Variable } from "../../trace/state.ts";
import { nodeOf } from "../../trace/values.ts";
import type { Telling } from "../dialect.ts";
import { defaultsAmong, type Holder, type Holders } from "../sharers.ts";
import { objectOf, type Scene } from "../scene.ts";
import { code, prose, say, type Sentence } from "../sentence.ts";
import { type HolderList, isSame, listHolders } from "../sharing.ts";
import { insideRemark, isKeptByItself, isLinked, isOfLoop, keptRemark, lastingHolders, remark } from "./gains.ts";
import { isSameValue, type Remark, targetName, targetOf, targetSpot, withSurprises } from "./target.ts";

/** Who else holds the bound object. Nobody, if it cannot change. */
export function sharersOf(scene: Scene<Bind>): Holders {
  const node = nodeOf(scene.event.value);
  if (!node || !scene.dialect.isChangeable(scene.before, node)) return { found: [], unlisted: 0, isWhole: true };
  return lastingHolders(scene, node, { spot: targetSpot(scene) });
}

/** Names those who share the bound object, starting with where it came from. */
export function listSharers(scene: Scene<Bind>, sharers: Holders): HolderList {
  const { site, event } = scene;
  const asCaller = site.role === "parameter";
  const source = asCaller ? { text: event.source, scope: scene.caller } : { text: site.subject, scope: scene.scope };
  return listHolders(scene, scene.after, sharers, { asCaller, source });
}

/**
 * Whether a binding gives an object a second name where a copy may have been meant. An argument, a loop's turn, a name
 * for one part of something, and a walk along linked nodes are plainly no copies.
 */
function isSecondName(scene: Scene<Bind>, sharers: Holders): boolean {
  const { site, event } = scene;
  if (site.role === "parameter" || site.role === "loop" || isLinked(scene.before, nodeOf(event.value))) return false;
  const isName = ({ variable }: Holder): boolean =>
    variable !== undefined &&
    !scene.isSelf(variable) &&
    !isOfLoop(scene, variable) &&
    !isKeptByItself(scene.before, variable.scope);
  return sharers.found.some(isName);
}

/** That the bound object, or one inside it, is held elsewhere too. */
export function sharingRemark(scene: Scene<Bind>, sharers = sharersOf(scene)): Telling | undefined {
  const { event, site, dialect } = scene;
  const node = nodeOf(event.value);
  if (!node || !dialect.isChangeable(scene.before, node)) return undefined;
  // A generator's scope has its arguments before it starts.
  if (site.role !== "parameter" && isSameValue(scene.valueOf(targetOf(scene)), event.value)) return undefined;
  const isGiven = site.role === "parameter" || site.role === "loop";
  // An object that a variable names has been told of.
  const isTold = sharers.found.some(({ variable }) => variable !== undefined || isGiven);
  const inside = isTold ? undefined : insideRemark(scene, node, targetName(scene).text);
  if (sharers.found.length === 0) {
    return isGiven ? inside && remark(inside.sentence, false) : (keptRemark(scene, node, site.subject) ?? inside);
  }
  const same = say`It is the same ${scene.noun(node)} as ${listSharers(scene, sharers).names}, not a copy.`;
  return withSurprises(undefined, remark(same, isSecondName(scene, sharers)), inside);
}

/** For a sentence that has said that the bound object is that of `source`: who holds it besides those two. */
export function alsoHeldRemark(scene: Scene<Bind>, source: Variable): Telling {
  const sharers = sharersOf(scene);
  const found = sharers.found.filter(({ variable }) => !variable || !isSame(variable, source));
  const isSurprise = isSecondName(scene, sharers);
  if (found.length === 0) return remark([], isSurprise);
  const { names, isOne } = listSharers(scene, { ...sharers, found });
  return remark(say`${names} ${isOne ? "holds" : "hold"} it too.`, isSurprise);
}

/** That the defaults of a new function are objects which something else holds. */
export function defaultsRemark(scene: Scene<Bind>): Telling {
  const { after, dialect } = scene;
  const owner = nodeOf(scene.event.value);
  const sentences = defaultsAmong(after.links(owner)).map(([parameter, value]) => {
    const node = nodeOf(value);
    if (!node || !dialect.isChangeable(after, node)) return undefined;
    const others = lastingHolders(scene, node, { isLeftOut: (each) => each === owner });
    if (others.found.length === 0) return undefined;
    const { names } = listHolders(scene, after, others);
    return say`The default of ${code(parameter)} is the same ${scene.noun(node)} as ${names}, not a copy.`;
  });
  return remark(prose(...sentences), false);
}

/** That assigning to a loop's variable leaves alone the container that the loop walks. */
function loopRemark(scene: Scene<Bind>): Sentence | undefined {
  const target = targetOf(scene);
  const { variables } = scene.trace.blockOf(target.scope);
  if (!variables.some(({ name, role }) => name === target.name && role === "loop")) return undefined;
  const last = scene.recentWrite(target);
  if (last?.op !== "bind") return undefined;
  const site = scene.trace.site(last.site);
  // Once the loop has ended, an assignment is merely reusing the name.
  if (site.role !== "loop" || !scene.dialect.isInLoop(scene.before, target, last.step)) return undefined;
  const walked = scene.resolve(site.subject);
  const { shape, frozen } = objectOf(scene.trace, scene.valueOf(walked)) ?? {};
  // An iterator does not keep its items.
  if (frozen || (shape !== "sequence" && shape !== "set" && shape !== "mapping")) return undefined;
  return say`Only this variable changed: ${scene.label(walked!)} keeps its items.`;
}

/** That others who had the variable's old value keep it. */
export function leftBehindRemark(scene: Scene<Bind>): Remark {
  const target = targetOf(scene);
  const old = scene.valueOf(target);
  if (!old || isSameValue(old, scene.event.value) || scene.site.role === "loop") return undefined;
  const inLoop = loopRemark(scene);
  if (inLoop) return inLoop;
  const arrival = scene.isHere(target.scope) ? scene.arrival(target) : undefined;
  if (!nodeOf(old)) {
    const argument = isSameValue(arrival?.value, old) ? scene.resolve(arrival?.source, scene.caller) : undefined;
    if (!argument || !isSameValue(scene.valueOf(argument), old)) return undefined;
    return say`Only this variable changed: the caller's ${scene.variable(argument)} is still ${scene.value(old)}.`;
  }
  const node = nodeOf(old);
  // A variable that walks along a structure leaves each part behind, and that is no news.
  if (!arrival && isLinked(scene.before, node)) return undefined;
  const shown = scene.brief(old);
  const others = lastingHolders(scene, node);
  const isLeft = ({ variable }: Holder): boolean => variable !== undefined && !scene.alsoChanges(variable, "earlier");
  if (!others.found.some(isLeft)) return undefined;
  const { names, isOne } = listHolders(scene, scene.after, others, { asCaller: arrival !== undefined });
  const isUsual =
    isLinked(scene.before, node) || others.found.every(({ variable }) => !variable || isOfLoop(scene, variable));
  return remark(say`Only this variable moved: ${names} still ${isOne ? "names" : "name"} ${shown}.`, !isUsual);
}

/** That a variable's first binding hides another variable, or a built-in. */
export function hidingRemark(scene: Scene<Bind>): Remark {
  const { trace, dialect, site } = scene;
  const target = targetOf(scene);
  if (scene.valueOf(target)) return undefined;
  const { kind } = trace.blockOf(target.scope);
  if (kind === "class" || kind === "comprehension") return undefined;
  const outer = kind === "module" ? undefined : scene.resolve(target.name, dialect.outerScope(trace, target.scope));
  const hidden = scene.valueOf(outer);
  if (outer && hidden) {
    if (site.role === "parameter" || site.role === "loop" || site.role === "import") return undefined;
    const owner = scene.scopeName(target.scope);
    return say`This ${targetName(scene)} is local to ${owner}, so ${scene.label(outer)} is still ${scene.brief(hidden)}.`;
  }
  if (!dialect.isBuiltin(target.name)) return undefined;
  const extent = kind === "module" ? "this file" : scene.scopeName(target.scope);
  // A parameter would bring the same surprise at every call.
  return remark(say`It hides the built-in ${code(target.name)} in ${extent}.`, site.role !== "parameter");
}
